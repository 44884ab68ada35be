import { differences, lacksStates, type Difference } from './differences.js';
import { OutcomeIndex, testKeyOf } from './outcome-index.js';
import type { Outcome } from './outcome.js';

/** What two files say of one test. A side is absent if that file does not have the test. */
export interface Pair {
  readonly first?: Outcome;
  readonly second?: Outcome;
  readonly differences: readonly Difference[];
  /** No difference shows, but the states that hardware showed could not be held against the model's. */
  readonly undecided?: true;
}

export function pairOutcomes(firsts: readonly Outcome[], seconds: readonly Outcome[]): Pair[] {
  // The side that names models leads, so that a log stands against each model of a result file.
  if (
    firsts.every(({ subject }) => subject === undefined) &&
    seconds.some(({ subject }) => subject !== undefined)
  ) {
    return match(seconds, firsts).map(([second, first]) => pairOf(first, second));
  }
  return match(firsts, seconds).map(([first, second]) => pairOf(first, second));
}

function pairOf(first: Outcome | undefined, second: Outcome | undefined): Pair {
  if (!first || !second) return { first, second, differences: [] };
  const found = differences(first, second);
  return {
    first,
    second,
    differences: found,
    ...(found.length === 0 && lacksStates(first, second) && { undecided: true }),
  };
}

function match(leading: readonly Outcome[], others: readonly Outcome[]): [Outcome?, Outcome?][] {
  const subjects = new Map<string, Set<string | undefined>>();
  for (const outcome of leading) {
    const key = testKeyOf(outcome);
    subjects.set(key, (subjects.get(key) ?? new Set<string | undefined>()).add(outcome.subject));
  }
  const index = new OutcomeIndex(others);
  const pairs = leading.map((one): [Outcome, Outcome?] => [
    one,
    index.find(one, subjects.get(testKeyOf(one))!.size === 1),
  ]);
  return [...pairs, ...index.unused().map((other): [undefined, Outcome] => [undefined, other])];
}
