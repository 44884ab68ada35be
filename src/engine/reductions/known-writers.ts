import type { Event, Located, Location } from '../graph/event.js';
import { threadBit, type ThreadState } from '../threads/thread-state.js';

interface Writers {
  /** For each thread, and each of its writes to the address in turn, the threads that it had always joined by then. */
  readonly joinedBefore: (number[] | undefined)[];
  /** Some read has been told that no write is to come. */
  reliedOn: boolean;
}

/**
 * Which threads of a compiled program write which addresses. The code does not show that, since pointers
 * can lead anywhere, so it is gathered from the executions.
 */
export class KnownWriters {
  private readonly byAddress = new Map<number, Writers>();

  constructor(private readonly changed: (wasReliedOn: boolean) => void) {}

  /** The write is in the graph. */
  note({ location, thread }: Located, { joined }: ThreadState): void {
    const writers = this.writersOf(location);
    const masks = (writers.joinedBefore[thread] ??= []);
    const turn = countBy(location.writes, thread) - 1;
    const mask = (masks[turn] ?? -1) & joined;
    if (mask === masks[turn]) return;
    masks[turn] = mask;
    this.changed(writers.reliedOn);
  }

  /** Whether a thread that `mayGoOn` is known to make a further write there, before it has joined the reader. */
  mayWriteLater({ location, thread: reader }: Located, mayGoOn: (thread: number) => boolean): boolean {
    const writers = this.writersOf(location);
    const later = writers.joinedBefore.some(
      (masks, thread) =>
        !!masks &&
        mayGoOn(thread) &&
        masks.slice(countBy(location.writes, thread)).some((joined) => !(joined & threadBit(reader))),
    );
    writers.reliedOn ||= !later;
    return later;
  }

  private writersOf({ owner, offset }: Location): Writers {
    const address = (owner?.address ?? 0) + offset;
    let writers = this.byAddress.get(address);
    if (!writers) this.byAddress.set(address, (writers = { joinedBefore: [], reliedOn: false }));
    return writers;
  }
}

function countBy(writes: readonly Event[], thread: number): number {
  let count = 0;
  for (const write of writes) if (write.thread === thread) count++;
  return count;
}
