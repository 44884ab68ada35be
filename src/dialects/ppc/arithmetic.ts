import { constant, not, type Expression } from '../../program/expression.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import { carryOf, valueOf, type Sum } from '../assembly/flags.js';
import type { Definitions } from '../assembly/instruction-set.js';
import * as int from '../assembly/integers.js';
import { ONE, ZERO, type Bits, type Operator } from '../assembly/integers.js';
import type { RegisterName } from '../assembly/register-file.js';
import { compare } from './conditions.js';
import { immediate, orZero, register, source } from './operands.js';

/** Takes the operands after the destination, and gives its new value. */
type Computation = (t: AssemblyThread, result: RegisterName) => Expression;

/** With a dot after it, each also compares its result with 0. */
function addComputations(definitions: Definitions, table: Record<string, Computation>): void {
  for (const [name, compute] of Object.entries(table)) {
    const lower = (t: AssemblyThread): RegisterName => {
      const result = register(t);
      t.write(result, compute(t, result));
      return result;
    };
    definitions.set(name, lower);
    definitions.set(`${name}.`, (t) => compare(t, 0, t.read(lower(t)), ZERO, 64));
  }
}

const of =
  (operator: Operator, second = source): Computation =>
  (t) =>
    operator(source(t), second(t), 64);
const upper = (t: AssemblyThread): Expression => int.literal(t.operands.number() << 16n);
const signedUpper = (t: AssemblyThread): Expression => int.signed(upper(t), 32);

function carrying(sumOf: (t: AssemblyThread) => Sum): Computation {
  return (t) => {
    const sum = sumOf(t);
    const result = t.builder.snapshot(valueOf(sum));
    t.setFlag('ca', () => carryOf(sum, 64));
    return result;
  };
}

const sum = (a: Expression, b: Expression, carry?: Expression): Sum => ({ a, b, carry, subtracts: false });

function dividing(operator: Operator, bits: Bits): Computation {
  return (t) => {
    const [a, b] = [source(t), source(t)];
    const message = 'this divides by zero, and Power leaves the result undefined';
    t.refuseIf(not(int.unsigned(b, bits)), 'invalid', message);
    return operator(a, b, bits);
  };
}

function shiftingSigned(bits: Bits, second: (t: AssemblyThread) => Expression): Computation {
  return (t) => {
    const [a, by] = [int.signed(source(t), bits), amount(second(t), bits)];
    const result = int.shiftRightSigned(a, by, 64);
    t.setFlag('ca', () => int.and(int.isNegative(a, 64), int.differ(int.shiftLeft(result, by), a, 64)));
    return result;
  };
}

/** An amount has one bit more than the width needs, so it can shift everything out. */
const amount = (value: Expression, bits: Bits): Expression => int.and(value, constant(2 * bits - 1));

export function addArithmetic(definitions: Definitions): void {
  addComputations(definitions, {
    li: immediate,
    lis: signedUpper,
    mr: source,
    addi: (t) => int.add(orZero(t, register(t)), immediate(t)),
    addis: (t) => int.add(orZero(t, register(t)), signedUpper(t)),
    subi: (t) => int.subtract(orZero(t, register(t)), immediate(t)),
    add: of(int.add),
    sub: of(int.subtract),
    subf: of((a, b) => int.subtract(b, a)),
    neg: (t) => int.negate(source(t)),
    addc: carrying((t) => sum(source(t), source(t))),
    addic: carrying((t) => sum(source(t), immediate(t))),
    subic: carrying((t) => sum(source(t), int.negate(immediate(t)))),
    adde: carrying((t) => sum(source(t), source(t), t.flag('ca'))),
    addze: carrying((t) => sum(source(t), ZERO, t.flag('ca'))),
    addme: carrying((t) => sum(source(t), int.ALL_ONES, t.flag('ca'))),
    subfc: carrying((t) => sum(int.invert(source(t)), source(t), ONE)),
    subfic: carrying((t) => sum(int.invert(source(t)), immediate(t), ONE)),
    subfe: carrying((t) => sum(int.invert(source(t)), source(t), t.flag('ca'))),
    mulli: of(int.multiply, immediate),
    mulld: of(int.multiply),
    mullw: of((a, b) => int.multiply(int.signed(a, 32), int.signed(b, 32))),
    mulhd: of(int.multiplyHigh),
    mulhdu: of(int.multiplyHighUnsigned),
    mulhw: of((a, b) => int.signed(int.multiplyHigh(a, b, 32), 32)),
    mulhwu: of((a, b) => int.multiplyHighUnsigned(a, b, 32)),
    divw: dividing(int.divide, 32),
    divwu: dividing(int.divideUnsigned, 32),
    divd: dividing(int.divide, 64),
    divdu: dividing(int.divideUnsigned, 64),
    and: of(int.and),
    or: of(int.or),
    xor: of(int.xor),
    andc: of(int.andNot),
    orc: of(int.orNot),
    eqv: of(int.xorNot),
    nand: of((a, b) => int.invert(int.and(a, b))),
    nor: of((a, b) => int.invert(int.or(a, b))),
    not: (t) => int.invert(source(t)),
    andi: of(int.and, immediate),
    ori: of(int.or, immediate),
    xori: of(int.xor, immediate),
    andis: of(int.and, upper),
    oris: of(int.or, upper),
    xoris: of(int.xor, upper),
    extsb: (t) => int.signed(source(t), 8),
    extsh: (t) => int.signed(source(t), 16),
    extsw: (t) => int.signed(source(t), 32),
    cntlzw: (t) => int.leadingZeros(source(t), 32),
    cnttzw: (t) => int.trailingZeros(source(t), 32),
    cnttzd: (t) => int.trailingZeros(source(t), 64),
    popcntd: (t) => int.countOnes(source(t), 64),
    cntlzd: (t) => int.leadingZeros(source(t), 64),
  });
}

/** Ones from bit `first` to bit `last`, wrapping around. Power counts bits from the most significant. */
function mask(first: number, last: number): bigint {
  const [from, past] = [int.ones(64 - first), int.ones(63 - last)];
  return first <= last ? from ^ past : ~(from ^ past);
}

/** A rotated word fills both halves of the register. */
function rotateWord(a: Expression, by: Expression): Expression {
  const word = int.unsigned(int.rotateLeft(a, by, 32), 32);
  return int.or(word, int.shiftLeft(word, constant(32)));
}

export function addRotations(definitions: Definitions): void {
  const bit = (t: AssemblyThread, bits: Bits): number => t.operands.within(0, bits - 1);
  const wordMask = (t: AssemblyThread): bigint => mask(32 + bit(t, 32), 32 + bit(t, 32));
  const masked = (value: Expression, ones: bigint): Expression => int.and(value, int.literal(ones));
  const rotated = (t: AssemblyThread): Expression => int.rotateLeft(source(t), constant(bit(t, 64)), 64);
  const table: Record<string, Computation> = {
    rlwinm: (t) => masked(rotateWord(source(t), constant(bit(t, 32))), wordMask(t)),
    rlwnm: (t) => masked(rotateWord(source(t), source(t)), wordMask(t)),
    rlwimi: (t, result) => {
      const value = rotateWord(source(t), constant(bit(t, 32)));
      return int.merge(wordMask(t), value, t.read(result));
    },
    rldicl: (t) => masked(rotated(t), mask(bit(t, 64), 63)),
    rldicr: (t) => masked(rotated(t), mask(0, bit(t, 64))),
  };
  for (const [letter, bits] of Object.entries<Bits>({ w: 32, d: 64 })) {
    const narrowed =
      (operator: Operator): Operator =>
      (a, b) =>
        int.unsigned(operator(a, amount(b, bits), bits), bits);
    for (const [suffix, second] of Object.entries({ '': source, i: immediate })) {
      table[`sl${letter}${suffix}`] = of(narrowed(int.shiftLeft), second);
      table[`sr${letter}${suffix}`] = of(narrowed(int.shiftRight), second);
      table[`sra${letter}${suffix}`] = shiftingSigned(bits, second);
      table[`rotl${letter}${suffix}`] = of(narrowed(int.rotateLeft), second);
    }
    table[`rotr${letter}i`] = of(narrowed(int.rotateRight), immediate);
    table[`clrl${letter}i`] = (t) => masked(source(t), int.ones(bits - bit(t, bits)));
    table[`clrr${letter}i`] = (t) => masked(source(t), int.ones(bits) ^ int.ones(bit(t, bits)));
  }
  addComputations(definitions, table);
}
