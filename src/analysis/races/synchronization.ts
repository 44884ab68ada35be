import { INITIAL, NO_EVENTS, type Event, type Location } from '../../engine/graph/event.js';
import type { Graph } from '../../engine/graph/graph.js';
import { acquires, releases } from '../../program/annotation.js';
import type { Program } from '../../program/program.js';
import type { RaceRules } from '../../states/race-detector.js';

export type Pair = readonly [Event, Event];

/** Of one thread, in the order in which they were made. */
interface Fences {
  readonly acquiring: readonly Event[];
  readonly releasing: readonly Event[];
}

/** By the id of a write, once it is known: what an acquiring read of it synchronizes with. */
type Releases = (readonly Event[] | undefined)[];

/** Which accesses of a program are atomic, and the `so` edges that they make. */
export class Synchronization {
  /** Assembly has no orders to ask: whatever is atomic synchronizes. */
  private readonly isAssembly: boolean;

  constructor(
    private readonly program: Program,
    /** More locations whose accesses synchronize. */
    private readonly isNamed: RaceRules['isNamed'],
  ) {
    this.isAssembly = !['portable', 'C', 'kernel', 'LLVM'].includes(program.dialect);
  }

  /** For the search over states, which applies the same rules as it goes. */
  get rules(): Omit<RaceRules, 'findsAll'> {
    return { ignoresOrders: this.isAssembly, isNamed: this.isNamed };
  }

  isAtomic({ annotation: { order, sets }, location }: Event): boolean {
    return order !== 'plain' || sets.includes('X') || (!!location && this.isNamed(location));
  }

  /** The `so` edges of an execution, but for some that follow from the others and program order. */
  edges(graph: Graph): Pair[] {
    const edges: Pair[] = [];
    const fences = graph.threads.map(fencesOf);
    const known: Releases = Array<undefined>(graph.size).fill(undefined);
    for (const location of graph.locations) {
      // An object that is made at run time is not among the program's.
      const parties = location.object >= 0 && this.program.objects[location.object].parties;
      if (parties) {
        addEdgesAcrossBarrier(graph, location, parties, edges);
        continue;
      }
      for (const read of location.reads) {
        const acquire = this.acquireOf(read, graph.threads[read.thread], fences[read.thread]);
        if (!acquire) continue;
        for (const release of this.releasesSeenBy(read, fences, known)) {
          // Readers do not exclude each other.
          if (release.thread === read.thread || (has(read, 'ReadLock') && has(release, 'ReadUnlock')))
            continue;
          edges.push([release, acquire]);
        }
      }
      if (this.program.dialect === 'kernel') edges.push(...betweenSpinlocks(location));
    }
    return edges;
  }

  /** The latest releases of the write that a read sees, and of those behind it in a chain of read-modify-writes. */
  private releasesSeenBy(
    { source, location }: Event,
    fences: readonly Fences[],
    known: Releases,
  ): readonly Event[] {
    const chain: Event[] = [];
    let write = source;
    // A model without coherence may let the chain close on itself.
    for (; write && write.thread !== INITIAL && !known[write.id]; write = write.partner?.source)
      if (chain.push(write) > location!.writes.length) break;
    const isCircular = chain.length > location!.writes.length;
    let seen = (write && known[write.id]) ?? NO_EVENTS;
    for (const each of chain.reverse()) {
      const release = this.releaseOf(each, fences[each.thread]);
      if (release) seen = [release, ...seen.filter((earlier) => !supersedes(release, earlier))];
      if (!isCircular) known[each.id] = seen;
    }
    return seen;
  }

  /** The read itself or, as in C11, the first acquire fence after an atomic read. */
  private acquireOf(read: Event, thread: readonly Event[], { acquiring }: Fences): Event | undefined {
    if (isLocking(read)) {
      const next = thread[read.index + (read.pieces.length || 1)];
      return read.writes || next?.partner === read ? read : undefined;
    }
    if (!this.isAtomic(read) || has(read, 'ReadUnlock')) return undefined;
    if (this.alwaysSynchronizes(read) || acquires(read.annotation.order)) return read;
    for (let at = countBefore(acquiring, read); at < acquiring.length; at++)
      if (precedes(read, acquiring[at])) return acquiring[at];
    return undefined;
  }

  private releaseOf(write: Event, { releasing }: Fences): Event | undefined {
    if (!this.isAtomic(write) || isLocking(write)) return undefined;
    if (this.alwaysSynchronizes(write) || releases(write.annotation.order)) return write;
    for (let at = countBefore(releasing, write) - 1; at >= 0; at--)
      if (precedes(releasing[at], write)) return releasing[at];
    return undefined;
  }

  private alwaysSynchronizes({ location }: Event): boolean {
    return this.isAssembly || (!!location && this.isNamed(location));
  }
}

const has = ({ annotation }: Event, set: string): boolean => annotation.sets.includes(set);
const isLocking = (event: Event): boolean => has(event, 'Lock') || has(event, 'ReadLock');

/** Program order, for two events of one thread. */
export const precedes = (a: Event, b: Event): boolean => a.index < b.index && !b.unsequenced.includes(a.id);

/** Whatever would acquire from the earlier release comes after it through the later one. */
const supersedes = (later: Event, earlier: Event): boolean =>
  later === earlier ||
  (later.thread === earlier.thread &&
    precedes(earlier, later) &&
    (!has(later, 'ReadUnlock') || has(earlier, 'ReadUnlock')));

function fencesOf(thread: readonly Event[]): Fences {
  const fences = thread.filter(({ location }) => !location);
  return {
    acquiring: fences.filter(({ annotation }) => acquires(annotation.order)),
    releasing: fences.filter(({ annotation }) => releases(annotation.order)),
  };
}

/** How many of a thread's fences were made before this event of it. */
function countBefore(fences: readonly Event[], { index }: Event): number {
  let [low, high] = [0, fences.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (fences[middle].index < index) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A thread leaves by reading the last arrival of its round. Other rounds are nothing to it. */
function addEdgesAcrossBarrier({ threads }: Graph, location: Location, parties: number, edges: Pair[]): void {
  for (const arrival of location.writes.slice(1)) {
    const departure = lastPollAfter(arrival, threads[arrival.thread]);
    if (!departure) continue;
    let other = departure.source;
    for (let left = parties; left > 0 && other && other.thread !== INITIAL; left--) {
      if (other.thread !== departure.thread) edges.push([other, departure]);
      other = other.partner?.source;
    }
  }
}

/** Where spins are not dropped, a thread may read the barrier several times before it leaves. */
function lastPollAfter(arrival: Event, thread: readonly Event[]): Event | undefined {
  let last: Event | undefined;
  for (let at = arrival.index + 1; at < thread.length; at++) {
    const event = thread[at];
    if (!event.location) continue;
    if (event.location !== arrival.location || has(event, 'Arrive')) break;
    last = event;
  }
  return last;
}

/** The kernel's locks are marks, which its model puts in coherence order. */
function betweenSpinlocks({ order }: Location): Pair[] {
  return order.flatMap((unlock, rank): Pair[] => {
    const lock = order[rank + 1];
    return lock && has(unlock, 'UL') && has(lock, 'LKW') ? [[unlock, lock]] : [];
  });
}
