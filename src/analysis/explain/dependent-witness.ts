import type { Execution } from '../../engine/execution.js';
import type { WitnessEdge } from '../results.js';
import { withFailedStores } from '../witness/failed-stores.js';
import { witnessOf, type IndexedWitness } from '../witness/witness.js';

/** A witness that also has the edges of dependencies and read-modify-writes. */
export function dependentWitness(execution: Pick<Execution, 'graph' | 'threads'>): IndexedWitness {
  const { graph } = execution;
  const { witness, indices } = witnessOf({ graph });
  const edges: WitnessEdge[] = [...witness.edges];
  for (const thread of graph.threads) {
    // Control reaches every later event, so only its first edge says anything.
    const controlling = new Set<number>();
    for (const { id, partner, exclusive, reservation, pieces, addr, data, ctrl } of thread.filter(
      ({ location }) => location,
    )) {
      const link = (relation: string, sources: readonly number[]): void => {
        for (const source of sources) {
          // A dependency through a choice, such as Arm's CSEL, is stored as the complement of its source.
          const [from, name] = source < 0 ? [~source, `pick-${relation}`] : [source, relation];
          const isOwn = from === id || pieces.includes(graph.events[from]);
          if (!isOwn && indices[from] >= 0 && !(source < 0 && sources.includes(from)))
            edges.push({ from: indices[from], to: indices[id], relation: name });
        }
      };
      const fresh = ctrl.filter((source) => !controlling.has(source));
      for (const source of fresh) controlling.add(source);
      link(
        'rmw',
        (exclusive ? reservation : partner ? [partner] : []).map((read) => read.id),
      );
      link('addr', addr);
      link('data', data);
      link('ctrl', fresh);
    }
  }
  return { witness: withFailedStores(execution, { witness: { ...witness, edges }, indices }), indices };
}
