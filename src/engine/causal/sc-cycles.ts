// Whether a new access would close a cycle of `po`, `rf`, `co` and `fr`, and so make the graph other than SC.
import type { Event, Located } from '../graph/event.js';
import type { Graph } from '../graph/graph.js';
import type { CausalOrder } from './causal-order.js';

/** Along `rf`, `co` and `fr`, an access reaches just those of its location that have a higher position. */
const positionOf = ({ writes, rank, source }: Event): number => (writes ? 2 * rank : 2 * source!.rank + 1);

export class ScCycles {
  /** For each thread, the first of its events that has been reached, and the first that has been followed. */
  private readonly reached: number[] = [];
  private readonly followed: number[] = [];
  private thread = 0;
  private onlySequential = false;

  constructor(
    private readonly graph: Graph,
    private readonly order: CausalOrder,
  ) {}

  /**
   * The highest rank above `floor` whose write has a path to the thread of a new access, or else `floor`.
   * The access closes a cycle if it comes before that write. Paths may be kept to sequential events.
   */
  floor({ location, thread }: Located, floor: number, onlySequential: boolean): number {
    const { threads } = this.graph;
    this.thread = thread;
    this.onlySequential = onlySequential;
    this.reached.length = threads.length;
    for (let other = 0; other < threads.length; other++)
      this.reached[other] = this.followed[other] = threads[other].length;
    for (let rank = location.order.length - 1; rank > floor; rank--) {
      const write = location.order[rank];
      if (this.counts(write) && this.leadsBack(write)) return rank;
    }
    return floor;
  }

  private counts({ id }: Event): boolean {
    return !this.onlySequential || this.order.kinds[id].sequential;
  }

  private leadsBack(write: Event): boolean {
    const { reached, followed } = this;
    if (this.reach(write)) return true;
    for (let thread = 0; thread < reached.length;) {
      if (followed[thread] === reached[thread]) thread++;
      else {
        const events = this.graph.threads[thread];
        while (followed[thread] > reached[thread]) if (this.follow(events[--followed[thread]])) return true;
        thread = 0;
      }
    }
    return false;
  }

  /** Each of these two says whether it has come to the thread of the new access. */
  private reach({ thread, index }: Event): boolean {
    if (index < this.reached[thread]) this.reached[thread] = index;
    return thread === this.thread;
  }

  private follow(event: Event): boolean {
    if (!event.location || !this.counts(event)) return false;
    const position = positionOf(event);
    for (const latest of event.location.latest) {
      if (latest.thread === event.thread) continue;
      let access: Event | undefined = latest;
      for (; access && positionOf(access) > position; access = this.order.previous[access.id]) {
        // The path to a read goes through its source.
        if (this.counts(access) && (access.writes || this.counts(access.source!)) && this.reach(access))
          return true;
      }
    }
    return false;
  }
}
