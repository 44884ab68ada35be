/** The shortcuts of the search. docs/engine.md has the argument for each, under the same name. */
export const REDUCTIONS = [
  'coherence',
  'early-pruning',
  'lookahead',
  'goal-pruning',
  'dead-ends',
  'value-domains',
  'known-writers',
  'spin-loops',
  'deferred-spins',
  'deferred-assertions',
  'unobserved-writes',
  'causal-search',
  'lazy-postponing',
  'vector-clocks',
  'sc-cycles',
  'symmetry',
  'barriers',
  'private-memory',
  // docs/states.md has the arguments for these.
  'states',
  'enumeration-first',
  'drf-theorem',
  'merged-accesses',
  'counters',
] as const;

export type Reduction = (typeof REDUCTIONS)[number];

let disabled: readonly Reduction[] = [];

export const isEnabled = (reduction: Reduction): boolean => !disabled.includes(reduction);

/** For tests and the benchmark, which compare a search with a reduction against one without it. */
export function withoutReductions<Result>(reductions: readonly Reduction[], run: () => Result): Result {
  const before = disabled;
  disabled = [...before, ...reductions];
  try {
    return run();
  } finally {
    disabled = before;
  }
}
