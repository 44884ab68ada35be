import type { Term } from '../../cat/term.js';
import { CompiledModel } from '../../engine/compiled-model.js';
import { Event } from '../../engine/event.js';
import type { Execution } from '../../engine/execution.js';
import type { Graph } from '../../engine/graph.js';
import { TermEvaluator } from '../../engine/term-evaluator.js';
import { fenceOfOrder } from '../../program/annotation.js';
import type { Subject } from '../prepare.js';
import type { WitnessEdge } from '../results.js';
import { sequentialModel } from '../sequential-model.js';
import type { IndexedWitness } from '../witness.js';
import type { Relaxation } from './explain-result.js';
import { failedChecks } from './failed-checks.js';
import { findReason } from './find-reason.js';
import { primitiveEdges } from './steps.js';

/** Every dialect's full fence in one, so that any model knows it. */
const FULL_FENCE = fenceOfOrder('seq_cst', ...'MFENCE SYNC DMB DMB.SY Fence.rw.rw MB Mb'.split(' '));

/** Why an execution that the model allows is not sequentially consistent; absent if it is. */
export function relaxationOf(
  subject: Subject,
  execution: Execution,
  indexed: IndexedWitness,
): Relaxation | undefined {
  const [failed] = failedChecks(sequentialModel(subject), execution.relations);
  if (!failed) return undefined;
  const cycle = primitiveEdges(findReason(execution, indexed, failed).reason.steps);
  const idOf = (index: number): number => indexed.indices.indexOf(index);
  const edges = cycle.map(({ from, to, relation }) => ({ from: idOf(from), to: idOf(to), relation }));
  const unenforced = unenforcedEdges(subject, execution, edges);
  return { cycle, unenforced: cycle.filter((_, i) => unenforced.includes(edges[i])) };
}

/**
 * An edge of program order is unenforced if it takes a fence there to forbid the execution. But where
 * the model's global order has that edge already, the fence only makes up for an `rf` that it lacks.
 */
function unenforcedEdges(subject: Subject, execution: Execution, cycle: WitnessEdge[]): WitnessEdge[] {
  const unordered = outsideGlobalOrder(subject, execution, cycle);
  const isForbidden = (fenced: readonly WitnessEdge[]): boolean =>
    forbidsWithFences(subject, execution.graph, fenced);
  let needed = cycle.filter(isPo);
  if (!isForbidden(needed)) return unordered;
  for (const edge of needed.toSorted((a, b) => +unordered.includes(a) - +unordered.includes(b))) {
    const fewer = needed.filter((other) => other !== edge);
    if (isForbidden(fewer)) needed = fewer;
  }
  const reordered = needed.filter((edge) => unordered.includes(edge));
  const seenEarly = unordered.filter((edge) => !isPo(edge));
  return reordered.length < needed.length && seenEarly.length > 0 ? [...reordered, ...seenEarly] : needed;
}

const isPo = ({ relation }: WitnessEdge): boolean => relation === 'po';

/** The edges that are missing from the acyclic relation that has the cycle's `co` and `fr`, and most of its `po`. */
function outsideGlobalOrder(
  { fitted }: Subject,
  { relations }: Execution,
  cycle: WitnessEdge[],
): WitnessEdge[] {
  const { required, terms } = fitted.outline;
  // A model may order an `rf` only together with the edge before it or after it.
  const missingFrom = (order: Term): WitnessEdge[] =>
    cycle.filter((edge, i) => {
      const [before, after] = [cycle.at(i - 1)!, cycle[(i + 1) % cycle.length]];
      const isWithin =
        relations.has(order, before.from, edge.to) || relations.has(order, edge.from, after.to);
      return !relations.has(order, edge.from, edge.to) && !(edge.relation.startsWith('rf') && isWithin);
    });
  const lacks = required
    .filter(({ test, negated, term }) => test === 'acyclic' && !negated && !term.unknown)
    .map(({ term }) => missingFrom(terms.unary('closure', term)))
    .filter((missing) => missing.every((edge) => isPo(edge) || edge.relation.startsWith('rf')))
    .sort((a, b) => a.filter(isPo).length - b.filter(isPo).length || a.length - b.length);
  return lacks.find((missing) => missing.length > 0) ?? cycle;
}

function forbidsWithFences(
  { program, model }: Subject,
  graph: Graph,
  edges: readonly WitnessEdge[],
): boolean {
  const span = { start: 0, end: 0 };
  const events = [...graph.events];
  const threads = graph.threads.map((thread) => [...thread]);
  for (const { to } of edges) {
    const { thread } = events[to];
    const fence = new Event(thread, undefined, FULL_FENCE, span);
    fence.id = events.push(fence) - 1;
    fence.instance = -fence.id;
    threads[thread].splice(threads[thread].indexOf(events[to]), 0, fence);
  }
  const fenced = Object.assign(Object.create(graph) as Graph, { events, threads });
  const fencing = { code: [{ op: 'fence', annotation: FULL_FENCE, span } as const], registers: [] };
  const fitted = CompiledModel.of(model.text).fit({ ...program, threads: [...program.threads, fencing] });
  return failedChecks(fitted, new TermEvaluator(fenced)).length > 0;
}
