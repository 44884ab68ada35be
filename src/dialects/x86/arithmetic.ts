import { constant, not, select, type Expression } from '../../program/expression.js';
import { setLogicFlags, setSignedFlags, setSumFlags, valueOf, type Sum } from '../assembly/flags.js';
import * as int from '../assembly/integers.js';
import { ONE, ZERO, type Bits, type Operator } from '../assembly/integers.js';
import { binary, unary, type Add, type Sized } from './sized.js';
import type { Place, X86Instruction } from './x86-operands.js';

export function addArithmetic(add: Add): void {
  const summing = (x: X86Instruction, to: Place, sum: (old: Expression) => Sum, keepsCarry = false): void =>
    x.modify(
      to,
      (old) => valueOf(sum(old)),
      (old) =>
        keepsCarry ? setSignedFlags(x.t, sum(old), x.bits) : setSumFlags(x.t, sum(old), x.bits, 'borrow'),
    );
  for (const [name, subtracts, carries] of [
    ['add', false, false],
    ['adc', false, true],
    ['sub', true, false],
    ['sbb', true, true],
  ] as const) {
    const lower: Sized['lower'] = (x, to, from) => {
      const [b, carry] = [x.read(from), carries ? x.t.builder.snapshot(x.t.flag('C')) : undefined];
      const sum = (a: Expression): Sum => ({ a, b, subtracts, carry });
      x.fenceOnStackOr(
        () => setSumFlags(x.t, sum(ZERO), x.bits, 'borrow'),
        () => summing(x, to, sum),
      );
    };
    add(name, binary(lower, true));
  }
  add(
    'inc',
    unary((x, to) => summing(x, to, (a) => ({ a, b: ONE, subtracts: false }), true), true),
  );
  add(
    'dec',
    unary((x, to) => summing(x, to, (a) => ({ a, b: ONE, subtracts: true }), true), true),
  );
  add(
    'neg',
    unary((x, to) => summing(x, to, (b) => ({ a: ZERO, b, subtracts: true })), true),
  );
  add(
    'not',
    unary((x, to) => x.modify(to, int.invert), true),
  );
  add(
    'cmp',
    binary((x, a, b) => setSumFlags(x.t, { a: x.read(a), b: x.read(b), subtracts: true }, x.bits, 'borrow')),
  );
  add(
    'test',
    binary((x, a, b) => setLogicFlags(x.t, int.and(x.read(a), x.read(b)), x.bits)),
  );
  for (const name of ['and', 'or', 'xor'] as const) {
    const lower: Sized['lower'] = (x, to, from) => {
      const operand = x.read(from);
      const result = (old: Expression): Expression => int[name](old, operand);
      const setFlags = (old: Expression): void => setLogicFlags(x.t, result(old), x.bits);
      x.fenceOnStackOr(
        () => setFlags(ZERO),
        () => x.modify(to, result, setFlags),
      );
    };
    add(name, binary(lower, true));
  }
}

export function addBitCounts(add: Add): void {
  const counting = (
    lower: (x: X86Instruction, to: Place, value: Expression, none: Expression) => void,
  ): Sized =>
    binary((x, to, from) => {
      const value = x.t.builder.snapshot(x.read(from));
      lower(x, to, value, int.equal(value, ZERO, x.bits));
    });
  add(
    'popcnt',
    counting((x, to, value) => {
      const count = x.t.builder.snapshot(int.countOnes(value, x.bits));
      setLogicFlags(x.t, count, x.bits);
      x.write(to, count);
    }),
  );
  for (const [name, count] of Object.entries({ lzcnt: int.leadingZeros, tzcnt: int.trailingZeros })) {
    add(
      name,
      counting((x, to, value, none) => {
        x.t.setFlag('C', () => none);
        x.t.setFlag('Z', () => int.equal(count(value, x.bits), ZERO, x.bits));
        x.write(to, count(value, x.bits));
      }),
    );
  }
  const highest = (value: Expression, bits: Bits): Expression =>
    int.subtract(constant(bits - 1), int.leadingZeros(value, bits));
  for (const [name, index] of Object.entries({ bsf: int.trailingZeros, bsr: highest })) {
    add(
      name,
      counting((x, to, value, none) => {
        x.t.setFlag('Z', () => none);
        // With no bit set, the destination keeps its value.
        x.t.when(not(none), () => x.write(to, index(value, x.bits)));
      }),
    );
  }
}

/** `carry` is the last bit to leave. */
interface Shift {
  readonly operator: Operator;
  readonly carry: (old: Expression, count: Expression, bits: Bits) => Expression;
  readonly rotates?: boolean;
}

export function addShifts(add: Add): void {
  const lastOut =
    (operator: Operator): Shift['carry'] =>
    (old, count, bits) =>
      int.and(operator(old, int.subtract(count, ONE), bits), ONE);
  const shifts: Record<string, Shift> = {
    'shl sal': {
      operator: int.shiftLeft,
      carry: (old, count, bits) => int.isNegative(int.shiftLeft(old, int.subtract(count, ONE)), bits),
    },
    shr: { operator: int.shiftRight, carry: lastOut(int.shiftRight) },
    sar: { operator: int.shiftRightSigned, carry: lastOut(int.shiftRightSigned) },
    rol: {
      operator: int.rotateLeft,
      carry: (old, count, bits) => int.and(int.rotateLeft(old, count, bits), ONE),
      rotates: true,
    },
    ror: { operator: int.rotateRight, carry: lastOut(int.rotateRight), rotates: true },
  };
  for (const [names, { operator, carry, rotates }] of Object.entries(shifts)) {
    const lower = (x: X86Instruction, to: Place, by: Place | undefined): void => {
      const { t, bits } = x;
      const count = by ? int.modulo(x.read(by, 8), bits === 64 ? 64 : 32) : ONE;
      const result = (old: Expression): Expression => operator(old, count, bits);
      const set = (flag: string, value: () => Expression): void =>
        t.setFlag(flag, () => select(count, value(), t.flag(flag)));
      x.modify(to, result, (old) => {
        if (!rotates) set('Z', () => int.equal(result(old), ZERO, bits));
        if (!rotates) set('N', () => int.isNegative(result(old), bits));
        set('C', () => carry(old, count, bits));
        set('V', () => int.isNegative(int.xor(old, result(old)), bits));
      });
    };
    add(names, { operands: [1, 2], lower });
  }
}
