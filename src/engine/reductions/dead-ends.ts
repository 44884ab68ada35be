import { blockingReads } from '../threads/datum.js';
import type { Event, Location } from '../graph/event.js';
import type { FittedModel } from '../consistency/compiled-model.js';
import type { Stall, ThreadState } from '../threads/thread-state.js';

/**
 * Whether the model orders the read that blocks this stall before every later write of the thread.
 *
 * Suppose that every unfinished thread is stalled on a read that awaits a write not yet made. Each
 * such write comes after some stall, so if this holds for all stalls, any completion has a cycle
 * that the model forbids, and the search can turn back. Otherwise it must guess a value and go on.
 */
export function holdsBackLaterWrites(
  state: ThreadState,
  stall: Stall,
  guarantees: FittedModel['guarantees'],
): boolean {
  if (guarantees.causal) return true;
  if (!guarantees.respectsDependencies) return false;
  const chain = blockingReads(stall.need);
  const [first] = chain;
  const ordered =
    first === state.pending
      ? stall.ownRead?.every((annotation) => guarantees.ordersLaterWrites(annotation))
      : stall.ordering.includes(first.id) || guarantees.ordersLaterWrites(first.annotation);
  return !!ordered && chain.slice(1).every((earlier, i) => flowIsOrdered(earlier, chain[i], guarantees));
}

/**
 * Whether the thread has a read of the location that must see a write not yet made. Under coherence
 * its own later writes there follow that one, so the first of the writes to come is another thread's.
 */
export function awaitsWriteTo({ thread, pending }: ThreadState, location: Location): boolean {
  const awaits = (read: Event): boolean =>
    read.thread === thread &&
    !read.source &&
    read.offered >= location.writes.length &&
    read.parked.length === 0;
  return (pending?.location === location && awaits(pending)) || location.reads.some(awaits);
}

/** `later` reads from a write whose value comes from `earlier`. */
function flowIsOrdered(earlier: Event, later: Event, guarantees: FittedModel['guarantees']): boolean {
  const write = later.source;
  if (!write) return false;
  if (write !== earlier && write.data.includes(earlier.id)) return true;
  return (
    write.thread !== later.thread &&
    write.partner === earlier &&
    (write === earlier || (!write.exclusive && guarantees.ordersUpdateHalves))
  );
}
