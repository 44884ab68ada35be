import { select } from '../../program/expression.js';
import * as int from '../assembly/integers.js';
import { ZERO, type Operator } from '../assembly/integers.js';

/** An amount is taken modulo the width. */
const shift =
  (operator: Operator): Operator =>
  (value, by, bits) =>
    operator(value, int.modulo(by, bits), bits);

/** Division by zero gives 0, and leaves the dividend as the remainder. */
const remainder =
  (operator: Operator): Operator =>
  (dividend, divisor, bits) =>
    select(int.unsigned(divisor, bits), operator(dividend, divisor, bits), dividend);

export const OPERATORS: Readonly<Record<string, Operator>> = {
  '+=': int.add,
  '-=': int.subtract,
  '*=': int.multiply,
  '/=': int.divideUnsigned,
  's/=': int.divide,
  '%=': remainder(int.remainderUnsigned),
  's%=': remainder(int.remainder),
  '&=': int.and,
  '|=': int.or,
  '^=': int.xor,
  '<<=': shift(int.shiftLeft),
  '>>=': shift(int.shiftRight),
  's>>=': shift(int.shiftRightSigned),
};

export const COMPARISONS: Readonly<Record<string, Operator>> = {
  '==': int.equal,
  '!=': int.differ,
  '&': (a, b, bits) => int.differ(int.and(a, b), ZERO, bits),
  '<': int.below,
  '>=': int.notBelow,
  '>': (a, b, bits) => int.below(b, a, bits),
  '<=': (a, b, bits) => int.notBelow(b, a, bits),
  's<': int.less,
  's>=': int.notLess,
  's>': (a, b, bits) => int.less(b, a, bits),
  's<=': (a, b, bits) => int.notLess(b, a, bits),
};
