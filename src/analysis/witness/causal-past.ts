import { INITIAL, type Event } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import type { Graph } from '../../engine/graph/graph.js';
import type { Assertion } from '../../engine/threads/thread-state.js';

/** The events given, and all that lead to them by `po` and `rf`. Accesses and read-modify-writes stay whole. */
export function causalPast({ threads }: Graph, events: readonly Event[]): Set<Event> {
  const past = new Set(events);
  for (const event of past) {
    if (event.source) past.add(event.source);
    if (event.thread === INITIAL) continue;
    // A kernel lock reads from nothing, but follows the last unlock all the same.
    if (event.location && !event.writes && event.rank > 0) past.add(event.location.order[event.rank - 1]);
    const thread = threads[event.thread];
    if (event.index > 0) past.add(thread[event.index - 1]);
    const next = thread[event.index + 1];
    if ((next?.partner === event || event.pieces.includes(next?.partner as Event)) && !next.exclusive)
      past.add(next);
    for (const piece of event.pieces) past.add(piece);
  }
  return past;
}

export interface FailedAssertion {
  readonly thread: number;
  readonly assertion: Assertion;
}

/** Each thread's failure. */
export function failedAssertions({ threads, failure }: Execution): FailedAssertion[] {
  return threads.flatMap(({ thread, halt }) => {
    if (failure?.thread === thread) return [failure];
    return halt.kind === 'failed' ? [{ thread, assertion: halt.assertion }] : [];
  });
}

/** Whether some of these events come after a failure. A thread runs on past an error that only `rf` and `co` show. */
export function passesFailure(events: Iterable<Event>, failures: readonly FailedAssertion[]): boolean {
  return [...events].some((event) =>
    failures.some(({ thread, assertion }) => event.thread === thread && event.index >= assertion.events),
  );
}
