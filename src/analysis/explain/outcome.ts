import type { Execution } from '../../engine/execution.js';
import { constant, not, type Expression } from '../../program/expression.js';
import type { Program } from '../../program/program.js';
import { MEANINGLESS } from '../../program/value.js';
import { errorAt } from '../../source/input-error.js';

/** What is to be explained. */
export interface Outcome {
  readonly text: string;
  /** What its final state satisfies. Absent where the outcome is a failed assertion, which has none. */
  readonly goal?: Expression;
}

export function outcomeOf({ condition, threads }: Program): Outcome {
  if (condition?.quantifier === 'forall') {
    return { text: `not (${condition.text})`, goal: not(condition.proposition) };
  }
  if (condition) return { text: condition.text, goal: condition.proposition };
  const asserts = threads.some(({ code }) => code.some(({ op }) => op === 'assert'));
  return asserts ? { text: 'an assertion fails' } : { text: 'every thread finishes', goal: constant(1) };
}

export function reaches({ ending, finalValues, graph }: Execution, goal: Outcome['goal']): boolean {
  if (!goal) return ending === 'failed';
  if (ending !== 'complete') return false;
  const value = finalValues.evaluate(goal);
  if (value !== undefined && value !== MEANINGLESS) return value !== 0;
  const { source, condition } = graph.program;
  const message = 'this depends on the numeric value of an address';
  throw errorAt(source, condition?.span.start ?? 0, 'unsupported', message);
}
