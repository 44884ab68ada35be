import { closure, hasBit, setBit, wordsFor } from '../../engine/relations/bit-matrix.js';
import { INITIAL, type Event } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import type { Graph } from '../../engine/graph/graph.js';
import { precedes, type Pair, type Synchronization } from './synchronization.js';

/** Reused, so that an execution costs no allocation here. */
let matrix = new Int32Array(0);

/** The conflicts of an execution that no path of `po` and `so` orders. */
export function racingPairs(graph: Graph, synchronization: Synchronization): Pair[] {
  const pairs = conflicts(graph, synchronization);
  if (pairs.length === 0) return pairs;
  const isOrdered = orderedBy(graph, synchronization.edges(graph));
  return pairs.filter(([a, b]) => !isOrdered(a, b) && !isOrdered(b, a));
}

function conflicts({ locations }: Graph, synchronization: Synchronization): Pair[] {
  const pairs: Pair[] = [];
  for (const { reads, writes } of locations) {
    for (const write of writes) {
      if (write.thread === INITIAL || !write.writes) continue;
      const isAtomic = synchronization.isAtomic(write);
      const consider = (other: Event): void => {
        if (other.thread === write.thread || (isAtomic && synchronization.isAtomic(other))) return;
        pairs.push([write, other]);
      };
      for (const other of writes) if (other.writes && other.id > write.id) consider(other);
      for (const other of reads) if (!other.writes) consider(other);
    }
  }
  return pairs;
}

/** Happens-before: the closure of program order and these edges. Valid until the next call. */
function orderedBy({ size, threads }: Graph, edges: readonly Pair[]): (a: Event, b: Event) => boolean {
  const width = wordsFor(size);
  const closed = size * width;
  if (matrix.length < 2 * (closed + width)) matrix = new Int32Array(4 * (closed + width));
  matrix.fill(0, 0, closed);
  for (const [from, to] of edges) setBit(matrix, from.id * width, to.id);
  for (const thread of threads) {
    for (const to of thread) {
      for (let index = to.index - 1; index >= 0; index--) {
        const from = thread[index];
        if (!precedes(from, to)) continue;
        setBit(matrix, from.id * width, to.id);
        if (from.unsequenced.length === 0) break;
      }
    }
  }
  closure(matrix, closed, 0, size, width);
  return (a, b) => hasBit(matrix, closed + a.id * width, b.id);
}

/** What the kernel's model and RC11 call their check for races. */
export const DATA_RACE = 'data-race';

/** The pairs that the model's own check for races finds, but for those that are both atomic. */
export function flaggedPairs(
  { graph, remarks, relations }: Execution,
  synchronization: Synchronization,
): Pair[] {
  const pairs: Pair[] = [];
  for (const { name, term } of remarks) {
    if (name !== DATA_RACE || term.sort !== 'relation') continue;
    const members = relations.membersOf(term).map((id) => graph.events[id]);
    for (let i = 0; i < members.length; i += 2) pairs.push([members[i], members[i + 1]]);
  }
  return pairs.filter((pair) => !pair.every((event) => synchronization.isAtomic(event)));
}
