import { isEnabled } from '../../engine/reductions/reductions.js';
import type { Program } from '../../program/program.js';
import { Interleaver, type Step } from '../../states/interleaver.js';
import { Liveness } from '../../states/liveness.js';
import { Abandoned } from '../../states/state-layout.js';
import { StateSearch } from '../../states/state-search.js';
import type { RaceTable } from '../races/race-table.js';
import { racingPairs } from '../races/racing-pairs.js';
import type { Synchronization } from '../races/synchronization.js';
import { completes, type Resumable } from './method.js';
import { Replay } from './replay.js';

export const HAS_RACE = 'the program has a race, so SC does not decide it';

export interface RacesByStates {
  readonly statesSearched: number;
  /** How some executions end, other than with every thread finished. */
  readonly endings: readonly ('failed' | 'deadlock')[];
}

/** Adds every race under SC to the table. */
export function* racesByStates(
  written: Program,
  underScOnly: boolean,
  synchronization: Synchronization,
  table: RaceTable,
): Resumable<RacesByStates> {
  const program = { ...written, observables: [], condition: undefined };
  const searchFor = (findsAll: boolean): StateSearch =>
    new StateSearch(program, {
      races: { ...synchronization.rules, findsAll },
      mergesRegular: !findsAll && isEnabled('merged-accesses'),
      counters: isEnabled('counters') ? 'compared' : undefined,
    });
  let search = searchFor(false);
  let fails = false;
  const state = (): boolean => {
    fails ||= search.interleaver.hasFailed();
    return false;
  };

  if (!(yield* completes(search, { state, race: () => true }))) {
    if (!underScOnly) throw new Abandoned(HAS_RACE);
    search = searchFor(true);
    const known = new Set<string>();
    const race = (key: string, from: number, step: Step): boolean => {
      if (known.has(key)) return false;
      known.add(key);
      const replay = new Replay(new Interleaver(program, search.options));
      replay.run([...search.graph.pathTo(from), step]);
      const pairs = racingPairs(replay.graph, synchronization);
      if (pairs.length === 0) throw new Error('the search over states found a race that its execution lacks');
      const execution = replay.execution();
      for (const pair of pairs) table.add(execution, pair);
      return false;
    };
    yield* completes(search, { state, race });
  }
  const deadlocks = new Liveness(search).deadlock() !== undefined;
  return {
    statesSearched: search.graph.size,
    endings: [...(fails ? (['failed'] as const) : []), ...(deadlocks ? (['deadlock'] as const) : [])],
  };
}
