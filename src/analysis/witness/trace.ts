import { alternativesOf } from '../../cat/term.js';
import type { FittedModel } from '../../engine/consistency/compiled-model.js';
import { INITIAL, type Event } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import type { Allocation } from '../../engine/memory/allocation.js';
import { acquires, releases } from '../../program/annotation.js';
import { LIMITS } from '../../source/limits.js';
import { meetsOthers, shownOf } from '../compiled/library-steps.js';
import { MemoryNames } from '../compiled/memory-names.js';
import { Counterfactuals, type End } from '../explain/counterfactuals.js';
import { linearize, PartialOrder } from './partial-order.js';
import type { Trace, Witness } from '../results.js';
import { precedes, type Pair } from '../races/synchronization.js';
import { witnessOf, type IndexedWitness } from './witness.js';

/** Bounds on the tests of two threads that one trace may take. */
const MOST_ROUNDS = 8;
const MOST_TESTS = 16;
/** To find the pairs to blame takes cubic time, so a longer trace only marks the reads that see a write late. */
const MOST_EVENTS = 400;

export interface TraceOptions {
  /** The events to show, closed under `po` and `rf`; by default all. */
  readonly events?: ReadonlySet<Event>;
  /** Events to put as late as possible. */
  readonly last?: readonly Event[];
  /** For a compiled program: its names, and an object to describe even if no step touches it. */
  readonly names?: MemoryNames;
  readonly about?: Allocation;
}

type IndexedTrace = Trace & { readonly indices: readonly number[] };

/** An execution step by step, with the witness's index of each engine event. */
export function traceOf(execution: Execution, model: FittedModel, options: TraceOptions = {}): IndexedTrace {
  const { graph } = execution;
  const { events } = options;
  const isMapped = ['portable', 'C', 'LLVM'].includes(graph.program.dialect);
  const keep = (event: Event): boolean => {
    // A fence that the mapping put beside an access is in no source line.
    if (isMapped && !event.location && event.annotation.order === 'plain') return false;
    // A spinlock is taken in two marks, and the second stands for both.
    return !event.annotation.sets.includes('LKR') && (!events || events.has(event));
  };
  return graph.program.procedures
    ? programTrace(execution, model, options, keep)
    : inOrder(execution, model, options, witnessOf(execution, { keep, joinUpdates: true }));
}

/** The library's insides help to put the steps in order, and are then left out. */
function programTrace(
  execution: Execution,
  model: FittedModel,
  options: TraceOptions,
  keep: (event: Event) => boolean,
): IndexedTrace {
  const { graph } = execution;
  const { last = [], about, names = new MemoryNames(graph, execution.threads) } = options;
  const matters = meetsOthers(graph);
  const events = new Set(
    graph.events.filter((event) => last.includes(event) || (keep(event) && matters(event))),
  );
  const witnessWith = (kept: ReadonlySet<Event>): IndexedWitness =>
    witnessOf(execution, { keep: (event) => kept.has(event), joinUpdates: true, names });
  const whole = inOrder(execution, model, options, witnessWith(events));
  const blamed = new Set([...whole.reordered, ...whole.stale].flatMap((pair) => Object.values(pair)));
  const needed = new Set([...last, ...[...events].filter(({ id }) => blamed.has(whole.indices[id]))]);
  const shown = shownOf(graph, names, [...events], needed);
  const { witness, indices } = witnessWith(shown);
  const renumbered = new Map([...shown].map(({ id }) => [whole.indices[id], indices[id]]));
  const at = (index: number): number => renumbered.get(index)!;
  return {
    witness: { ...witness, objects: names.origins(shown, about) },
    trace: whole.trace.filter((index) => renumbered.has(index)).map(at),
    reordered: whole.reordered.map(({ earlier, later }) => ({ earlier: at(earlier), later: at(later) })),
    stale: whole.stale.map(({ read, write }) => ({ read: at(read), write: at(write) })),
    indices,
  };
}

function inOrder(
  execution: Execution,
  model: FittedModel,
  { last = [] }: TraceOptions,
  { witness, indices }: IndexedWitness,
): IndexedTrace {
  const { events, edges } = witness;
  const late = last.map(({ id }) => indices[id]);
  const threadOf = (index: number | undefined): number =>
    index === undefined ? INITIAL : (events[index].thread ?? INITIAL);
  // A trace reads best when it changes thread seldom.
  const pick = (ready: readonly number[], previous: number | undefined): number => {
    const rank = (index: number): number =>
      late.includes(index) ? 2 : threadOf(index) === INITIAL ? -1 : +(threadOf(index) !== threadOf(previous));
    return ready.reduce((best, index) => ((rank(index) - rank(best) || index - best) < 0 ? index : best));
  };
  const following = (kept: typeof edges): number[] | undefined => {
    const successors = events.map((): number[] => []);
    for (const { from, to } of kept) successors[from].push(to);
    const order = linearize(successors, pick);
    return order.length === events.length ? order : undefined;
  };
  const result = (order: number[], reordered: Trace['reordered'], stale: Trace['stale']): IndexedTrace => ({
    witness,
    trace: order.filter((index) => threadOf(index) !== INITIAL),
    reordered,
    stale,
    indices,
  });
  const sequential = following(edges);
  if (sequential) return result(sequential, [], []);
  const causal = events.length > MOST_EVENTS && following(edges.filter(({ relation }) => relation !== 'fr'));
  if (causal) {
    const steps = new Map(causal.map((index, step) => [index, step]));
    const missed = edges.filter(({ from, to }) => steps.get(from)! > steps.get(to)!);
    return result(
      causal,
      [],
      missed.map(({ from, to }) => ({ read: from, write: to })),
    );
  }
  const { order, reordered, stale } = weak(execution, model, witness, indices);
  return result(linearize(order.successors, pick), reordered, stale);
}

type EffectOrder = Pick<Trace, 'reordered' | 'stale'> & { readonly order: PartialOrder };

/** An order in which each pair that is blamed is one that the model lets a second thread see reordered. */
function weak(
  execution: Execution,
  model: FittedModel,
  witness: Witness,
  indices: readonly number[],
): EffectOrder {
  const { graph } = execution;
  const counterfactuals = new Counterfactuals({ program: graph.program, model }, graph);
  const halves = (event: Event): End[] =>
    (['read', 'write'] as const).flatMap((as) => (event[`${as}s`] ? { event, as } : []));
  const isOrdered = ([a, b]: Pair): boolean => {
    const tests = halves(a).flatMap((earlier) => halves(b).map((later): [End, End] => [earlier, later]));
    return (
      a.location !== b.location &&
      tests.length > 0 &&
      tests.every((ends) => counterfactuals.mayReorder(...ends) === false)
    );
  };
  const pairs = programOrder(execution, indices);
  // The test takes time, so it is made only on the pairs that a quick guess would blame.
  const kept = new Set(pairs.filter(keptBy(execution, model)));
  const ordered = new Set<Pair>();
  for (let round = 1; ; round++) {
    const { blamed, ...found } = breakingFewest(witness, indices, pairs, kept, ordered);
    const wronged =
      round < MOST_ROUNDS
        ? blamed.slice(0, MOST_TESTS).filter((pair) => !ordered.has(pair) && isOrdered(pair))
        : [];
    if (wronged.length === 0) return found;
    for (const pair of wronged) ordered.add(pair);
  }
}

/**
 * No order has every edge, so edges go in from the firmest to the weakest, and those that would
 * close a cycle are what the execution broke. The model is known to keep the `ordered` pairs, and likely
 * to keep the `kept` ones.
 */
function breakingFewest(
  { events, edges }: Witness,
  indices: readonly number[],
  pairs: readonly Pair[],
  kept: ReadonlySet<Pair>,
  ordered: ReadonlySet<Pair>,
): EffectOrder & { readonly blamed: readonly Pair[] } {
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
  const accesses = pairs.filter((pair) => pair[0].location && pair[1].location && !ordered.has(pair));

  // Every thread agrees on `co`, but where writes arrive at different times it may not be the order in time.
  if (ordered.size > 0) addAll('rf', true);
  addPairs([...ordered]);
  const overtaken = addAll('co', true);
  addAll('co', false);
  addAll('rf', true);
  addPairs(accesses.filter((pair) => kept.has(pair)));
  addAll('fr', false);
  const stale = [...overtaken, ...addAll('fr', true)].map(({ from, to }) => ({ read: from, write: to }));
  addPairs(accesses.filter((pair) => !kept.has(pair)).sort((a, b) => looseness(a) - looseness(b)));
  const shown = new Map(
    broken.map((pair) => [{ earlier: indices[pair[0].id], later: indices[pair[1].id] }, pair]),
  );
  const reordered = observed({ events, edges }, [...shown.keys()]);
  // Fences go wherever they fit.
  addPairs(pairs.filter(([a, b]) => !a.location || !b.location));
  return { order, reordered, stale, blamed: reordered.map((pair) => shown.get(pair)!) };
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
      (graph.size <= LIMITS.matrixEvents && orders.some(({ term }) => relations.has(term, a.id, b.id))) ||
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
