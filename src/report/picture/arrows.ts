import { alg, Graph } from '@dagrejs/graphlib';
import type { Witness, WitnessEdge } from '../../analysis/results.js';
import { fenceName } from '../event-names.js';

export interface Emphasis {
  /** Edges to stand out, each beginning where the one before it ends. They need not be the witness's own. */
  readonly cycle?: readonly WitnessEdge[];
  /** Edges of the cycle to draw dashed. */
  readonly unenforced?: readonly WitnessEdge[];
  /** Edges to draw bold and dashed, with a remark such as "reordered". */
  readonly remarks?: readonly (WitnessEdge & { readonly remark: string })[];
}

export interface Arrow extends WitnessEdge {
  readonly label: string;
  readonly bold: boolean;
  readonly dashed: boolean;
}

/** `rf` for `rfe` and `rfi`, and so on. */
export const familyOf = (relation: string): string => relation.replace(/^(rf|co|fr)[ei]$|^(po)-loc$/, '$1$2');

const isPo = ({ relation }: WitnessEdge): boolean => familyOf(relation) === 'po';
const sameEnds = (a: WitnessEdge, b: WitnessEdge): boolean => a.from === b.from && a.to === b.to;

/** What to draw of a witness. As in papers, a fence labels an edge, and initial writes are left out. */
export function arrowsOf(
  witness: Witness,
  { cycle = [], unenforced, remarks = [] }: Emphasis,
): { shown: number[]; arrows: Arrow[] } {
  const { events, edges } = witness;
  const stressed = [...acrossFences(witness, cycle), ...edges.filter(({ relation }) => relation === 'race')];
  const ends = new Set([...stressed, ...remarks].flatMap(({ from, to }) => [from, to]));
  for (const { relation, from, to } of edges) if (relation === 'so') ends.add(from).add(to);
  const isShown = (index: number): boolean =>
    ends.has(index) || (events[index].thread !== null && events[index].kind !== 'fence');
  const others = [
    ...programOrder(witness, isShown),
    ...edges.filter((edge) => !isPo(edge) && edge.relation !== 'race'),
  ].filter(({ from, to }) => isShown(from) && isShown(to));

  const arrows: Arrow[] = [];
  const isLocal = (edge: WitnessEdge): boolean => isInProgramOrder(witness, edge);
  const draw = (edge: WitnessEdge, bold: boolean): void => {
    const label = isPo(edge) ? fencesBetween(witness, edge, isShown) : edge.relation.replace('^-1', '⁻¹');
    const relation = familyOf(edge.relation);
    const index = arrows.findIndex(
      (other) => sameEnds(other, edge) && (other.relation === relation || isLocal(edge)),
    );
    const twin = arrows[index];
    if (!twin) {
      const dashed = bold && (unenforced ?? []).some((other) => sameEnds(other, edge));
      arrows.push({ ...edge, relation, label, bold, dashed });
    } else if (twin.label === 'po' && !['co', 'fr'].includes(relation)) {
      // A model's own cycle keeps the labels that forbid it. SC's gains by showing a dependency.
      if (twin.bold && !bold && !unenforced) return;
      arrows[index] = { ...twin, relation, label };
    }
  };
  for (const { remark, ...edge } of remarks) {
    const label = isPo(edge)
      ? fencesBetween(witness, edge, (index) => events[index].kind !== 'fence')
      : edge.relation;
    arrows.push({ ...edge, label: `${label}: ${remark}`, bold: true, dashed: true });
  }
  for (const edge of stressed) draw(edge, true);
  const stated = withoutImplied(witness, stressed, others);
  for (const edge of stated) draw(edge, false);
  return { shown: [...events.keys()].filter(isShown), arrows };
}

function isInProgramOrder({ events }: Witness, { from, to }: WitnessEdge): boolean {
  return from < to && events[from].thread !== null && events[from].thread === events[to].thread;
}

/** Makes one edge of the two that lead into a fence and out of it. */
function acrossFences({ events }: Witness, cycle: readonly WitnessEdge[]): WitnessEdge[] {
  const joined: WitnessEdge[] = [];
  for (const edge of cycle) {
    const last = joined.at(-1);
    const event = events[edge.from];
    if (last?.to === edge.from && event.kind === 'fence' && last.from < last.to && isPo(edge)) {
      const relation = isPo(last) ? 'po' : `${last.relation}+${fenceName(event)}`;
      joined[joined.length - 1] = { from: last.from, to: edge.to, relation };
    } else joined.push(edge);
  }
  return joined;
}

function programOrder({ edges }: Witness, isShown: (index: number) => boolean): WitnessEdge[] {
  const next = new Map<number, number[]>();
  for (const { from, to } of edges.filter(isPo)) next.set(from, [...(next.get(from) ?? []), to]);
  const after = (index: number): number[] =>
    (next.get(index) ?? []).flatMap((to) => (isShown(to) ? to : after(to)));
  return [...next.keys()].flatMap((from) => after(from).map((to) => ({ from, to, relation: 'po' })));
}

function fencesBetween(
  { events }: Witness,
  { from, to }: WitnessEdge,
  isShown: (index: number) => boolean,
): string {
  const fences = events.slice(from + 1, to).filter((_, offset) => !isShown(from + 1 + offset));
  return [...new Set(fences.map(fenceName))].join('; ') || 'po';
}

/** Drops each `co` or `fr` edge whose ends are joined by a path of other edges on its location. */
function withoutImplied(
  witness: Witness,
  kept: readonly WitnessEdge[],
  edges: readonly WitnessEdge[],
): WitnessEdge[] {
  const graph = new Graph({ multigraph: true });
  const add = ({ from, to, relation }: WitnessEdge): unknown =>
    graph.setEdge(`${from}`, `${to}`, undefined, relation);
  const latest = new Map<string, number>();
  witness.events.forEach(({ thread, location }, to) => {
    const from = latest.get(`${thread} ${location}`);
    if (location !== undefined && from !== undefined) add({ from, to, relation: 'po' });
    latest.set(`${thread} ${location}`, to);
  });
  const isCommunication = ({ relation }: WitnessEdge): boolean => /^(rf|co|fr)$/.test(familyOf(relation));
  for (const edge of kept.filter(isCommunication)) add({ ...edge, relation: 'kept' });
  edges.filter(isCommunication).forEach(add);
  return edges.filter((edge) => {
    if (edge.relation !== 'co' && edge.relation !== 'fr') return true;
    graph.removeEdge(`${edge.from}`, `${edge.to}`, edge.relation);
    if (alg.preorder(graph, `${edge.from}`).includes(`${edge.to}`)) return false;
    add(edge);
    return true;
  });
}
