import { blockingReads } from '../threads/datum.js';
import type { Event, Located, Location } from '../graph/event.js';
import type { FittedModel } from '../consistency/compiled-model.js';
import type { Stall, ThreadState } from '../threads/thread-state.js';
import { isEnabled } from './reductions.js';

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
  events: readonly Event[],
): boolean {
  if (!isEnabled('dead-ends') && stall.candidates) return false;
  if (guarantees.causal) return true;
  if (!guarantees.respectsDependencies) return false;
  // The thread may have guessed its way past a branch on a read that still awaits its write.
  if (stall.ordering.some((id) => id >= 0 && isAwaiting(events[id]))) return true;
  const chain = blockingReads(stall.need);
  const [first] = chain;
  const ordered = state.pending.includes(first as Located)
    ? stall.ownRead?.every((annotation) => guarantees.ordersLaterWrites(annotation))
    : stall.ordering.includes(first.id) || guarantees.ordersLaterWrites(first.annotation);
  return !!ordered && chain.slice(1).every((earlier, i) => flowIsOrdered(earlier, chain[i], guarantees));
}

/**
 * Whether the thread has a read of the location that must see a write not yet made. Under coherence
 * its own later writes there follow that one, so the first of the writes to come is another thread's.
 */
export function awaitsWriteTo({ thread, pending }: ThreadState, location: Location): boolean {
  const awaits = (read: Event): boolean => read.thread === thread && isAwaiting(read);
  return pending.some((read) => read.location === location && awaits(read)) || location.reads.some(awaits);
}

/** It has turned down every write so far. */
const isAwaiting = ({ reads, source, offered, parked, location }: Event): boolean =>
  reads && !source && offered >= location!.writes.length && parked.length === 0;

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
