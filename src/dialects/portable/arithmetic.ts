import { binary, constant, converted, not, select, type Expression } from '../../program/expression.js';
import type { BinaryOperator } from '../../program/operators.js';
import { INT32 } from '../../program/value.js';
import type { Term } from './syntax.js';

type Build = (left: Expression, right: Expression) => Expression;

const exact =
  (operator: BinaryOperator): Build =>
  (left, right) =>
    binary(operator, left, right);
const wrapping =
  (operator: BinaryOperator): Build =>
  (left, right) =>
    converted(binary(operator, left, right), INT32);

/** C's operators, on wrapping 32-bit integers. */
export const OPERATORS: Readonly<Record<string, Build>> = {
  '+': wrapping('add'),
  '-': wrapping('subtract'),
  '*': wrapping('multiply'),
  '/': wrapping('divide'),
  '%': exact('remainder'),
  '<<': wrapping('shiftLeft'),
  '>>': exact('shiftRight'),
  '&': exact('and'),
  '|': exact('or'),
  '^': exact('xor'),
  '&&': exact('both'),
  '||': exact('either'),
  '==': exact('equal'),
  '!=': exact('notEqual'),
  '<': exact('less'),
  '>': (left, right) => binary('less', right, left),
  '<=': (left, right) => not(binary('less', right, left)),
  '>=': (left, right) => not(binary('less', left, right)),
};

export const divides = (operator: string): boolean => operator === '/' || operator === '%';

export function prefixed(operator: string, operand: Expression): Expression {
  if (operator === '!') return not(operand);
  return operator === '~' ? binary('xor', operand, constant(-1)) : OPERATORS[operator](constant(0), operand);
}

export function chosen(test: Expression, then: Expression, otherwise: Expression): Expression {
  if (test.kind !== 'constant') return select(test, then, otherwise);
  return test.value === 0 ? otherwise : then;
}

/** A term that has no effects. `leaf` deals with everything but numbers and operators. */
export function pureValue(
  term: Term,
  leaf: (term: Term) => Expression,
  fail: (term: Term, message: string) => never,
): Expression {
  const value = (each: Term, reached: boolean): Expression => {
    const may = (test: Expression, truth: boolean): boolean =>
      reached && (test.kind !== 'constant' || (test.value !== 0) === truth);
    switch (each.kind) {
      case 'number':
        return constant(each.value);
      case 'unary':
        return prefixed(each.operator, value(each.operand, reached));
      case 'binary': {
        const { operator } = each;
        const left = value(each.left, reached);
        const right = value(
          each.right,
          operator === '&&' || operator === '||' ? may(left, operator === '&&') : reached,
        );
        if (divides(operator) && reached) {
          if (!may(right, true)) fail(each.right, 'division by zero');
          // No thread runs a condition, so there would be no violation to report.
          if (right.kind !== 'constant') fail(each.right, 'a condition can divide only by a constant');
        }
        return OPERATORS[operator](left, right);
      }
      case 'ternary': {
        const test = value(each.test, reached);
        return chosen(test, value(each.then, may(test, true)), value(each.otherwise, may(test, false)));
      }
      default:
        return leaf(each);
    }
  };
  return value(term, true);
}
