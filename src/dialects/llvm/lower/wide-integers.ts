// Integers of 65 to 128 bits, each as its low and its high word.
import type { Expression } from '../../../program/expression.js';
import type { BinaryOperator } from '../../../program/operators.js';
import {
  apply,
  below,
  both,
  choice,
  either,
  equal,
  minus,
  or,
  plus,
  shiftLeft,
  shiftRight,
  times,
} from '../flow/algebra.js';

/** Nothing for a division. */
export function wideArithmetic(
  operator: BinaryOperator,
  [a0, a1]: Expression[],
  [b0, b1]: Expression[],
): Expression[] | undefined {
  switch (operator) {
    case 'and':
    case 'or':
    case 'xor':
      return [apply(operator, a0, b0), apply(operator, a1, b1)];
    case 'add':
      return [plus(a0, b0), plus(plus(a1, b1), below(plus(a0, b0), a0))];
    case 'subtract':
      return [minus(a0, b0), minus(minus(a1, b1), below(a0, b0))];
    case 'multiply':
      return [times(a0, b0), plus(apply('multiplyHighUnsigned', a0, b0), plus(times(a0, b1), times(a1, b0)))];
    case 'shiftLeft':
      return [
        shiftLeft(a0, b0),
        choice(
          below(b0, 64),
          or(shiftLeft(a1, b0), shiftRight(a0, minus(64, b0))),
          shiftLeft(a0, minus(b0, 64)),
        ),
      ];
    case 'shiftRight':
    case 'shiftRightUnsigned':
      return [
        choice(
          below(b0, 64),
          or(shiftRight(a0, b0), shiftLeft(a1, minus(64, b0))),
          apply(operator, a1, minus(b0, 64)),
        ),
        apply(operator, a1, b0),
      ];
    default:
      return undefined;
  }
}

/** Whether the first is less, given whether its high word is. */
export const compareWide = (
  highIsLess: Expression,
  [a0, a1]: Expression[],
  [b0, b1]: Expression[],
): Expression => either(highIsLess, both(equal(a1, b1), below(a0, b0)));
