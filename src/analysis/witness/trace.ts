import { alternativesOf } from '../../cat/term.js';
import type { FittedModel } from '../../engine/consistency/compiled-model.js';
import { INITIAL, type Event } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import { acquires, releases } from '../../program/annotation.js';
import { PartialOrder } from './partial-order.js';
import type { Trace, Witness } from '../results.js';
import { precedes, type Pair } from '../races/synchronization.js';
import { witnessOf } from './witness.js';

export interface TraceOptions {
  /** The events to show, closed under `po` and `rf`; by default all. */
  readonly events?: ReadonlySet<Event>;
  /** Events to put as late as possible. */
  readonly last?: readonly Event[];
}

/** An execution step by step, with the witness's index of each engine event. */
export function traceOf(
  execution: Execution,
  model: FittedModel,
  { events, last = [] }: TraceOptions = {},
): Trace & { readonly indices: readonly number[] } {
  const { graph } = execution;
  const isCompiled = ['portable', 'C'].includes(graph.program.dialect);
  const keep = (event: Event): boolean => {
    // A fence that the mapping put beside an access is in no source line.
    if (isCompiled && !event.location && event.annotation.order === 'plain') return false;
    // A spinlock is taken in two marks, and the second stands for both.
    return !event.annotation.sets.includes('LKR') && (!events || events.has(event));
  };
  const { witness, indices } = witnessOf(execution, { keep, joinUpdates: true });
  const { order, reordered, stale } = sequential(witness) ?? weak(execution, model, witness, indices);
  const late = last.map(({ id }) => indices[id]);
  const threadOf = (index: number | undefined): number =>
    index === undefined ? INITIAL : (witness.events[index].thread ?? INITIAL);
  // A trace reads best when it changes thread seldom.
  const trace = order.linearize((ready, previous) => {
    const rank = (index: number): number =>
      late.includes(index) ? 2 : threadOf(index) === INITIAL ? -1 : +(threadOf(index) !== threadOf(previous));
    return ready.reduce((best, index) => ((rank(index) - rank(best) || index - best) < 0 ? index : best));
  });
  return { witness, trace: trace.filter((index) => threadOf(index) !== INITIAL), reordered, stale, indices };
}

type EffectOrder = Pick<Trace, 'reordered' | 'stale'> & { readonly order: PartialOrder };

function sequential({ events, edges }: Witness): EffectOrder | undefined {
  const order = new PartialOrder(events.length);
  return edges.every(({ from, to }) => order.add(from, to)) ? { order, reordered: [], stale: [] } : undefined;
}

/**
 * No order has every edge, so edges go in from the firmest to the weakest, and those that would
 * close a cycle are what the execution broke. So the blame falls on a pair that the model does not keep.
 */
function weak(
  execution: Execution,
  model: FittedModel,
  { events, edges }: Witness,
  indices: readonly number[],
): EffectOrder {
  const order = new PartialOrder(events.length);
  const addAll = (relation: string, external: boolean): typeof edges =>
    edges
      .filter((edge) => edge.relation === relation)
      .filter(({ from, to }) => (events[from].thread !== events[to].thread) === external)
      .filter(({ from, to }) => !order.add(from, to));
  const broken: Pair[] = [];
  const addPairs = (pairs: readonly Pair[]): void => {
    for (const pair of pairs) if (!order.add(indices[pair[0].id], indices[pair[1].id])) broken.push(pair);
  };
  const isKept = keptBy(execution, model);
  const pairs = programOrder(execution, indices);
  const accesses = pairs.filter(([a, b]) => a.location && b.location);

  addAll('co', true);
  addAll('co', false);
  addAll('rf', true);
  addPairs(accesses.filter(isKept));
  addAll('fr', false);
  const stale = addAll('fr', true).map(({ from, to }) => ({ read: from, write: to }));
  addPairs(accesses.filter((pair) => !isKept(pair)).sort((a, b) => looseness(a) - looseness(b)));
  const reordered = observed(
    { events, edges },
    broken.map(([a, b]) => ({ earlier: indices[a.id], later: indices[b.id] })),
  );
  // Fences go wherever they fit.
  addPairs(pairs.filter(([a, b]) => !a.location || !b.location));
  return { order, reordered, stale };
}

/** The pairs in `po` among the events shown, the closest first. */
function programOrder({ graph }: Execution, indices: readonly number[]): Pair[] {
  return graph.threads
    .map((thread) => thread.filter(({ id }) => indices[id] >= 0))
    .flatMap((thread) => thread.flatMap((b) => thread.filter((a) => precedes(a, b)).map((a): Pair => [a, b])))
    .sort(([a, b], [c, d]) => b.index - a.index - (d.index - c.index));
}

/** Whether a pair in `po` is in a relation that the model wants acyclic, or its own annotations order it. */
function keptBy({ graph, relations }: Execution, { specialization }: FittedModel): (pair: Pair) => boolean {
  const orders = specialization
    .pruning('closed')
    // A check on all of `po`, such as one against thin air, tells no pair from another.
    .filter(
      ({ test, term }) => test === 'acyclic' && !alternativesOf(term).some(({ name }) => name === 'po'),
    );
  return ([a, b]) => {
    if (a.reads ? acquires(a.annotation.order) : a.annotation.sets.includes('LKW')) return true;
    if (b.writes ? releases(b.annotation.order) : b.annotation.sets.includes('UL')) return true;
    // A read may take its thread's write from the buffer, before that write takes effect.
    if (a.location === b.location && a.writes && !b.writes) return false;
    const fence = `F.${a.writes ? 'W' : 'R'}${b.writes ? 'W' : 'R'}`;
    return (
      orders.some(({ term }) => relations.has(term, a.id, b.id)) ||
      graph.threads[a.thread]
        .slice(a.index, b.index)
        .some(({ annotation }) => annotation.sets.includes(fence))
    );
  };
}

/** Machines relax R→W least often, and W→R most. */
const looseness = ([a, b]: Pair): number => 2 * +a.writes + +!b.writes;

/** The pairs whose two ends both meet another thread. The others were only carried along with these. */
function observed({ events, edges }: Witness, pairs: Trace['reordered']): Trace['reordered'] {
  const external = edges.filter(({ from, to }) => ![null, events[to].thread].includes(events[from].thread));
  const [sources, targets] = [
    new Set(external.map(({ from }) => from)),
    new Set(external.map(({ to }) => to)),
  ];
  const seen = pairs.filter(({ earlier, later }) => targets.has(earlier) && sources.has(later));
  return [...(seen.length > 0 ? seen : pairs)].sort((a, b) => a.later - b.later || a.earlier - b.earlier);
}
