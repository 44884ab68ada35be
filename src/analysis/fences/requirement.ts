import { enumerate } from '../../engine/enumerate.js';
import type { Execution } from '../../engine/execution.js';
import type { Expression } from '../../program/expression.js';
import { outcomeOf, reaches } from '../explain/outcome.js';
import { DATA_RACE } from '../races/racing-pairs.js';
import { isAssumedAway } from '../subject/assumptions.js';
import type { Subject } from '../subject/prepare.js';
import { sequentialModel } from '../subject/sequential-model.js';
import { finalState } from '../check/state-table.js';
import { isUndefining } from '../verify/counterexample.js';

/** What makes a test right. */
export interface Requirement {
  /** Every execution that is wrong satisfies it, or has no final state. */
  readonly goal?: Expression;
  /** What is wrong with an execution, as a phrase. */
  problemOf(execution: Execution): string | undefined;
  /** Why the requirement itself is in doubt. */
  readonly incomplete: readonly string[];
  /** Every execution meets it. */
  readonly vacuous: boolean;
}

/** The outcome of an `exists` or `~exists` is out of reach, and a `forall` and all assertions hold. */
export function ownRequirement({ program }: Subject): Requirement {
  const outcome = program.condition && outcomeOf(program);
  const asserts = program.threads.some(({ code }) => code.some(({ op }) => op === 'assert'));
  return {
    // A goal would also cut off executions in which one thread misses it and another fails an assertion.
    goal: asserts ? undefined : outcome?.goal,
    problemOf: (execution) =>
      failureOf(execution) ??
      (outcome && reaches(execution, outcome.goal) ? `the outcome ${outcome.text}` : undefined),
    incomplete: [],
    vacuous: !outcome && !asserts,
  };
}

/** `verify` finds nothing wrong with a C or C++ program. */
export const PROGRAM_REQUIREMENT: Requirement = {
  problemOf(execution) {
    const check = execution.remarks.find(isUndefining);
    if (check)
      return check.name === DATA_RACE ? 'a data race' : `undefined behaviour, by the check '${check.name}'`;
    if (isAssumedAway(execution)) return undefined;
    return execution.ending === 'deadlock' ? 'a deadlock' : failureOf(execution);
  },
  incomplete: [],
  vacuous: false,
};

/** Every execution ends as some sequentially consistent one does. */
export function scRequirement(subject: Subject): Requirement {
  const { found, incomplete } = enumerate(subject.program, sequentialModel(subject), subject.bounds, () => {
    const endings = new Set<string | undefined>();
    return { endings, visit: (execution: Execution) => void endings.add(endingOf(execution)) };
  });
  const problemOf = (execution: Execution): string | undefined => {
    const ending = endingOf(execution);
    return found.endings.has(ending) ? undefined : ending;
  };
  return { problemOf, incomplete, vacuous: false };
}

function endingOf(execution: Execution): string | undefined {
  if (execution.ending === 'deadlock') return 'a deadlock';
  if (execution.ending !== 'complete') return failureOf(execution);
  const values = Object.entries(finalState(execution)).map(([name, value]) => `${name}=${String(value)}`);
  return `the state ${values.join(' ')}`;
}

/** It names no line, since repairs move lines. */
function failureOf({ failure }: Execution): string | undefined {
  if (!failure) return undefined;
  const { message } = failure.assertion;
  return `${message === 'assertion failed' ? 'a failed assertion' : `a failure (${message})`} in thread ${failure.thread}`;
}
