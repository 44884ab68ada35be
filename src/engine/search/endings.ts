// How an execution ends, once no thread can go on.
import type { Execution } from '../execution.js';
import type { Graph } from '../graph/graph.js';
import { isUnwritten } from '../memory/memory-errors.js';
import { uninterrupted } from '../reductions/idle-iterations.js';
import type { ThreadState } from '../threads/thread-state.js';
import type { Learned } from './learned.js';

/** A failed assertion, or an error in the use of memory that a thread has found by itself. */
export function failureOf(threads: readonly ThreadState[]): Execution['failure'] {
  for (const { thread, halt, history } of threads) {
    for (const { read, assertion } of history.copiesUsed) if (isUnwritten(read)) return { thread, assertion };
    if (halt.kind === 'failed') return { thread, assertion: halt.assertion };
  }
  return undefined;
}

/** For an execution with no failure. It throws if a thread has done what has no meaning. */
export function endingOf(threads: readonly ThreadState[]): Execution['ending'] {
  let ending: Execution['ending'] = 'complete';
  for (const { halt } of threads) {
    if (halt.kind === 'fault') throw halt.error();
    if (halt.kind === 'cut') ending = 'cut';
    else if (halt.kind !== 'finished' && ending === 'complete') ending = 'deadlock';
  }
  return ending;
}

/** A thread was cut within a try at an atomic block, whose events may yet turn out not to count. */
export const isCutTentatively = ({ halt, tentative }: ThreadState): boolean =>
  halt.kind === 'cut' && tentative !== 'off';

/**
 * A store that repeats the one before it was taken to have no effect. That is wrong if another thread's
 * write can come after the first of the two, since the second would undo it.
 */
export function refuteRepeats({ repeatedStores }: Graph, learned: Learned): void {
  for (const store of repeatedStores) {
    const { order } = store.location!;
    let rank = store.repeats!.rank;
    while (rank < store.rank && order[rank].thread === store.thread) rank++;
    if (rank < store.rank) learned.refute(uninterrupted(store));
  }
}
