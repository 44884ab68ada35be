import type { Term } from '../../cat/term.js';
import { ARCHITECTURES } from '../../dialects/registry.js';
import { CompiledModel } from '../../engine/consistency/compiled-model.js';
import { Event } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import type { Graph } from '../../engine/graph/graph.js';
import { TermEvaluator } from '../../engine/relations/term-evaluator.js';
import type { Annotation } from '../../program/annotation.js';
import type { Subject } from '../subject/prepare.js';
import type { WitnessEdge } from '../results.js';
import { sequentialModel } from '../subject/sequential-model.js';
import type { IndexedWitness } from '../witness/witness.js';
import type { Relaxation } from './explain-result.js';
import { failedChecks } from './failed-checks.js';
import { findReason } from './find-reason.js';
import { primitiveEdges } from './steps.js';

/** Every dialect's full fence in one, so that any model knows it. */
function fullFence(): Annotation {
  const machines = ARCHITECTURES.flatMap(({ hardware }) => hardware?.().fence.seq_cst?.sets ?? []);
  return { order: 'seq_cst', sets: [...new Set([...machines, 'MB', 'Mb'])] };
}

/** The end of an edge at which a fence is put. */
type Side = 'from' | 'to';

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
  const inTurn = cycle.filter(isPo).sort((a, b) => +unordered.includes(a) - +unordered.includes(b));
  const neededAt = (side: Side): WitnessEdge[] => {
    const isForbidden = (fenced: readonly WitnessEdge[]): boolean =>
      forbidsWithFences(subject, execution.graph, fenced, side);
    if (!isForbidden(inTurn)) return [];
    return inTurn.reduce((edges, edge) => {
      const fewer = edges.filter((other) => other !== edge);
      return isForbidden(fewer) ? fewer : edges;
    }, inTurn);
  };
  // A fence also orders the accesses that its edge passes over, which may close another cycle and hide
  // the need for a second fence. So it is tried at each end.
  const needed = [...new Set([...neededAt('to'), ...neededAt('from')])];
  if (needed.length === 0) return unordered;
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
  const { required, terms } = fitted.specialization;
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
  side: Side,
): boolean {
  const span = { start: 0, end: 0 };
  const events = [...graph.events];
  const threads = graph.threads.map((thread) => [...thread]);
  for (const edge of edges) {
    const beside = events[edge[side]];
    const { thread } = beside;
    const fence = new Event(thread, undefined, fullFence(), span);
    fence.id = events.push(fence) - 1;
    fence.instance = -fence.id;
    threads[thread].splice(threads[thread].indexOf(beside) + (side === 'from' ? 1 : 0), 0, fence);
  }
  const fenced = Object.assign(Object.create(graph) as Graph, { events, threads });
  const fencing = { code: [{ op: 'fence', annotation: fullFence(), span } as const], registers: [] };
  const fitted = CompiledModel.of(model.text).fit({ ...program, threads: [...program.threads, fencing] });
  return failedChecks(fitted, new TermEvaluator(fenced)).length > 0;
}
