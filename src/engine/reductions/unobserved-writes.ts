// Where every read of a location happens after or before every write, a read sees only which write is last.
import type { CausalOrder } from '../causal/causal-order.js';
import type { Event, Located, Location } from '../graph/event.js';
import type { Learned } from '../search/learned.js';

/** The claim that this holds of an object. Those made at run time go by the place that makes them. */
const unobserved = ({ object, owner }: Location): string => `unobserved ${object} ${owner?.span.start}`;

const isWrite = ({ writes }: Event): boolean => writes;
/** The end of an object's life must come after every write, as a read must. */
const observes = ({ reads, lifetime }: Event): boolean => reads || lifetime === 'end';

export class UnobservedWrites {
  /** Those on which some order has been left out. */
  private readonly reduced = new Set<Location>();

  constructor(
    private readonly order: CausalOrder,
    private readonly learned: Learned,
  ) {}

  /**
   * The ranks to try, of all that a store may take. Until the write that is to be last, each goes last.
   * The others then go just before that one.
   */
  narrow(write: Located, ranks: number[]): number[] {
    const { location, serial, repeats } = write;
    const { order, writes, reads } = location;
    const hasItsLast = order[order.length - 1] !== writes[serial - 1];
    const mayNarrow =
      reads.length === 0 && !repeats && !observes(write) && ranks.length > (hasItsLast ? 1 : 2);
    if (!mayNarrow || !this.learned.assume(unobserved(location))) return ranks;
    this.reduced.add(location);
    return hasItsLast ? [order.length - 1] : ranks.slice(-2);
  }

  /** To be called for each access, before it joins the order. */
  check(access: Located): void {
    const { order } = this;
    const { location, thread, index } = access;
    if (this.reduced.size === 0 || !this.reduced.has(location)) return;
    const clock = order.clockAt(order.before, thread, index);
    const isObserved =
      (observes(access) && order.findUnordered(access, clock, isWrite, undefined)) ||
      (access.writes && order.findUnordered(access, clock, observes, undefined));
    if (isObserved || access.repeats) this.learned.refute(unobserved(location));
  }
}
