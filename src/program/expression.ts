import { applyBinary, applyUnary, type BinaryOperator, type UnaryOperator } from './operators.js';
import { convert, MEANINGLESS, type IntegerType, type Value } from './value.js';

/** Index into a thread's registers. Every register starts at 0 unless the thread says otherwise. */
export type Register = number;

/**
 * A computation on registers, with no effects. Dependencies are syntactic: the result depends on
 * every read that a register named in it depends on, unless a `depend` node says otherwise.
 */
export type Expression =
  | { readonly kind: 'constant'; readonly value: Value }
  | { readonly kind: 'register'; readonly register: Register }
  | { readonly kind: 'convert'; readonly type: IntegerType; readonly operand: Expression }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: 'select';
      readonly condition: Expression;
      readonly then: Expression;
      readonly otherwise: Expression;
    }
  /** The operand's value, with its dependencies dropped (`none`) or weakened to Arm's `pick` kind. */
  | { readonly kind: 'depend'; readonly strength: 'none' | 'pick'; readonly operand: Expression };

export function constant(value: Value): Expression {
  return { kind: 'constant', value };
}

export function register(index: Register): Expression {
  return { kind: 'register', register: index };
}

export function converted(operand: Expression, type: IntegerType): Expression {
  if (type.bits === 64) return operand;
  return operand.kind === 'constant'
    ? constant(convert(operand.value, type))
    : { kind: 'convert', type, operand };
}

export function unary(operator: UnaryOperator, operand: Expression): Expression {
  return { kind: 'unary', operator, operand };
}

export function binary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  if (left.kind === 'constant' && right.kind === 'constant') {
    return constant(applyBinary(operator, left.value, right.value));
  }
  return { kind: 'binary', operator, left, right };
}

export function not(operand: Expression): Expression {
  return binary('equal', operand, constant(0));
}

export function select(condition: Expression, then: Expression, otherwise: Expression): Expression {
  return { kind: 'select', condition, then, otherwise };
}

export function weakened(operand: Expression, strength: 'none' | 'pick'): Expression {
  return { kind: 'depend', strength, operand };
}

/** `value`, made to depend on what `source` depends on as well. */
export function dependingOn(value: Expression, source: Expression): Expression {
  return binary('add', value, binary('and', source, constant(0)));
}

export function operandsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'constant':
    case 'register':
      return [];
    case 'binary':
      return [expression.left, expression.right];
    case 'select':
      return [expression.condition, expression.then, expression.otherwise];
    default:
      return [expression.operand];
  }
}

export function registersOf(expression: Expression): Register[] {
  const registers: Register[] = [];
  const visit = (part: Expression): void => {
    if (part.kind === 'register') registers.push(part.register);
    else operandsOf(part).forEach(visit);
  };
  visit(expression);
  return registers;
}

export function evaluate(expression: Expression, registers: ArrayLike<Value>): Value {
  switch (expression.kind) {
    case 'constant':
      return expression.value;
    case 'register':
      return registers[expression.register];
    case 'convert':
      return convert(evaluate(expression.operand, registers), expression.type);
    case 'unary':
      return applyUnary(expression.operator, evaluate(expression.operand, registers));
    case 'binary': {
      const left = evaluate(expression.left, registers);
      return applyBinary(expression.operator, left, evaluate(expression.right, registers));
    }
    case 'select': {
      const condition = evaluate(expression.condition, registers);
      if (condition === MEANINGLESS) return condition;
      return evaluate(condition === 0 ? expression.otherwise : expression.then, registers);
    }
    case 'depend':
      return evaluate(expression.operand, registers);
  }
}
