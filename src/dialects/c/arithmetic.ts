import { binary, constant, converted, not, type Expression } from '../../program/expression.js';
import type { BinaryOperator } from '../../program/operators.js';
import { castTo, CELL_SIZE, commonType, INT, LONG, type Typed } from './c-type.js';

/** The operator on signed operands, and on unsigned ones where that differs. */
const OPERATORS = new Map<string, readonly BinaryOperator[]>([
  ['+', ['add']],
  ['-', ['subtract']],
  ['*', ['multiply']],
  ['/', ['divide', 'divideUnsigned']],
  ['%', ['remainder', 'remainderUnsigned']],
  ['&', ['and']],
  ['|', ['or']],
  ['^', ['xor']],
  ['<<', ['shiftLeft']],
  ['>>', ['shiftRight', 'shiftRightUnsigned']],
]);

export const int = (value: Expression): Typed => ({ value, type: INT });

/** C's binary operators, other than `&&`, `||` and the comma, and the kernel's `&~`. */
export function arithmetic(operator: string, left: Typed, right: Typed): Typed {
  if (operator === '&~') return arithmetic('&', left, arithmetic('^', right, int(constant(-1))));
  if ((operator === '+' || operator === '-') && left.type.stars + right.type.stars > 0) {
    return onPointers(operator, left, right);
  }
  const isShift = operator === '<<' || operator === '>>';
  const type = commonType(left.type, isShift ? INT : right.type);
  const [a, b] = [castTo(left, type), isShift ? right.value : castTo(right, type)];
  const operators = OPERATORS.get(operator);
  if (!operators) return int(comparison(operator, a, b, type.signed ? 'less' : 'lessUnsigned'));
  const value = binary(operators[type.signed ? 0 : operators.length - 1], a, b);
  return { value: '&|^'.includes(operator) ? value : converted(value, type), type };
}

function comparison(operator: string, a: Expression, b: Expression, less: BinaryOperator): Expression {
  if (operator === '==' || operator === '!=') return binary(operator === '==' ? 'equal' : 'notEqual', a, b);
  const strict = operator === '<' || operator === '>=' ? binary(less, a, b) : binary(less, b, a);
  return operator.length === 1 ? strict : not(strict);
}

function onPointers(operator: '+' | '-', left: Typed, right: Typed): Typed {
  const size = constant(CELL_SIZE);
  const combine = (a: Expression, b: Expression): Expression =>
    binary(operator === '+' ? 'add' : 'subtract', a, b);
  if (right.type.stars === 0) {
    return { value: combine(left.value, binary('multiply', right.value, size)), type: left.type };
  }
  if (left.type.stars === 0) {
    return { value: combine(binary('multiply', left.value, size), right.value), type: right.type };
  }
  const bytes = combine(left.value, right.value);
  return operator === '-'
    ? { value: binary('divide', bytes, size), type: LONG }
    : { value: bytes, type: left.type };
}
