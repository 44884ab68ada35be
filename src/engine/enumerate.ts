import type { Program } from '../program/program.js';
import { errorAt } from '../source/input-error.js';
import type { FittedModel } from './consistency/compiled-model.js';
import type { Execution, Visitor } from './execution.js';
import { Search, type SearchOptions } from './search/search.js';

export interface EnumerateOptions extends Omit<SearchOptions, 'unroll' | 'budget'> {
  /** Without it, the bound on loops rises for as long as the search stays small. */
  readonly unroll?: number;
}

/** Gathers what one search finds. */
export interface Collector {
  /** Returns true to stop the search. */
  visit(execution: Execution): boolean | void;
}

export interface Enumerated<Found> {
  readonly found: Found;
  /** Why executions were left out. */
  readonly incomplete: string[];
  /** A larger `unroll` would search more. */
  readonly cutAtUnroll: boolean;
}

export const FIRST_UNROLL = 2;
const LAST_UNROLL = 64;
/** Steps that a search at a higher bound may take. Steps, not seconds, so that answers repeat. */
const DEEPENING_BUDGET = 300_000;

export const TIMED_OUT = 'the search ran out of time';

/**
 * Shows a collector the executions that a model allows.
 * Each search at a higher bound starts with a new collector, and the last to finish is returned.
 */
export function enumerate<Found extends Collector>(
  program: Program,
  model: FittedModel,
  options: EnumerateOptions,
  newCollector: () => Found,
): Enumerated<Found> {
  let best: Enumerated<Found> | undefined;
  let budget = Infinity;
  for (let unroll = options.unroll ?? FIRST_UNROLL; ; unroll += Math.max(1, unroll >> 1)) {
    const found = newCollector();
    let stopped = false;
    const visit: Visitor = (execution) => (stopped = found.visit(execution) === true);
    const summary = guardingStack(program, () =>
      new Search(program, model, { ...options, unroll, budget }, visit).run(),
    );
    if (summary.exhausted)
      return best ?? { found, incomplete: [...summary.incomplete, TIMED_OUT], cutAtUnroll: false };
    best = { found, incomplete: [...summary.incomplete], cutAtUnroll: summary.cutAtUnroll };
    if (stopped || !summary.cutAtUnroll || options.unroll !== undefined || unroll >= LAST_UNROLL) return best;
    budget = DEEPENING_BUDGET + (budget === Infinity ? 8 * summary.steps : 0);
  }
}

function guardingStack<Result>(program: Program, search: () => Result): Result {
  try {
    return search();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw errorAt(program.source, 0, 'limit', 'an execution of this test is too long to search');
  }
}
