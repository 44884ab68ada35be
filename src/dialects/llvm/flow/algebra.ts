// Builds expressions, and folds what is constant. No rule drops a register, so no dependency is lost.
import { binary, constant, type Expression } from '../../../program/expression.js';
import { applyUnary, type BinaryOperator, type UnaryOperator } from '../../../program/operators.js';
import { convert, type IntegerType } from '../../../program/value.js';

export type Term = Expression | number;

export const ZERO = constant(0);

export const term = (value: Term): Expression => (typeof value === 'number' ? constant(value) : value);

export const numberIn = (value: Expression): number | undefined =>
  value.kind === 'constant' && typeof value.value === 'number' ? value.value : undefined;

const TESTS = new Set<BinaryOperator>(['equal', 'notEqual', 'less', 'lessUnsigned', 'both', 'either']);
const KEPT_BY_ZERO = new Set<BinaryOperator>([
  'add',
  'subtract',
  'or',
  'xor',
  'shiftLeft',
  'shiftRight',
  'shiftRightUnsigned',
]);

const isTest = (value: Expression): boolean => value.kind === 'binary' && TESTS.has(value.operator);

export function apply(operator: BinaryOperator, a: Term, b: Term): Expression {
  const [left, right] = [term(a), term(b)];
  if (left.kind === 'constant') {
    return operator === 'add' && right.kind !== 'constant'
      ? apply('add', right, left)
      : binary(operator, left, right);
  }
  const known = numberIn(right);
  if (known === undefined) return binary(operator, left, right);
  if (known === 0 ? KEPT_BY_ZERO.has(operator) : known === 1 && operator === 'multiply') return left;
  if (left.kind !== 'binary') return binary(operator, left, right);
  if (operator === 'add' && left.operator === 'add' && left.right.kind === 'constant')
    return apply('add', left.left, binary('add', left.right, right));
  if (isTest(left)) {
    if (known === 0 ? operator === 'notEqual' : known === 1 && operator === 'and') return left;
    const negates = known === 0 ? operator === 'equal' : known === 1 && operator === 'xor';
    if (negates && left.operator === 'equal') return apply('notEqual', left.left, left.right);
    if (negates && left.operator === 'notEqual') return apply('equal', left.left, left.right);
    if (negates) return binary('equal', left, ZERO);
  }
  return binary(operator, left, right);
}

export function applyTo(operator: UnaryOperator, operand: Expression): Expression {
  return operand.kind === 'constant'
    ? constant(applyUnary(operator, operand.value))
    : { kind: 'unary', operator, operand };
}

export function choice(condition: Expression, then: Term, otherwise: Term): Expression {
  if (condition.kind === 'constant') return term(condition.value === 0 ? otherwise : then);
  return { kind: 'select', condition, then: term(then), otherwise: term(otherwise) };
}

export function convertTo(type: IntegerType, operand: Expression): Expression {
  if (operand.kind === 'constant') return constant(convert(operand.value, type));
  if (isTest(operand)) return operand;
  if (operand.kind !== 'convert') return { kind: 'convert', type, operand };
  if (operand.type.bits >= type.bits) return convertTo(type, operand.operand);
  return operand.type.signed && !type.signed ? { kind: 'convert', type, operand } : operand;
}

/** The low bits. A register holds an integer of under 64 bits in this form. */
export function truncated(value: Expression, bits: number): Expression {
  if (bits >= 64) return value;
  if (bits === 8 || bits === 16 || bits === 32) return convertTo({ bits, signed: false }, value);
  return apply('and', value, apply('shiftRightUnsigned', -1, 64 - bits));
}

export function signExtended(value: Expression, bits: number): Expression {
  if (bits >= 64) return value;
  if (bits === 8 || bits === 16 || bits === 32) return convertTo({ bits, signed: true }, value);
  return apply('shiftRight', apply('shiftLeft', value, 64 - bits), 64 - bits);
}

const operation =
  (operator: BinaryOperator) =>
  (a: Term, b: Term): Expression =>
    apply(operator, a, b);

export const plus = operation('add');
export const minus = operation('subtract');
export const times = operation('multiply');
export const and = operation('and');
export const or = operation('or');
export const xor = operation('xor');
export const shiftLeft = operation('shiftLeft');
export const shiftRight = operation('shiftRightUnsigned');
export const equal = operation('equal');
export const differs = operation('notEqual');
export const less = operation('less');
export const below = operation('lessUnsigned');
export const both = operation('both');
export const either = operation('either');
export const isZero = (value: Term): Expression => equal(value, 0);

/** The expression with each register replaced by what `replace` gives, folded again. */
export function substituted(
  value: Expression,
  replace: (register: number) => Expression | undefined,
): Expression {
  switch (value.kind) {
    case 'constant':
      return value;
    case 'register':
      return replace(value.register) ?? value;
    case 'binary': {
      const [left, right] = [substituted(value.left, replace), substituted(value.right, replace)];
      return left === value.left && right === value.right ? value : apply(value.operator, left, right);
    }
    case 'select':
      return choice(
        substituted(value.condition, replace),
        substituted(value.then, replace),
        substituted(value.otherwise, replace),
      );
    default: {
      const operand = substituted(value.operand, replace);
      if (operand === value.operand) return value;
      if (value.kind === 'depend') return { ...value, operand };
      return value.kind === 'convert' ? convertTo(value.type, operand) : applyTo(value.operator, operand);
    }
  }
}

export function forEachRegister(value: Expression, visit: (register: number) => void): void {
  if (value.kind === 'register') visit(value.register);
  else if (value.kind === 'binary') {
    forEachRegister(value.left, visit);
    forEachRegister(value.right, visit);
  } else if (value.kind === 'select') {
    for (const operand of [value.condition, value.then, value.otherwise]) forEachRegister(operand, visit);
  } else if (value.kind !== 'constant') forEachRegister(value.operand, visit);
}

/** A register plus a constant, if the expression is that. */
export function asOffset(value: Expression): { base: number; offset: number } | undefined {
  if (value.kind === 'register') return { base: value.register, offset: 0 };
  if (value.kind !== 'binary' || value.operator !== 'add' || value.left.kind !== 'register') return undefined;
  const offset = numberIn(value.right);
  return offset === undefined ? undefined : { base: value.left.register, offset };
}
