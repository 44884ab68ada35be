import { constant, register, type Expression } from '../../program/expression.js';
import { chosen, divides, OPERATORS, prefixed } from './arithmetic.js';
import { localCell, readCell, writeCell } from './local-arrays.js';
import { lowerCall } from './lower-call.js';
import { load, lowerPlace, ownOrder, store } from './place.js';
import { someSubterm, type Assignment, type Term } from './syntax.js';
import type { ThreadContext } from './thread-context.js';

/** Emits a term's accesses, left to right, and gives its value. */
export function lowerTerm(context: ThreadContext, term: Term): Expression {
  return context.from(term, () => {
    const lower = (subterm: Term) => (): Expression => lowerTerm(context, subterm);
    switch (term.kind) {
      case 'number':
        return constant(term.value);
      case 'call':
        return lowerCall(context, term, true);
      case 'assign':
        return lowerAssignment(context, term);
      case 'unary':
        return prefixed(term.operator, lowerTerm(context, term.operand));
      case 'binary': {
        const { operator, right } = term;
        const left = lowerOperand(context, term.left, [right]);
        if ((operator === '&&' || operator === '||') && hasEffects(context, right)) {
          return context.flow.shortCircuit(operator === '&&' ? 'both' : 'either', left, lower(right));
        }
        return operate(context, operator, left, lowerTerm(context, right));
      }
      case 'ternary': {
        const test = lowerTest(context, term.test);
        const [then, otherwise] = [lower(term.then), lower(term.otherwise)];
        const branches = hasEffects(context, term.then) || hasEffects(context, term.otherwise);
        return branches ? context.flow.ternary(test, then, otherwise) : chosen(test, then(), otherwise());
      }
      default: {
        const named = term.kind === 'name' ? context.resolve(term) : undefined;
        if (named?.storage === 'const') return constant(named.value);
        if (named?.storage === 'local') return register(named.register);
        const cell = localCell(context, term);
        if (cell) return readCell(context, cell);
        const place = lowerPlace(context, term, 'variable');
        return load(context, place, ownOrder(place));
      }
    }
  });
}

/** A term's value, safe from assignments in the terms that are evaluated after it. */
export function lowerOperand(context: ThreadContext, term: Term, later: readonly Term[]): Expression {
  const value = lowerTerm(context, term);
  const threatened = later.some((other) => someSubterm(other, ({ kind }) => kind === 'assign'));
  return threatened ? context.builder.snapshot(value) : value;
}

export function lowerTest(context: ThreadContext, term: Term): Expression {
  if (term.kind === 'assign' && term.operator === '' && !term.bracketed) {
    context.fail(term, "'=' assigns; compare with '==', or put the assignment in brackets of its own");
  }
  return lowerTerm(context, term);
}

export function hasEffects(context: ThreadContext, term: Term): boolean {
  return someSubterm(term, (each) => {
    if (each.kind === 'name') return !['local', 'const'].includes(context.resolve(each).storage);
    if (each.kind === 'binary') return divides(each.operator) && !isNonzeroConstant(context, each.right);
    return each.kind === 'index' || each.kind === 'call' || each.kind === 'assign';
  });
}

function isNonzeroConstant(context: ThreadContext, term: Term): boolean {
  const known = term.kind === 'name' ? context.resolve(term) : term;
  return 'value' in known && typeof known.value === 'number' && known.value !== 0;
}

function operate(context: ThreadContext, operator: string, left: Expression, right: Expression): Expression {
  if (divides(operator)) context.assert(right, 'division by zero');
  return OPERATORS[operator](left, right);
}

function lowerAssignment(
  context: ThreadContext,
  { operator, target, value, yieldsOld }: Assignment,
): Expression {
  if (target.kind !== 'name' && target.kind !== 'index') {
    context.fail(target, "only a variable or a local can be assigned to; to compare, write '=='");
  }
  const combined = (old: Expression | undefined): Expression =>
    old ? operate(context, operator, old, lowerTerm(context, value)) : lowerTerm(context, value);
  const named = target.kind === 'name' ? context.resolve(target) : undefined;
  if (named?.storage === 'const')
    context.fail(target, `'${named.name.name}' is a constant, and cannot be assigned to`);
  if (named?.storage === 'local') {
    const old = operator ? lowerOperand(context, target, [value]) : undefined;
    const kept = old && yieldsOld ? context.builder.snapshot(old) : undefined;
    context.builder.assign(named.register, combined(old));
    return kept ?? register(named.register);
  }
  const cell = localCell(context, target, [value]);
  if (cell) {
    const old = operator ? readCell(context, cell) : undefined;
    const stored = context.builder.snapshot(combined(old));
    writeCell(context, cell, stored);
    return old && yieldsOld ? old : stored;
  }
  const place = lowerPlace(context, target, 'variable', [value]);
  const old = operator ? context.from(target, () => load(context, place, ownOrder(place))) : undefined;
  const stored = combined(old);
  store(context, place, stored, ownOrder(place));
  return old && yieldsOld ? old : stored;
}
