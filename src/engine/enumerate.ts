import type { Program } from '../program/program.js';
import type { FittedModel } from './consistency/compiled-model.js';
import type { Execution } from './execution.js';
import { hasLoops, Searches, type SearchSummary } from './search/searches.js';
import type { SearchOptions } from './search/task.js';

export type EnumerateOptions = SearchOptions;

/** Gathers what one search finds. */
export interface Collector {
  /** Returns true to stop the search. */
  visit(execution: Execution): boolean | void;
}

export interface Enumerated<Found> {
  readonly found: Found;
  /** Why executions were left out. */
  readonly incomplete: string[];
  /** What the search assumed of the program, which a reader should know. */
  readonly notes: string[];
  /** A larger `unroll` would search more. */
  readonly cutAtUnroll: boolean;
  /** It is the whole search. One that was asked for a `part` is whole if the parts could not agree on their shares. */
  readonly isWhole: boolean;
}

export const FIRST_UNROLL = 2;
/** The bound rises by half each time. */
const LAST_UNROLL = 63;
/** Steps that a search at a higher bound may take. Steps, not seconds, so that answers repeat. */
const DEEPENING_BUDGET = 300_000;
/** Steps in which each part learns the same facts about a program, before the parts go their own ways. */
const WARM_UP = { litmus: 256, program: 50_000 };

export const TIMED_OUT = 'the search ran out of time';
export const INTERRUPTED = 'the search was interrupted';

const NOTHING = (): Collector => ({ visit: () => false });

/**
 * Shows a collector the executions that a model allows. It may take several searches to learn the program
 * and to find a bound for its loops. Each starts with a new collector, and the one that counts is returned.
 */
export function enumerate<Found extends Collector>(
  program: Program,
  model: FittedModel,
  options: EnumerateOptions,
  newCollector: () => Found,
): Enumerated<Found> {
  const searches = new Searches(program, model, options);
  const choosesBound = options.unroll === undefined && hasLoops(program);
  // Where the search guesses values, a low bound spares it long runs of guesses that all turn out wrong.
  const bounds = !choosesBound
    ? [options.unroll]
    : searches.guesses
      ? [FIRST_UNROLL, undefined]
      : [undefined];
  const resultOf = (
    { found, omissions, exhausted }: SearchSummary<Found>,
    isWhole = true,
  ): Enumerated<Found> => {
    // With no bound given, a higher one might have been tried, so a loop is not to blame.
    const blamesLoops = !choosesBound || !exhausted;
    const incomplete = [...omissions.causes].filter((cause) => blamesLoops || !omissions.loops.has(cause));
    if (exhausted) incomplete.push(exhausted === 'interrupt' ? INTERRUPTED : TIMED_OUT);
    return {
      found,
      incomplete,
      notes: searches.notes,
      cutAtUnroll: blamesLoops && omissions.loops.size > 0,
      isWhole,
    };
  };
  const isFinal = ({ stopped, exhausted, omissions }: SearchSummary<Collector>): boolean =>
    stopped || !!exhausted || !choosesBound || !omissions.anyCut;

  const { part } = options;
  if (part && part.count > 1) {
    const budget =
      part.warmUp ?? (program.procedures || !searches.guesses ? WARM_UP.program : WARM_UP.litmus);
    while (
      bounds.length > 0 &&
      !isFinal(searches.run({ unroll: bounds[0], budget, stopsAtCut: choosesBound }, NOTHING))
    )
      bounds.shift();
    if (bounds.length > 0) {
      const summary = searches.runOnce({ unroll: bounds[0], part, stopsAtCut: choosesBound }, newCollector);
      if (!summary.stale && isFinal(summary)) return resultOf(summary, false);
    }
  }
  for (const unroll of bounds) {
    const summary = searches.run({ unroll, stopsAtCut: choosesBound }, newCollector);
    if (isFinal(summary)) return resultOf(summary);
  }
  // One step of a model that makes choices of its own can take any time, so no budget would hold.
  if (!model.specialization.exact) return resultOf(searches.run({ unroll: FIRST_UNROLL }, newCollector));
  return resultOf(deepen(searches, newCollector));
}

/** For a loop that may never end: the bound rises for as long as the search stays small. */
function deepen<Found extends Collector>(
  searches: Searches,
  newCollector: () => Found,
): SearchSummary<Found> {
  let best = searches.run({ unroll: FIRST_UNROLL }, newCollector);
  let budget = DEEPENING_BUDGET + 8 * best.steps;
  for (let unroll = FIRST_UNROLL; unroll < LAST_UNROLL; budget = DEEPENING_BUDGET) {
    if (best.stopped || best.exhausted || best.omissions.loops.size === 0) break;
    unroll += unroll >> 1;
    const next = searches.run({ unroll, budget }, newCollector);
    if (next.exhausted) return next.exhausted === 'steps' ? best : { ...best, exhausted: next.exhausted };
    best = next;
  }
  return best;
}
