import { constant, not, type Expression } from '../../program/expression.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import type { Definitions } from '../assembly/instruction-set.js';
import * as int from '../assembly/integers.js';
import { ZERO, type Bits, type Operator } from '../assembly/integers.js';
import { number, read, register, registerOrNumber } from './operands.js';

const shifting =
  (operator: Operator): Operator =>
  (a, by, bits) =>
    operator(a, int.modulo(by, bits), bits);

/** These work on words and extend the sign. With `d` in front, they work on doublewords. No overflow traps. */
const ON_BOTH: Record<string, Operator> = {
  'add addu addi addiu': int.add,
  'sub subu subi subiu': int.subtract,
  'sll sllv': shifting(int.shiftLeft),
  'srl srlv': shifting(int.shiftRight),
  'sra srav': shifting(int.shiftRightSigned),
  'rotr rotrv': int.rotateRight,
  'mul mulu': int.multiply,
  muh: int.multiplyHigh,
  muhu: int.multiplyHighUnsigned,
};

const plus32 =
  (operator: Operator): Operator =>
  (a, by) =>
    operator(a, int.add(by, constant(32)), 64);

const ON_DOUBLEWORDS: Record<string, Operator> = {
  'and andi': int.and,
  'or ori': int.or,
  'xor xori': int.xor,
  nor: (a, b) => int.invert(int.or(a, b)),
  'slt slti': int.less,
  'sltu sltiu': int.below,
  dsll32: plus32(int.shiftLeft),
  dsrl32: plus32(int.shiftRight),
  dsra32: plus32(int.shiftRightSigned),
};

const UNARY: Record<string, (a: Expression) => Expression> = {
  move: (a) => a,
  not: int.invert,
  'neg negu': (a) => int.signed(int.negate(a), 32),
  'dneg dnegu': int.negate,
  seb: (a) => int.signed(a, 8),
  seh: (a) => int.signed(a, 16),
  clz: (a) => int.leadingZeros(a, 32),
  dclz: (a) => int.leadingZeros(a, 64),
};

/** An immediate is a field of 16 bits, which logic extends with zeros and the others with its sign. */
function extension(mnemonic: string): ((value: bigint) => bigint) | undefined {
  if (!/iu?$/.test(mnemonic)) return undefined;
  const extend = /^(?:and|x?or)/.test(mnemonic) ? 'asUintN' : 'asIntN';
  return (value) => (value >= -0x8000n && value <= 0xffffn ? BigInt[extend](16, value) : value);
}

export function addArithmetic(definitions: Definitions): void {
  const define = (mnemonic: string, operator: Operator, bits: Bits): void => {
    const extend = extension(mnemonic);
    definitions.set(mnemonic, (t) => {
      const result = register(t);
      const a = t.operands.remaining === 1 ? t.read(result) : read(t);
      t.write(result, int.signed(operator(a, registerOrNumber(t, extend), bits), bits));
    });
  };
  for (const [names, operator] of Object.entries(ON_BOTH)) {
    for (const name of names.split(' ')) {
      define(name, operator, 32);
      define(`d${name}`, operator, 64);
    }
  }
  for (const [names, operator] of Object.entries(ON_DOUBLEWORDS))
    for (const name of names.split(' ')) define(name, operator, 64);
  definitions.addEach(UNARY, (t, operator) => t.write(register(t), operator(read(t))));
  definitions.set('li', (t) => t.write(register(t), int.signed(int.literal(number(t)), 32)));
  definitions.set('dli', (t) => t.write(register(t), int.literal(number(t))));
  definitions.set('lui', (t) => t.write(register(t), int.signed(int.literal(number(t) << 16n), 32)));
  addFields(definitions);
  addConditionals(definitions);
}

function addFields(definitions: Definitions): void {
  const position = (t: AssemblyThread, bits: Bits): [lowest: number, width: number] => {
    const lowest = t.operands.within(0, bits - 1);
    return [lowest, t.operands.within(1, bits - lowest)];
  };
  definitions.addEach<Bits>({ ext: 32, 'dext dextm dextu': 64 }, (t, bits) => {
    const [result, value] = [register(t), read(t)];
    t.write(result, int.signed(int.field(value, ...position(t, bits), false), bits));
  });
  definitions.addEach<Bits>({ ins: 32, 'dins dinsm dinsu': 64 }, (t, bits) => {
    const [result, value] = [register(t), read(t)];
    t.write(result, int.signed(int.insert(t.read(result), value, ...position(t, bits)), bits));
  });
}

function addConditionals(definitions: Definitions): void {
  const isSet = (t: AssemblyThread): Expression => int.differ(read(t), ZERO, 64);
  const tests = { n: isSet, z: (t: AssemblyThread): Expression => not(isSet(t)) };
  const choose = (t: AssemblyThread, test: typeof isSet, keeps: boolean): void => {
    const [result, value] = [register(t), read(t)];
    t.when(
      test(t),
      () => t.write(result, value),
      () => t.write(result, keeps ? t.read(result) : ZERO),
    );
  };
  definitions.addEach({ movn: tests.n, movz: tests.z }, (t, test) => choose(t, test, true));
  definitions.addEach({ selnez: tests.n, seleqz: tests.z }, (t, test) => choose(t, test, false));
}
