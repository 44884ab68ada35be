import { binary, constant, not, registersOf, type Expression } from '../../program/expression.js';
import type { BinaryOperator } from '../../program/operators.js';
import type { Program } from '../../program/program.js';
import { stateValue, type StateValue } from '../../program/state.js';
import type { Subject } from '../subject/prepare.js';
import { searchCandidates } from './candidates.js';
import type { Impossibility } from './explain-result.js';

const SIGNS: Partial<Record<BinaryOperator, string>> = {
  add: '+',
  subtract: '-',
  multiply: '*',
  divide: '/',
  remainder: '%',
  and: '&',
  or: '|',
  xor: '^',
  shiftLeft: '<<',
  shiftRight: '>>',
  equal: '==',
  notEqual: '!=',
  less: '<',
  both: '&&',
  either: '||',
};

const OPPOSITES: Partial<Record<BinaryOperator, string>> = { equal: '!=', notEqual: '==', less: '>=' };

/** For a goal that no candidate reaches: a least part of it that none reaches, and what they give instead. */
export function impossibilityOf(subject: Subject, goal: Expression): Impossibility {
  const { program } = subject;
  let parts = conjunctsOf(goal);
  for (const part of parts.toReversed()) {
    const rest = parts.filter((other) => other !== part);
    const smaller = rest.reduce((a, b) => binary('both', a, b), constant(1));
    if (searchCandidates(subject, 'all', smaller, () => true) !== 'stopped') parts = rest;
  }

  const named = [...new Set(parts.flatMap(registersOf))].map((index) => program.observables[index]);
  const values = named.map(() => new Set<StateValue>());
  let thinAir = false;
  const coverage =
    named.length === 0
      ? 'complete'
      : searchCandidates(subject, 'all', constant(1), ({ finalValues, unconstrained }) => {
          // Values out of thin air could be anything, and would only crowd the list.
          thinAir ||= unconstrained.length > 0;
          if (unconstrained.length > 0) return;
          named.forEach((observable, i) => {
            const value = finalValues.valueOf(observable);
            if (value !== undefined) values[i].add(stateValue(program, value, observable.type));
          });
        });
  const inOrder = (a: StateValue, b: StateValue): number => Number(a) - Number(b) || (a < b ? -1 : 1);
  return {
    parts: parts.map((part) => textOf(part, program)),
    values: Object.fromEntries(named.map(({ name }, i) => [name, [...values[i]].sort(inOrder)])),
    partial: thinAir || coverage !== 'complete',
    guards: guardsOf(subject.written),
  };
}

/** Lowering makes assumptions of its own, which the user would not recognise. */
function guardsOf({ threads, filter, source }: Program): Impossibility['guards'] {
  const code = threads.flatMap((thread) => thread.code);
  const has = {
    assertion: code.some(({ op }) => op === 'assert'),
    assumption: code.some(({ op, span }) => op === 'assume' && source.slice(span).includes('assume')),
    filter: filter !== undefined,
  };
  return (['assertion', 'assumption', 'filter'] as const).filter((guard) => has[guard]);
}

/** The operand of a logical negation, which is lowered to a comparison with 0. */
function negated(expression: Expression): (Expression & { kind: 'binary' }) | undefined {
  if (expression.kind !== 'binary' || expression.operator !== 'equal') return undefined;
  const { left, right } = expression;
  return left.kind === 'binary' && right.kind === 'constant' && right.value === 0 ? left : undefined;
}

function conjunctsOf(expression: Expression): Expression[] {
  const inner = negated(expression);
  if (inner?.operator === 'either') return [not(inner.left), not(inner.right)].flatMap(conjunctsOf);
  if (expression.kind !== 'binary' || expression.operator !== 'both') return [expression];
  return [expression.left, expression.right].flatMap(conjunctsOf);
}

function textOf(expression: Expression, program: Program): string {
  const operand = (part: Expression): string => {
    const text = textOf(part, program);
    return text.includes(' ') ? `(${text})` : text;
  };
  switch (expression.kind) {
    case 'constant':
      return `${stateValue(program, expression.value)}`;
    case 'register':
      return program.observables[expression.register].name;
    case 'select':
      return `${operand(expression.condition)} ? ${operand(expression.then)} : ${operand(expression.otherwise)}`;
    case 'binary': {
      const inner = negated(expression);
      const opposite = inner && OPPOSITES[inner.operator];
      if (inner && !opposite) return `!${operand(inner)}`;
      const { left, right, operator } = opposite ? inner : expression;
      if (operator === 'both' || operator === 'either') {
        const side = (part: Expression): string =>
          part.kind === 'binary' && part.operator === 'either' && operator === 'both'
            ? operand(part)
            : textOf(part, program);
        return `${side(left)} ${SIGNS[operator]} ${side(right)}`;
      }
      return `${operand(left)} ${opposite ?? SIGNS[operator] ?? operator} ${operand(right)}`;
    }
    default:
      return textOf(expression.operand, program);
  }
}
