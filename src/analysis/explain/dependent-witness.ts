import type { Execution } from '../../engine/execution.js';
import type { WitnessEdge } from '../results.js';
import { witnessOf, type IndexedWitness } from '../witness/witness.js';

/** A witness that also has the edges of dependencies and read-modify-writes. */
export function dependentWitness({ graph }: Pick<Execution, 'graph'>): IndexedWitness {
  const { witness, indices } = witnessOf({ graph });
  const edges: WitnessEdge[] = [...witness.edges];
  for (const thread of graph.threads) {
    // Control reaches every later event, so only its first edge says anything.
    const controlling = new Set<number>();
    for (const { id, partner, addr, data, ctrl } of thread.filter(({ location }) => location)) {
      const link = (relation: string, sources: readonly number[]): void => {
        for (const source of sources) {
          if (source >= 0 && source !== id) edges.push({ from: indices[source], to: indices[id], relation });
        }
      };
      const fresh = ctrl.filter((source) => !controlling.has(source));
      for (const source of fresh) controlling.add(source);
      link('rmw', partner ? [partner.id] : []);
      link('addr', addr);
      link('data', data);
      link('ctrl', fresh);
    }
  }
  return { witness: { ...witness, edges }, indices };
}
