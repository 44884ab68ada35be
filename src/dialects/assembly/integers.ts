import {
  binary,
  constant,
  converted,
  not,
  select,
  unary,
  type Expression,
} from '../../program/expression.js';
import { integer, type IntegerType } from '../../program/value.js';

// Unless it says otherwise, a function here looks only at the low `bits` of its operands, and only
// the low `bits` of its result mean anything. So a value is narrowed once, where it is used.

export type Bits = IntegerType['bits'];
export type Operator = (a: Expression, b: Expression, bits: Bits) => Expression;

export const ZERO = constant(0);
export const ONE = constant(1);
export const ALL_ONES = constant(-1);

export const literal = (value: bigint): Expression => constant(integer(value));
export const ones = (count: number): bigint => (1n << BigInt(count)) - 1n;

export const signed = (value: Expression, bits: Bits): Expression => converted(value, { bits, signed: true });
export const unsigned = (value: Expression, bits: Bits): Expression =>
  converted(value, { bits, signed: false });

const isZero = (value: Expression): boolean => value.kind === 'constant' && value.value === 0;

export const add = (a: Expression, b: Expression): Expression =>
  isZero(b) ? a : isZero(a) ? b : binary('add', a, b);
export const subtract = (a: Expression, b: Expression): Expression => binary('subtract', a, b);
export const multiply = (a: Expression, b: Expression): Expression => binary('multiply', a, b);
export const and = (a: Expression, b: Expression): Expression => binary('and', a, b);
export const or = (a: Expression, b: Expression): Expression => binary('or', a, b);
export const xor = (a: Expression, b: Expression): Expression => binary('xor', a, b);
export const invert = (a: Expression): Expression => xor(a, ALL_ONES);
export const negate = (a: Expression): Expression => subtract(ZERO, a);
export const andNot = (a: Expression, b: Expression): Expression => and(a, invert(b));
export const orNot = (a: Expression, b: Expression): Expression => or(a, invert(b));
export const xorNot = (a: Expression, b: Expression): Expression => xor(a, invert(b));

/** These give 0 or 1. */
export const equal: Operator = (a, b, bits) => binary('equal', unsigned(a, bits), unsigned(b, bits));
export const differ: Operator = (a, b, bits) => binary('notEqual', unsigned(a, bits), unsigned(b, bits));
export const less: Operator = (a, b, bits) => binary('less', signed(a, bits), signed(b, bits));
export const below: Operator = (a, b, bits) => binary('lessUnsigned', unsigned(a, bits), unsigned(b, bits));
export const notLess: Operator = (a, b, bits) => not(less(a, b, bits));
export const notBelow: Operator = (a, b, bits) => not(below(a, b, bits));
export const isNegative = (a: Expression, bits: Bits): Expression => less(a, ZERO, bits);
export const bitAt = (a: Expression, index: Expression): Expression =>
  and(binary('shiftRight', a, index), ONE);

/** An amount counts in full: the caller reduces it as its architecture does. */
export const shiftLeft = (a: Expression, by: Expression): Expression =>
  isZero(by) ? a : binary('shiftLeft', a, by);
export const shiftRight: Operator = (a, by, bits) => binary('shiftRightUnsigned', unsigned(a, bits), by);
export const shiftRightSigned: Operator = (a, by, bits) => binary('shiftRight', signed(a, bits), by);
export const modulo = (amount: Expression, bits: Bits): Expression => and(amount, constant(bits - 1));

export const rotateRight: Operator = (a, by, bits) =>
  or(shiftRight(a, modulo(by, bits), bits), shiftLeft(a, modulo(negate(by), bits)));
export const rotateLeft: Operator = (a, by, bits) => rotateRight(a, negate(by), bits);

/** Division by zero gives 0. */
export const divide: Operator = (a, b, bits) => binary('divide', signed(a, bits), signed(b, bits));
export const divideUnsigned: Operator = (a, b, bits) =>
  binary('divideUnsigned', unsigned(a, bits), unsigned(b, bits));
export const remainder: Operator = (a, b, bits) => binary('remainder', signed(a, bits), signed(b, bits));
export const remainderUnsigned: Operator = (a, b, bits) =>
  binary('remainderUnsigned', unsigned(a, bits), unsigned(b, bits));

/** The upper half of the double-width product. */
export const multiplyHigh: Operator = (a, b, bits) =>
  bits === 64
    ? binary('multiplyHigh', a, b)
    : shiftRight(multiply(signed(a, bits), signed(b, bits)), constant(bits), 64);
export const multiplyHighUnsigned: Operator = (a, b, bits) =>
  bits === 64
    ? binary('multiplyHighUnsigned', a, b)
    : shiftRight(multiply(unsigned(a, bits), unsigned(b, bits)), constant(bits), 64);

export const maximum: Operator = (a, b, bits) => select(less(a, b, bits), b, a);
export const minimum: Operator = (a, b, bits) => select(less(a, b, bits), a, b);
export const maximumUnsigned: Operator = (a, b, bits) => select(below(a, b, bits), b, a);
export const minimumUnsigned: Operator = (a, b, bits) => select(below(a, b, bits), a, b);

export const leadingZeros = (a: Expression, bits: Bits): Expression =>
  subtract(unary('leadingZeros', unsigned(a, bits)), constant(64 - bits));
export const reverseBits = (a: Expression, bits: Bits): Expression =>
  shiftRight(unary('reverseBits', a), constant(64 - bits), 64);

export const trailingZeros = (a: Expression, bits: Bits): Expression =>
  leadingZeros(reverseBits(a, bits), bits);

/** Adds neighbouring fields of 1, 2 and 4 bits; the product then sums the bytes in the highest. */
export function countOnes(a: Expression, bits: Bits): Expression {
  let sums = unsigned(a, bits);
  for (const width of [1, 2, 4]) {
    const mask = literal(ones(64) / (ones(width) + 2n));
    sums = add(and(sums, mask), and(shiftRight(sums, constant(width), 64), mask));
  }
  return shiftRight(multiply(sums, literal(ones(64) / 255n)), constant(56), 64);
}

/** Reverses the bytes within each group of `group` bits. */
export function reverseBytes(a: Expression, group: Bits, bits: Bits): Expression {
  let result = ZERO;
  for (let from = 0; from < bits; from += 8) {
    result = or(result, shiftLeft(field(a, from, 8, false), constant(from ^ (group - 8))));
  }
  return result;
}

/** `width` bits from bit `lowest` up, extended to 64. */
export function field(a: Expression, lowest: number, width: number, isSigned: boolean): Expression {
  const atTop = shiftLeft(a, constant(64 - lowest - width));
  return (isSigned ? shiftRightSigned : shiftRight)(atTop, constant(64 - width), 64);
}

/** `a` where the mask has ones, and `b` elsewhere. */
export const merge = (mask: bigint, a: Expression, b: Expression): Expression =>
  or(and(a, literal(mask)), and(b, literal(~mask)));

/** `into`, with `width` bits from bit `lowest` up replaced by the low bits of `value`. */
export const insert = (into: Expression, value: Expression, lowest: number, width: number): Expression =>
  merge(ones(width) << BigInt(lowest), shiftLeft(value, constant(lowest)), into);
