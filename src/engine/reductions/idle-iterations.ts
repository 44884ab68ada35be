// Whether some iterations of a loop have left the thread and memory as they found them.
import type { Dependencies, Event, Located, Location } from '../graph/event.js';
import type { Allocation, Stored } from '../memory/allocation.js';
import { ENDED, MADE } from '../memory/memory.js';
import { SECOND_THREAD } from '../search/learned.js';
import { combined, resolve, type Datum } from '../threads/datum.js';
import type { RunContext } from '../threads/run-context.js';
import type { ThreadRun } from '../threads/thread-run.js';
import type { Visit } from '../threads/visit.js';

const DEPENDENCY_KINDS = ['addr', 'data', 'ctrl'] as const;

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
  const { graph, learned, settings } = context;
  const held: Location[] = [];
  for (const write of events) {
    const { location, holds, partner, repeats } = write;
    if (!location || !graph.isOrdered(write)) continue;
    if (!write.writes || !settings.spins.dropsWrites) return 0;
    if (holds !== 0 && !settings.spins.dropsLocks) return 0;
    if (holds > 0) held.push(location);
    else if (holds < 0 && held.includes(location)) held.splice(held.indexOf(location), 1);
    // Writing back what was read changes nothing, since no other write can come between.
    else if (partner) idle = alsoEqual(idle, write.value, partner.result);
    else if (isTouchedByOneThread(context, write as Located)) {
      // What no other thread touches is as good as a register.
      const writes = location.writes.filter((each) => each.writes);
      const [before, after] = [writes.findLast((each) => !events.includes(each))!, writes.at(-1)!];
      idle = standsFor(context, before, after) ? alsoEqual(idle, after.value, before.value) : 0;
    } else {
      // Others cannot tell a store from its repeat.
      idle = repeats && standsFor(context, repeats, write) ? alsoEqual(idle, write.value, repeats.value) : 0;
      if (idle !== 0 && !learned.assume(uninterrupted(write))) return 0;
    }
    if (idle === 0) return 0;
  }
  return held.length === 0 ? idle : 0;
}

/** In a compiled program the search assumes so, and leaves aside what `main` does while no other thread runs. */
function isTouchedByOneThread(
  { facts, learned, settings }: RunContext,
  { location, thread }: Located,
): boolean {
  const { owner, cell } = location;
  if (!owner) return facts.every((code, other) => other === thread || !code.mayTouch(location));
  return !!cell && settings.spins.ordersSpawns && learned.assumeAbsent(cell, SECOND_THREAD);
}

/**
 * A later read of the thread inherits the order of the write that it sees. So an earlier write can stand for a
 * later one only if it is ordered no more strongly. Two runs of one read instruction count as the same.
 */
function standsFor({ graph, settings }: RunContext, earlier: Event, later: Event): boolean {
  if (earlier.partner || earlier.lifetime || earlier.unwritten) return false;
  if (!settings.spins.usesDependencies || earlier.thread !== later.thread) return true;
  const instructionOf = (id: number): number =>
    id < 0 ? ~graph.events[~id].span.start : graph.events[id].span.start;
  return DEPENDENCY_KINDS.every((kind) =>
    earlier[kind].every(
      (id) =>
        later[kind].includes(id) ||
        (earlier.span.start === later.span.start &&
          later[kind].some((other) => instructionOf(other) === instructionOf(id))),
    ),
  );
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
    return DEPENDENCY_KINDS.every((kind) => second && covers(second[kind], first[kind], from.graphSize));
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
