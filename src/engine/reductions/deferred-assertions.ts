// A thread need not wait for the value of an assertion that always holds. If one turns out false, the search
// starts again, and the thread waits there, since nothing after a failure may take part in it.
import type { Span } from '../../source/source.js';
import { isExtensible } from '../consistency/compiled-model.js';
import type { Learned } from '../search/learned.js';
import type { Task } from '../search/task.js';
import { combined, resolve, type Datum } from '../threads/datum.js';
import type { ThreadRun } from '../threads/thread-run.js';
import type { ThreadState } from '../threads/thread-state.js';
import { isEnabled } from './reductions.js';

const holdsAlways = ({ start }: Span): string => `assertion ${start}`;

/** Whether an execution that fails is sure to have a longer one that the search visits. */
export function mayDeferAssertions({ program, model, options }: Task): boolean {
  const has = (op: string): boolean =>
    program.threads.some(({ code }) => code.some((each) => each.op === op));
  const isFiltered = !!program.filter || !!options.goal || !!options.skipFaults;
  return (
    isEnabled('deferred-assertions') && !isFiltered && has('assert') && !has('assume') && isExtensible(model)
  );
}

/** Says whether the thread may go on without the value of the condition. */
export function deferAssertion({ context, state, span, events }: ThreadRun, condition: Datum): boolean {
  if (!context.settings.defersAssertions || resolve(condition) !== undefined) return false;
  if (!context.learned.assume(holdsAlways(span))) return false;
  const assertion = { holds: combined('notEqual', condition, 0), span, events: events.length };
  state.note({ deferredAssertions: [...state.history.deferredAssertions, assertion] });
  return true;
}

export function refuteFalseAssertions(threads: readonly ThreadState[], learned: Learned): void {
  for (const { history } of threads)
    for (const { holds, span } of history.deferredAssertions)
      if (resolve(holds) !== 1) learned.refute(holdsAlways(span));
}

/** A spin may be left out, and its assertions with it. */
export function refuteAssertionsSince({ state, context }: ThreadRun, first: number): void {
  for (const { span, events } of state.history.deferredAssertions)
    if (events >= first) context.learned.refute(holdsAlways(span));
}
