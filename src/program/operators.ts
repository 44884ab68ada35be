import { FLOAT_BINARY, FLOAT_UNARY } from './floating-point.js';
import { address, integer, isAddress, MEANINGLESS, sameValue, type Integer, type Value } from './value.js';

const unsigned = (value: bigint): bigint => BigInt.asUintN(64, value);
const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

/** All on 64 bits, and total: division by zero gives 0, and a shift past the width shifts everything out. */
const BINARY = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  multiplyHigh: (a, b) => (a * b) >> 64n,
  multiplyHighUnsigned: (a, b) => (unsigned(a) * unsigned(b)) >> 64n,
  divide: (a, b) => (b === 0n ? 0n : a / b),
  divideUnsigned: (a, b) => (b === 0n ? 0n : unsigned(a) / unsigned(b)),
  remainder: (a, b) => (b === 0n ? 0n : a % b),
  remainderUnsigned: (a, b) => (b === 0n ? 0n : unsigned(a) % unsigned(b)),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shiftLeft: (a, b) => (unsigned(b) > 63n ? 0n : a << b),
  shiftRight: (a, b) => a >> (unsigned(b) > 63n ? 63n : b),
  shiftRightUnsigned: (a, b) => (unsigned(b) > 63n ? 0n : unsigned(a) >> b),
  equal: (a, b) => truth(a === b),
  notEqual: (a, b) => truth(a !== b),
  less: (a, b) => truth(a < b),
  lessUnsigned: (a, b) => truth(unsigned(a) < unsigned(b)),
  /** Logical, giving 0 or 1. Both operands are always evaluated. */
  both: (a, b) => truth(a !== 0n && b !== 0n),
  either: (a, b) => truth(a !== 0n || b !== 0n),
  ...FLOAT_BINARY,
} satisfies Record<string, (a: bigint, b: bigint) => bigint>;

const UNARY = {
  leadingZeros: (a) => BigInt(a === 0n ? 64 : 64 - unsigned(a).toString(2).length),
  countOnes: (a) => BigInt(unsigned(a).toString(2).replaceAll('0', '').length),
  ...FLOAT_UNARY,
  reverseBits: (a) => BigInt(`0b${[...unsigned(a).toString(2).padStart(64, '0')].reverse().join('')}`),
} satisfies Record<string, (a: bigint) => bigint>;

export type BinaryOperator = keyof typeof BINARY;
export type UnaryOperator = keyof typeof UNARY;

export function applyUnary(operator: UnaryOperator, a: Value): Value {
  return typeof a === 'object' ? MEANINGLESS : integer(UNARY[operator](BigInt(a)));
}

export function applyBinary(operator: BinaryOperator, a: Value, b: Value): Value {
  if (typeof a === 'object' || typeof b === 'object') return onAddresses(operator, a, b);
  if (typeof a === 'number' && typeof b === 'number') {
    const small = onNumbers(operator, a, b);
    if (small !== undefined) return small;
  }
  return integer(BINARY[operator](BigInt(a), BigInt(b)));
}

/** The common cases, without the cost of BigInt. */
function onNumbers(operator: BinaryOperator, a: number, b: number): Integer | undefined {
  switch (operator) {
    case 'equal':
      return +(a === b);
    case 'notEqual':
      return +(a !== b);
    case 'less':
      return +(a < b);
    case 'both':
      return +(a !== 0 && b !== 0);
    case 'either':
      return +(a !== 0 || b !== 0);
    case 'lessUnsigned':
      return +(a < 0 === b < 0 ? a < b : b < 0);
    case 'add':
      return exact(a + b);
    case 'subtract':
      return exact(a - b);
    case 'multiply':
      return exact(a * b);
    case 'and':
      return exact((highOf(a) & highOf(b)) * HIGH + ((a & b) >>> 0));
    case 'or':
      return exact((highOf(a) | highOf(b)) * HIGH + ((a | b) >>> 0));
    case 'xor':
      return exact((highOf(a) ^ highOf(b)) * HIGH + ((a ^ b) >>> 0));
    case 'shiftLeft':
      return b >= 0 && b < 32 ? exact(a * ((1 << b) >>> 0)) : undefined;
    case 'shiftRight':
    case 'shiftRightUnsigned':
      return a >= 0 && b >= 0 && b < 32 ? exact(Math.floor(a / ((1 << b) >>> 0))) : undefined;
    case 'divide':
    case 'divideUnsigned':
      return a >= 0 && b > 0 ? exact((a - (a % b)) / b) : undefined;
    case 'remainder':
    case 'remainderUnsigned':
      return a >= 0 && b > 0 ? exact(a % b) : undefined;
    default:
      return undefined;
  }
}

/** Bitwise operators take 32 bits at a time. */
const HIGH = 2 ** 32;
const highOf = (value: number): number => Math.floor(value / HIGH);

/** Nothing if the result may have been rounded. `| 0` also turns -0 into 0. */
const exact = (result: number): number | undefined =>
  (result | 0) === result ? result | 0 : Number.isSafeInteger(result) ? result : undefined;

/** An address has no numeric value: only what holds wherever its object lies has a meaning. */
function onAddresses(operator: BinaryOperator, a: Value, b: Value): Value {
  if (a === MEANINGLESS || b === MEANINGLESS) return MEANINGLESS;
  switch (operator) {
    case 'equal':
      return +sameValue(a, b);
    case 'notEqual':
      return +!sameValue(a, b);
    case 'both':
      return +(a !== 0 && b !== 0);
    case 'either':
      return 1;
  }
  if (isAddress(a) && isAddress(b)) {
    if (a.object !== b.object) return MEANINGLESS;
    if (operator === 'subtract') return a.offset - b.offset;
    if (operator === 'less' || operator === 'lessUnsigned') return +(a.offset < b.offset);
    if (a.offset !== b.offset) return MEANINGLESS;
    return operator === 'xor' ? 0 : operator === 'and' || operator === 'or' ? a : MEANINGLESS;
  }
  const [pointer, other] = isAddress(a) ? [a, b] : [b, a];
  if (!isAddress(pointer) || typeof other !== 'number') return MEANINGLESS;
  switch (operator) {
    case 'add':
      return address(pointer.object, pointer.offset + other);
    case 'subtract':
      return pointer === a ? address(pointer.object, pointer.offset - other) : MEANINGLESS;
    case 'or':
    case 'xor':
      return other === 0 ? pointer : MEANINGLESS;
    case 'and':
      return other === 0 ? 0 : other === -1 ? pointer : MEANINGLESS;
    case 'multiply':
      return other === 0 ? 0 : other === 1 ? pointer : MEANINGLESS;
    case 'shiftLeft':
    case 'shiftRight':
    case 'shiftRightUnsigned':
      return b === 0 ? a : MEANINGLESS;
    default:
      return MEANINGLESS;
  }
}
