import { constant, not, type Expression } from '../../program/expression.js';
import * as int from '../assembly/integers.js';
import { ZERO, type Bits } from '../assembly/integers.js';
import { unary, type Add } from './sized.js';
import type { Place, X86Instruction } from './x86-operands.js';

export function addProducts(add: Add): void {
  add(
    'mul',
    unary((x, by) => multiplyWide(x, by, false)),
  );
  add('imul', {
    operands: [1, 3],
    lower: (x, first) => (x.places.length === 1 ? multiplyWide(x, first, true) : multiply(x, first)),
  });
  for (const [name, isSigned] of Object.entries({ div: false, idiv: true }))
    add(
      name,
      unary((x, by) => divide(x, by, isSigned)),
    );
}

/** The two halves of a double-width value, the low one first. */
function halves(x: X86Instruction): [Place, Place] {
  return [x.implicit('eax'), x.implicit(x.bits === 8 ? 'ah' : 'edx')];
}

/** What the upper half is when the value fits in the lower. */
const extension = (low: Expression, bits: Bits, isSigned: boolean): Expression =>
  isSigned ? int.negate(int.isNegative(low, bits)) : ZERO;

/** Gives the halves of the product, and sets C and V if the lower cannot hold it. */
function product(x: X86Instruction, a: Expression, b: Expression, isSigned: boolean): Expression[] {
  const low = x.t.builder.snapshot(int.multiply(a, b));
  const high = x.t.builder.snapshot((isSigned ? int.multiplyHigh : int.multiplyHighUnsigned)(a, b, x.bits));
  for (const flag of 'CV')
    x.t.setFlag(flag, () => int.differ(high, extension(low, x.bits, isSigned), x.bits));
  return [low, high];
}

function multiply(x: X86Instruction, to: Place): void {
  const [a, b] = x.places.slice(-2).map((place) => x.read(place));
  x.write(to, product(x, a, b, true)[0]);
}

function multiplyWide(x: X86Instruction, by: Place, isSigned: boolean): void {
  const places = halves(x);
  product(x, x.read(places[0]), x.read(by), isSigned).forEach((half, i) => x.write(places[i], half));
}

function divide(x: X86Instruction, by: Place, isSigned: boolean): void {
  const { t, bits } = x;
  const extend = isSigned ? int.signed : int.unsigned;
  const places = halves(x);
  const [low, high] = places.map((place) => x.read(place));
  const divisor = t.builder.snapshot(extend(x.read(by), bits));
  t.refuseIf(not(divisor), 'unsupported', 'this divides by zero, and faults are not modelled');
  if (bits === 64) {
    const isWide = int.differ(high, extension(low, bits, isSigned), bits);
    t.refuseIf(isWide, 'unsupported', 'a dividend of more than 64 bits is not modelled');
  }
  const dividend =
    bits === 64 ? low : int.or(int.shiftLeft(extend(high, bits), constant(bits)), int.unsigned(low, bits));
  const [quotient, remainder] = (
    isSigned ? [int.divide, int.remainder] : [int.divideUnsigned, int.remainderUnsigned]
  ).map((operator) => t.builder.snapshot(operator(dividend, divisor, 64)));
  // At 64 bits, the least integer over -1 wraps around: two negative operands give a negative quotient.
  const wraps = isSigned ? int.isNegative(int.and(int.and(dividend, divisor), quotient), 64) : ZERO;
  const overflows = int.or(wraps, int.differ(extend(quotient, bits), quotient, 64));
  t.refuseIf(overflows, 'unsupported', 'this quotient overflows, and faults are not modelled');
  x.write(places[0], quotient);
  x.write(places[1], remainder);
}
