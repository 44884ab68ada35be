import type { Witness, WitnessEdge } from '../results.js';
import type { Reason } from './explain-result.js';
import { primitiveEdges } from './steps.js';

/** A stretch of a reason's cycle that stays within one thread. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly edges: readonly WitnessEdge[];
}

/** A cycle as people tell it: the orders that the threads keep, and the communication that joins them. */
export interface CycleParts {
  readonly stretches: readonly Stretch[];
  /** Edges of `rf`, `co` and `fr`, without their suffixes. */
  readonly links: readonly WitnessEdge[];
}

export function cyclePartsOf({ witness, steps }: Pick<Reason, 'witness' | 'steps'>): CycleParts {
  const edges = primitiveEdges(steps);
  const isLocal = (edge: WitnessEdge): boolean => isWithinThread(witness, edge);
  // A stretch may run over the point at which the cycle was cut open.
  const start = edges.at(-1)?.to === edges[0]?.from ? edges.findLastIndex((edge) => !isLocal(edge)) + 1 : 0;
  const runs: WitnessEdge[][] = [];
  const links: WitnessEdge[] = [];
  let previous: WitnessEdge | undefined;
  for (const edge of [...edges.slice(start), ...edges.slice(0, start)]) {
    if (!isLocal(edge)) links.push(...communicationOf(edge));
    else if (previous?.to === edge.from && isLocal(previous)) runs.at(-1)!.push(edge);
    else runs.push([edge]);
    previous = edge;
  }
  const stretches = runs.map((run) => ({ from: run[0].from, to: run.at(-1)!.to, edges: run }));
  return {
    stretches: distinct(stretches).sort((a, b) => a.from - b.from),
    links: distinct(links),
  };
}

function isWithinThread({ events }: Witness, edge: WitnessEdge): boolean {
  const { from, to } = edge;
  if (events[from].thread === null || events[from].thread !== events[to].thread) return false;
  return communicationOf(edge).length === 0 || from < to;
}

function communicationOf({ from, to, relation }: WitnessEdge): WitnessEdge[] {
  const [, name, inverse] = /^(rf|co|fr)[ei]?(\^-1)?$/.exec(relation) ?? [];
  if (!name) return [];
  return [inverse ? { from: to, to: from, relation: name } : { from, to, relation: name }];
}

const distinct = <Edge extends Pick<WitnessEdge, 'from' | 'to'>>(edges: Edge[]): Edge[] =>
  edges.filter((edge, i) => edges.findIndex(({ from, to }) => from === edge.from && to === edge.to) === i);
