import { INITIAL, type Event, type Location } from '../../engine/graph/event.js';
import type { Graph } from '../../engine/graph/graph.js';
import { acquires, releases } from '../../program/annotation.js';
import type { Program } from '../../program/program.js';

export type Pair = readonly [Event, Event];

/** Which accesses of a program are atomic, and the `so` edges that they make. */
export class Synchronization {
  /** Assembly has no orders to ask: whatever is atomic synchronizes. */
  private readonly isAssembly: boolean;

  constructor(
    private readonly program: Program,
    /** More locations whose accesses synchronize. */
    private readonly isNamed: (location: Location) => boolean,
  ) {
    this.isAssembly = !['portable', 'C', 'kernel', 'LLVM'].includes(program.dialect);
  }

  isAtomic({ annotation: { order, sets }, location }: Event): boolean {
    return order !== 'plain' || sets.includes('X') || (!!location && this.isNamed(location));
  }

  /** The `so` edges of an execution. */
  edges(graph: Graph): Pair[] {
    const edges: Pair[] = [];
    for (const location of graph.locations) {
      if (this.program.objects[location.object]?.kind === 'barrier')
        edges.push(...acrossBarrier(graph, location));
      else for (const read of location.reads) this.addEdgesInto(graph, read, edges);
      if (this.program.dialect === 'kernel') edges.push(...betweenSpinlocks(location));
    }
    return edges;
  }

  private addEdgesInto(graph: Graph, read: Event, edges: Pair[]): void {
    const acquire = this.acquireOf(graph, read);
    if (!acquire) return;
    // Readers do not exclude each other.
    const isReader = has(read, 'ReadLock');
    for (const write of releaseSequenceInto(read)) {
      const release = isReader && has(write, 'ReadUnlock') ? undefined : this.releaseOf(graph, write);
      if (release && release.thread !== read.thread) edges.push([release, acquire]);
    }
  }

  /** The read itself or, as in C11, the first acquire fence after an atomic read. */
  private acquireOf(graph: Graph, read: Event): Event | undefined {
    const thread = graph.threads[read.thread];
    if (isLocking(read)) return read.writes || thread[read.index + 1]?.partner === read ? read : undefined;
    if (!this.isAtomic(read) || has(read, 'ReadUnlock')) return undefined;
    if (this.alwaysSynchronizes(read) || acquires(read.annotation.order)) return read;
    return thread.find(
      (fence) => isFence(fence) && acquires(fence.annotation.order) && precedes(read, fence),
    );
  }

  private releaseOf(graph: Graph, write: Event): Event | undefined {
    if (!this.isAtomic(write) || isLocking(write)) return undefined;
    if (this.alwaysSynchronizes(write) || releases(write.annotation.order)) return write;
    return graph.threads[write.thread].findLast(
      (fence) => isFence(fence) && releases(fence.annotation.order) && precedes(fence, write),
    );
  }

  private alwaysSynchronizes({ location }: Event): boolean {
    return this.isAssembly || (!!location && this.isNamed(location));
  }
}

const has = ({ annotation }: Event, set: string): boolean => annotation.sets.includes(set);
const isLocking = (event: Event): boolean => has(event, 'Lock') || has(event, 'ReadLock');
const isFence = ({ location }: Event): boolean => !location;

/** Program order, for two events of one thread. */
export const precedes = (a: Event, b: Event): boolean => a.index < b.index && !b.unsequenced.includes(a.id);

/** The write that a read sees, and those that it sees through a chain of read-modify-writes. */
function releaseSequenceInto(read: Event): Event[] {
  const writes: Event[] = [];
  // A model without coherence may let the chain close on itself.
  for (let write = read.source; write && write.thread !== INITIAL && !writes.includes(write);) {
    writes.push(write);
    write = write.partner?.source;
  }
  return writes;
}

/** The threads of one round leave by reading the same arrival, the last. Other rounds are nothing to them. */
function acrossBarrier({ threads }: Graph, location: Location): Pair[] {
  const waits = location.writes.slice(1).flatMap((arrival) => {
    const departure = threads[arrival.thread].find((e) => e.location === location && e.index > arrival.index);
    return departure ? [{ arrival, departure }] : [];
  });
  return waits.flatMap(({ arrival, departure: own }) =>
    waits
      .filter(({ departure }) => departure !== own && departure.source === own.source)
      .map(({ departure }): Pair => [arrival, departure]),
  );
}

/** The kernel's locks are marks, which its model puts in coherence order. */
function betweenSpinlocks({ order }: Location): Pair[] {
  return order.flatMap((unlock, rank): Pair[] => {
    const lock = order[rank + 1];
    return lock && has(unlock, 'UL') && has(lock, 'LKW') ? [[unlock, lock]] : [];
  });
}
