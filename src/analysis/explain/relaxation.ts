import type { Term } from '../../cat/term.js';
import type { Execution } from '../../engine/execution.js';
import type { Event } from '../../engine/graph/event.js';
import type { WitnessEdge } from '../results.js';
import type { Subject } from '../subject/prepare.js';
import { sequentialModel } from '../subject/sequential-model.js';
import type { IndexedWitness } from '../witness/witness.js';
import { Counterfactuals, type End } from './counterfactuals.js';
import type { Cause, Relaxation } from './explain-result.js';
import { failedChecks } from './failed-checks.js';
import { findReason } from './find-reason.js';
import { primitiveEdges } from './steps.js';

/** Between events of the engine, where a `WitnessEdge` has their indices in a witness. */
interface Edge {
  readonly from: Event;
  readonly to: Event;
  readonly relation: string;
}

/** A cause, and the edge of the cycle that it breaks. */
interface Finding {
  readonly kind: Cause['kind'];
  readonly events: readonly Event[];
  readonly edge: Edge;
}

const isPo = ({ relation }: Edge): boolean => relation.startsWith('po');
const isRf = ({ relation }: Edge): boolean => relation.startsWith('rf');

/** Why an execution that the model allows is not sequentially consistent; absent if it is. */
export function relaxationOf(
  subject: Subject,
  execution: Execution,
  indexed: IndexedWitness,
): Relaxation | undefined {
  const [failed] = failedChecks(sequentialModel(subject), execution.relations);
  if (!failed) return undefined;
  const cycle = primitiveEdges(findReason(execution, indexed, failed).reason.steps);
  const eventAt = (index: number): Event => execution.graph.events[indexed.indices.indexOf(index)];
  const edges = cycle.map(({ from, to, relation }) => ({ from: eventAt(from), to: eventAt(to), relation }));
  const findings = new Diagnosis(subject, execution, edges).findings();
  const isBroken = (_: WitnessEdge, i: number): boolean => findings.some(({ edge }) => edge === edges[i]);
  return {
    cycle,
    unenforced: cycle.filter(isBroken),
    causes: findings.map(({ kind, events }) => ({
      kind,
      events: events.map(({ id }) => indexed.indices[id]),
    })),
  };
}

/** Finds where a model breaks a cycle that sequential consistency forbids. */
class Diagnosis {
  private readonly counterfactuals: Counterfactuals;

  constructor(
    private readonly subject: Subject,
    private readonly execution: Execution,
    private readonly cycle: readonly Edge[],
  ) {
    this.counterfactuals = new Counterfactuals(
      subject,
      execution.graph,
      cycle.map(({ from }) => from),
    );
  }

  findings(): Finding[] {
    const { cycle } = this;
    const update = cycle.find(({ relation }) => relation === 'rmw');
    if (update && cycle.every(({ from }) => from.location === update.from.location)) {
      return [{ kind: 'atomicity', events: [update.from, cycle[1].to, update.to], edge: update }];
    }
    const answers = new Map(cycle.filter(isPo).map((edge) => [edge, this.mayReorder(edge)]));
    const edgesWith = (answer: boolean | undefined): Edge[] =>
      [...answers.keys()].filter((edge) => answers.get(edge) === answer);
    if (edgesWith(true).length > 0) {
      return edgesWith(true).flatMap((edge): Finding[] => [
        { kind: 'reordering', events: [edge.from, edge.to], edge },
        ...this.forwarding(edge),
      ]);
    }
    const weak = this.edgesThatNeedFences();
    const undecided = edgesWith(undefined).filter((edge) => weak.length === 0 || weak.includes(edge));
    if (undecided.length > 0) return undecided.map(unordered);
    // Each thread keeps its order, so what is left is that the threads do not all see a write at once.
    const missed = (weak.length > 0 ? weak : this.outsideGlobalOrder()).flatMap(
      (edge) => this.missBefore(edge) ?? [],
    );
    if (missed.length === 0 || answers.size === 0) return this.outsideGlobalOrder().map(unordered);
    return [...new Set(missed)].map((edge) => {
      const seen = this.beside(edge, 1);
      const events = [edge.to, edge.from, ...(isRf(seen) ? [seen.to] : [])];
      return { kind: 'propagation', events, edge: isRf(seen) ? seen : edge };
    });
  }

  /** The edge that many places further round the cycle. */
  private beside(edge: Edge, offset: number): Edge {
    return this.cycle.at((this.cycle.indexOf(edge) + offset) % this.cycle.length)!;
  }

  /** The ends of a `po` edge as the cycle uses them; absent if one is no access, such as a kernel lock. */
  private endsOf(edge: Edge): [End, End] | undefined {
    const { from, to } = edge;
    if (![from, to].every(({ reads, writes }) => reads || writes)) return undefined;
    const isOverwritten = this.beside(edge, 1).relation.startsWith('fr');
    return [
      { event: from, as: from.writes && !(from.reads && isRf(this.beside(edge, -1))) ? 'write' : 'read' },
      { event: to, as: to.writes && !(to.reads && isOverwritten) ? 'write' : 'read' },
    ];
  }

  /** Whether the model lets the ends of a `po` edge change places in a test of two threads; undefined if that cannot be tried. */
  private mayReorder(edge: Edge): boolean | undefined {
    const ends = this.endsOf(edge);
    // Taking a lock is an acquire, and releasing it is a release.
    const isLocking = edge.from.annotation.sets.includes('LKR') || edge.to.annotation.sets.includes('UL');
    if (!ends) return isLocking ? false : undefined;
    // A cycle with no other `po` edge, on one location, is itself such a test.
    if (edge.from.location === edge.to.location) return this.cycle.filter(isPo).length === 1 || undefined;
    const answer = this.counterfactuals.mayReorder(...ends);
    if (!answer || this.counterfactuals.canObserve(...ends)) return answer;
    return this.outsideGlobalOrder().includes(edge);
  }

  /** A read of the thread's own write that would join the ends of the edge, if it waited for the write to be seen. */
  private forwarding(edge: Edge): Finding[] {
    const [earlier, later] = this.endsOf(edge)!;
    if (edge.from.location === edge.to.location) return [];
    const keeps = (a: End, b: End): boolean =>
      a.event.location === b.event.location || this.counterfactuals.mayReorder(a, b) === false;
    const thread = this.execution.graph.threads[edge.from.thread];
    const read = thread.slice(edge.from.index + 1, edge.to.index).find((event) => {
      const { source } = event;
      if (source?.thread !== event.thread || source.index < edge.from.index || source.index > event.index)
        return false;
      return keeps(earlier, { event: source, as: 'write' }) && keeps({ event, as: 'read' }, later);
    });
    return read ? [{ kind: 'forwarding', events: [read.source!, read], edge }] : [];
  }

  /** The `po` edges at which it takes a full fence to forbid the execution. */
  private edgesThatNeedFences(): Edge[] {
    const all = this.cycle.filter(isPo);
    const neededAt = (side: 'before' | 'after'): Edge[] => {
      const suffice = (edges: readonly Edge[]): boolean =>
        this.counterfactuals.forbidsWithFences(
          edges.map(({ from, to }) => (side === 'before' ? to : from)),
          side,
        );
      if (!suffice(all)) return [];
      return all.reduce((edges, edge) => {
        const fewer = edges.filter((other) => other !== edge);
        return suffice(fewer) ? fewer : edges;
      }, all);
    };
    // A fence also orders the accesses that its edge passes over, which may close another cycle and hide
    // the need for a second fence. So it is tried at each end.
    const needed = [...neededAt('before'), ...neededAt('after')];
    return all.filter((edge) => needed.includes(edge));
  }

  /**
   * A full fence waits until the writes that lead up to it have reached every thread. So where only that
   * helps, the nearest `fr` or `co` before the edge leads to a write that arrives late.
   */
  private missBefore(edge: Edge): Edge | undefined {
    const before = this.cycle.map((_, back) => this.beside(edge, -back));
    return before.find(({ relation, from, to }) => /^(fr|co)/.test(relation) && from.thread !== to.thread);
  }

  /** The edges that are missing from the acyclic relation that has the cycle's `co` and `fr`, and most of its `po`. */
  private outsideGlobalOrder(): readonly Edge[] {
    const { required, terms } = this.subject.fitted.specialization;
    const has = (order: Term, from: Event, to: Event): boolean =>
      this.execution.relations.has(order, from.id, to.id);
    // A model may order an `rf` only together with the edge before it or after it.
    const isWithin = (order: Term, edge: Edge): boolean =>
      has(order, this.beside(edge, -1).from, edge.to) || has(order, edge.from, this.beside(edge, 1).to);
    const missingFrom = (order: Term): Edge[] =>
      this.cycle.filter((edge) => !has(order, edge.from, edge.to) && !(isRf(edge) && isWithin(order, edge)));
    const lacks = required
      .filter(({ test, negated, term }) => test === 'acyclic' && !negated && !term.unknown)
      .map(({ term }) => missingFrom(terms.unary('closure', term)))
      .filter((missing) => missing.every((edge) => isPo(edge) || isRf(edge)))
      .sort((a, b) => a.filter(isPo).length - b.filter(isPo).length || a.length - b.length);
    return lacks.find((missing) => missing.length > 0) ?? this.cycle;
  }
}

const unordered = (edge: Edge): Finding => ({ kind: 'unordered', events: [edge.from, edge.to], edge });
