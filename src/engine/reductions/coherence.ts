import type { Event, Located } from '../graph/event.js';
import type { Guarantees } from '../consistency/guarantees.js';

/** What a model guarantees of one location. Every choice that these rules leave out, it would reject. */
export type LocationRules = Pick<Guarantees, 'coherent' | 'atomic'>;

/** A read that is not in the graph yet comes after all events of its thread. */
const isBefore = (a: Event, b: Event): boolean =>
  b.id < 0 || (a.index < b.index && !b.unsequenced.includes(a.id));

/** The highest rank that the event's thread has written or read before it. */
function floorOf(event: Located): number {
  let floor = 0;
  for (const write of event.location.order) {
    if (write.thread === event.thread && write.writes && isBefore(write, event)) floor = write.rank;
  }
  for (const read of event.location.reads) {
    if (read.thread === event.thread && read.source && isBefore(read, event))
      floor = Math.max(floor, read.source.rank);
  }
  return floor;
}

/** The writes that a read may take its value from. All writes of its location must be placed. */
export function sourcesFor(read: Located, { coherent, atomic }: LocationRules): Event[] {
  const { order, reads, writes } = read.location;
  let lowest = coherent ? floorOf(read) : 0;
  let highest = order.length - 1;
  if (coherent && read.id >= 0) {
    for (const write of order) {
      if (write.thread !== read.thread || !write.writes || write.index < read.index) continue;
      highest = Math.min(highest, write.rank - 1);
      if (!atomic || write.partner !== read) continue;
      for (let rank = write.rank - 1; rank > lowest; rank--)
        if (order[rank].thread !== read.thread && order[rank].writes) lowest = rank;
    }
    for (const later of reads) {
      if (later.thread === read.thread && later.source && isBefore(read, later))
        highest = Math.min(highest, later.source.rank);
    }
  }
  const sources: Event[] = [];
  for (const write of read.parked) if (write.rank >= lowest && write.rank <= highest) sources.push(write);
  for (let i = read.offered; i < writes.length; i++) {
    const write = writes[i];
    if (write.writes && write !== read && write.rank >= lowest && write.rank <= highest) sources.push(write);
  }
  return sources;
}

/** The ranks at which a write may join the coherence order. Its thread's earlier writes are in it. */
export function ranksFor(write: Located, { coherent, atomic }: LocationRules): number[] {
  const { order } = write.location;
  const ranks: number[] = [];
  const checked = coherent && write.writes;
  const source = write.partner?.source;
  const floor = checked ? Math.max(floorOf(write), source?.rank ?? 0) : 0;
  for (let rank = floor + 1; rank <= order.length; rank++) {
    const previous = order[rank - 1];
    if (
      checked &&
      atomic &&
      source &&
      previous.rank > source.rank &&
      previous.thread !== write.thread &&
      previous.writes
    )
      break;
    if (!checked || !atomic || !splitsUpdate(order[rank], write)) ranks.push(rank);
  }
  return ranks;
}

/** Whether a write placed just before `next` would come between the halves of another thread's update. */
function splitsUpdate(next: Event | undefined, write: Event): boolean {
  return next?.partner?.source !== undefined && next.thread !== write.thread;
}
