// Whether some iterations of a loop have left the thread and memory as they found them.
import type { Dependencies, Event, Location } from '../graph/event.js';
import type { Allocation, Stored } from '../memory/allocation.js';
import { ENDED, MADE } from '../memory/memory.js';
import { combined, resolve, type Datum } from '../threads/datum.js';
import type { ThreadRun } from '../threads/thread-run.js';
import type { Visit } from '../threads/visit.js';

/** Whether the live registers and memory have the values that they had at the visit. */
export function isIdleSince(run: ThreadRun, visit: Visit, now: Visit): Datum {
  let idle: Datum = +(visit.threadOperations === now.threadOperations);
  for (let i = 0; i < now.values.length && idle !== 0; i++)
    idle = alsoEqual(idle, now.values[i], visit.values[i]);
  if (idle === 0) return 0;
  const slots = changedSlots(visit, now);
  for (const [before, after] of slots ?? []) idle = alsoEqual(idle, before.value, after.value);
  return slots && idle !== 0 ? alsoWritesNothingNew(run, run.events.slice(visit.events), idle) : 0;
}

function alsoEqual(holds: Datum, a: Datum, b: Datum): Datum {
  if (a === b) return holds;
  if (typeof a !== 'object' && typeof b !== 'object') return 0;
  return combined('both', holds, combined('equal', resolve(a) ?? a, resolve(b) ?? b));
}

/**
 * The slots of private memory that have been stored to, as they were and as they are.
 * Nothing, if objects have come or gone, or slots have changed their shape.
 */
function changedSlots(visit: Visit, now: Visit): [Stored, Stored][] | undefined {
  if (visit.changes === now.changes) return [];
  const oldest = new Map<Allocation, Map<number, Stored | undefined>>();
  for (let change = now.changes; change && change !== visit.changes; change = change.earlier) {
    const { object, offset, before } = change;
    if (offset === MADE && (!object.ended || object.shared)) return undefined;
    if (offset === MADE) oldest.delete(object);
    else if (offset >= 0 || offset === ENDED)
      oldest.set(object, (oldest.get(object) ?? new Map<number, Stored | undefined>()).set(offset, before));
  }
  const slots: [Stored, Stored][] = [];
  for (const [object, befores] of oldest) {
    if (object.ended) return undefined;
    for (const [offset, before] of befores) {
      const after = object.stored[offset];
      if (before?.size !== after?.size || (before?.unwritten === true) !== (after?.unwritten === true))
        return undefined;
      if (before && after) slots.push([before, after]);
    }
  }
  return slots;
}

/** The claim that no other thread's write comes between a store and its repeat. */
export const uninterrupted = ({ span }: Event): string => `uninterrupted ${span.start}`;

function alsoWritesNothingNew({ context }: ThreadRun, events: readonly Event[], idle: Datum): Datum {
  const { graph, facts, learned, settings } = context;
  const held: Location[] = [];
  for (const write of events) {
    const { location, thread, holds, partner, repeats } = write;
    if (!location || !graph.isOrdered(write)) continue;
    if (!write.writes || !settings.spins.dropsWrites) return 0;
    if (holds !== 0 && !settings.spins.dropsLocks) return 0;
    if (holds > 0) held.push(location);
    else if (holds < 0 && held.includes(location)) held.splice(held.indexOf(location), 1);
    // Writing back what was read changes nothing, since no other write can come between.
    else if (partner) idle = alsoEqual(idle, write.value, partner.result);
    else if (!location.owner && facts.every((code, other) => other === thread || !code.mayTouch(location))) {
      // What no other thread touches is as good as a register.
      const writes = location.writes.filter((each) => each.writes);
      idle = alsoEqual(idle, writes.at(-1)!.value, writes.findLast((each) => !events.includes(each))!.value);
    } else {
      // Others cannot tell a store from its repeat.
      idle = repeats ? alsoEqual(idle, write.value, repeats.value) : 0;
      if (idle !== 0 && !learned.assume(uninterrupted(write))) return 0;
    }
    if (idle === 0) return 0;
  }
  return held.length === 0 ? idle : 0;
}

/**
 * Given idle iterations from `start` to `now`, finds some that can be left out with no new dependency
 * and no other reservation coming of it: these, or else earlier ones that took the same path.
 */
export function leavesNoTrace(
  run: ThreadRun,
  start: Visit,
  now: Visit,
): { from: Visit; to: Visit } | undefined {
  const { usesDependencies } = run.context.settings.spins;
  /** No register or private slot has lost a dependency on an event older than this. */
  const keepsDependencies = (limit: number): boolean =>
    !usesDependencies ||
    (start.dependencies.every((before, i) => covers(now.dependencies[i], before, limit)) &&
      changedSlots(start, now)!.every(([before, after]) =>
        covers(after.dependencies, before.dependencies, limit),
      ));
  if (keepsDependencies(Infinity) && keepsReservation(run, start, now)) return { from: start, to: now };
  const [from, to] = [start.idleSince, start];
  if (!from || !isSamePath(from, to, now) || !keepsDependencies(from.graphSize)) return undefined;
  // Without the first of the two, the second inherits the dependencies that the first had.
  const inherits = run.events.slice(from.events, to.events).every((first, i) => {
    const second = run.events.at(to.events + i);
    return (['addr', 'data', 'ctrl'] as const).every(
      (kind) => second && covers(second[kind], first[kind], from.graphSize),
    );
  });
  return inherits || !usesDependencies ? { from, to } : undefined;
}

function covers(after: Dependencies, before: Dependencies, limit: number): boolean {
  return after === before || before.every((id) => (id < 0 ? ~id : id) >= limit || after.includes(id));
}

function keepsReservation({ state, facts }: ThreadRun, start: Visit, now: Visit): boolean {
  return (
    start.reservation === now.reservation ||
    start.reservation.length + now.reservation.length === 0 ||
    !facts.mayUseReservation(state.pc)
  );
}

function isSamePath(first: Visit, second: Visit, third: Visit): boolean {
  let [a, b] = [second.path, third.path];
  while (a && b && a !== first.path && b !== second.path && a.item === b.item)
    [a, b] = [a.earlier, b.earlier];
  return a === first.path && b === second.path;
}
