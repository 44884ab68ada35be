import { dependingOn, not, select, type Expression } from '../../program/expression.js';
import type { AssemblyThread } from './assembly-thread.js';
import { add, and, below, equal, isNegative, notBelow, subtract, xor, ZERO, type Bits } from './integers.js';

// The flags that x86 and Arm share: Zero, Negative, Carry and oVerflow.

/** An addition or a subtraction, with the carry or borrow that comes in. */
export interface Sum {
  readonly a: Expression;
  readonly b: Expression;
  readonly subtracts: boolean;
  readonly carry?: Expression;
}

export function valueOf({ a, b, subtracts, carry }: Sum): Expression {
  const operator = subtracts ? subtract : add;
  return carry ? operator(operator(a, b), carry) : operator(a, b);
}

/** The carry out of an addition, or the borrow out of a subtraction. */
export function carryOf(sum: Sum, bits: Bits): Expression {
  const [small, large] = sum.subtracts ? [sum.a, sum.b] : [valueOf(sum), sum.a];
  const without = below(small, large, bits);
  return sum.carry ? select(sum.carry, notBelow(large, small, bits), without) : without;
}

/** Sets all but C. Call it before the result overwrites an operand. */
export function setSignedFlags(t: AssemblyThread, sum: Sum, bits: Bits): void {
  const { a, b, subtracts, carry } = sum;
  const result = valueOf(sum);
  // Two addresses can be compared, though they cannot be subtracted.
  t.setFlag('Z', () => (subtracts && !carry ? equal(a, b, bits) : equal(result, ZERO, bits)));
  t.setFlag('N', () => isNegative(result, bits));
  t.setFlag('V', () => isNegative(and(xor(a, result), subtracts ? xor(a, b) : xor(b, result)), bits));
}

/** After a subtraction, x86's C means a borrow, and Arm's means none. */
export function setSumFlags(
  t: AssemblyThread,
  sum: Sum,
  bits: Bits,
  carryMeans: 'borrow' | 'no borrow',
): void {
  setSignedFlags(t, sum, bits);
  t.setFlag('C', () =>
    sum.subtracts && carryMeans === 'no borrow' ? not(carryOf(sum, bits)) : carryOf(sum, bits),
  );
}

export function setResultFlags(t: AssemblyThread, result: Expression, bits: Bits): void {
  t.setFlag('Z', () => equal(result, ZERO, bits));
  t.setFlag('N', () => isNegative(result, bits));
}

/** Also clears C and V. */
export function setLogicFlags(t: AssemblyThread, result: Expression, bits: Bits): void {
  setResultFlags(t, result, bits);
  t.setFlag('C', () => dependingOn(ZERO, result));
  t.setFlag('V', () => dependingOn(ZERO, result));
}

export type Test = (t: AssemblyThread) => Expression;

export const isSet =
  (flag: string): Test =>
  (t) =>
    t.flag(flag);
export const signedLess: Test = (t) => xor(t.flag('N'), t.flag('V'));

/** Condition codes, from rows of the names for a test, the names for its opposite, and the test. */
export function conditionCodes(rows: readonly (readonly [string, string, Test])[]): Map<string, Test> {
  const codes = new Map<string, Test>();
  for (const [names, opposites, test] of rows) {
    for (const name of names.split(' ')) codes.set(name, test);
    for (const name of opposites.split(' ')) codes.set(name, (t) => not(test(t)));
  }
  return codes;
}
