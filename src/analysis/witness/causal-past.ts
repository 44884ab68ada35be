import { resolve } from '../../engine/threads/datum.js';
import { INITIAL, type Event } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import type { Graph } from '../../engine/graph/graph.js';
import type { Assertion } from '../../engine/threads/thread-state.js';

/** The events given, and all that lead to them by `po` and `rf`. A read-modify-write stays whole. */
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
    if (next?.partner === event && !next.exclusive) past.add(next);
  }
  return past;
}

export interface FailedAssertion {
  readonly thread: number;
  readonly assertion: Assertion;
}

/** The first assertion of each thread that is false. */
export function failedAssertions({ threads }: Execution): FailedAssertion[] {
  return threads.flatMap(({ thread, assertions, halt }) => {
    const assertion =
      assertions.find(({ condition }) => resolve(condition) === 0) ??
      (halt.kind === 'failed' ? halt.assertion : undefined);
    return assertion ? [{ thread, assertion }] : [];
  });
}

/**
 * Whether some of these events come after a false assertion. The search runs on without waiting for
 * an assertion's value, but the thread has really stopped there.
 */
export function passesFailure(events: Iterable<Event>, failures: readonly FailedAssertion[]): boolean {
  return [...events].some((event) =>
    failures.some(({ thread, assertion }) => event.thread === thread && event.index >= assertion.events),
  );
}
