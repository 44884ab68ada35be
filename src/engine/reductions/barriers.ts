// The threads of one round of a barrier may arrive in any one order, since each leaves after all have arrived.
import type { Annotation } from '../../program/annotation.js';
import type { Update } from '../../program/instruction.js';
import { includes, type CausalOrder } from '../causal/causal-order.js';
import type { Event, Located, Location } from '../graph/event.js';
import type { Learned } from '../search/learned.js';

/** The claim that an arrival at a barrier cannot fall into one round or another. */
const UNCROWDED = 'barriers are not crowded';

export type Role = 'arrives' | 'departs';

const isArrival = ({ sets }: Annotation): boolean => sets.length > 0 && sets.includes('Arrive');

export class Barriers {
  private isUsed = false;

  constructor(
    private readonly order: CausalOrder,
    private readonly learned: Learned,
  ) {}

  /** Whether a pending read is an arrival or a departure that needs just one source. */
  roleOf({ annotation, location: { order } }: Located, update: Update | undefined): Role | undefined {
    const isAtBarrier = update
      ? isArrival(update.fused ?? update.write)
      : annotation.order !== 'plain' && isArrival(order[order.length - 1].annotation);
    if (!isAtBarrier || !this.learned.assume(UNCROWDED)) return undefined;
    this.isUsed = true;
    return update ? 'arrives' : 'departs';
  }

  /** To be called before the threads that still wait are given the last write, when each departure has ended a round. */
  check(locations: readonly Location[]): void {
    if (!this.isUsed) return;
    for (const { order, reads } of locations) {
      if (!order.some(({ annotation }) => isArrival(annotation))) continue;
      const departures = reads.filter((read) => !order.some(({ partner }) => partner === read));
      for (const { rank } of new Set(departures.map(({ source }) => source!)))
        if (order.slice(rank + 1).some((later) => this.couldPrecede(later, order[rank])))
          this.learned.refute(UNCROWDED);
    }
  }

  /** Whether the write's thread had not heard of the earlier write when it came to the barrier. */
  private couldPrecede(later: Event, earlier: Event): boolean {
    const { thread, index } = later.partner ?? later;
    return (
      thread !== earlier.thread && !includes(this.order.clockAt(this.order.past, thread, index), earlier)
    );
  }
}
