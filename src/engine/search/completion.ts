import type { Axiom } from '../../cat/axiom.js';
import type { Expression } from '../../program/expression.js';
import { MEANINGLESS, sameValue, type Value } from '../../program/value.js';
import { errorAt } from '../../source/input-error.js';
import type { FittedModel } from '../consistency/compiled-model.js';
import { dependsOnAny, resolve } from '../threads/datum.js';
import { NO_EVENTS, type Event, type Location } from '../graph/event.js';
import type { Execution, Visitor } from '../execution.js';
import { FinalValues } from '../graph/final-values.js';
import type { Graph } from '../graph/graph.js';
import { ConsistencyChecker } from '../consistency/consistency-checker.js';
import { circularRead, satisfiesOwnCycle, solutionsFor, valuesToTry } from './thin-air.js';
import type { Guard, ThreadState } from '../threads/thread-state.js';

/** Decides what a graph amounts to: whether it is still worth completing and, once complete, how it ends. */
export class Completion {
  readonly checker: ConsistencyChecker;
  readonly finalValues: FinalValues;
  /** Why executions were left out. */
  readonly incomplete = new Set<string>();
  cutAtUnroll = false;
  stopped = false;
  private repeated = false;
  private unconstrained = NO_EVENTS;

  constructor(
    private readonly graph: Graph,
    private readonly threads: readonly ThreadState[],
    private readonly model: FittedModel,
    /** Executions that do not satisfy it are of no interest. */
    private readonly goal: Expression | undefined,
    private readonly visit: Visitor,
    private readonly skipFaults = false,
  ) {
    this.checker = new ConsistencyChecker(graph, model);
    this.finalValues = new FinalValues(graph, threads);
  }

  /** The tests that need no model: guesses match the values, waits are not over, and the goal is in reach. */
  isViable(): boolean {
    for (const { halt, guards } of this.threads) {
      if (halt.kind === 'discarded' || (guards.length > 0 && guards.some(isBroken))) return false;
      if (halt.kind === 'waiting' && halt.reads.some(isOverwritten)) return false;
      if (halt.kind === 'fault' && this.skipFaults) return false;
    }
    return !this.goal || this.finalValues.evaluate(this.goal) !== 0;
  }

  /** Visits the graph, in which every read has a source and every write a rank, if the model allows it. */
  examine(): void {
    if (!this.model.specialization.orderedSets) {
      if (!this.hasCanonicalOrder()) return;
      // A model that orders writes itself must agree on which is last, or a wait for ever would be none.
      this.graph.await(this.threads.flatMap(awaitedBy));
    }
    this.repeated = false;
    if (this.model.guarantees.causal) this.checker.check(this.allow);
    else this.settleCycles(NO_EVENTS);
  }

  noteCuts(): void {
    for (const { halt } of this.threads) {
      if (halt.kind !== 'cut') continue;
      this.incomplete.add(halt.cause);
      this.cutAtUnroll ||= halt.atUnroll;
    }
  }

  /** Tries values for the reads that depend on themselves, and says whether some fit. */
  private settleCycles(assumed: readonly Event[]): boolean {
    const read = circularRead(this.graph);
    if (!read) {
      if (!assumed.every(satisfiesOwnCycle)) return false;
      this.checker.check(this.allow);
      return true;
    }
    const solutions = solutionsFor(read);
    // That another cycle has no solution is a fit for the values before it only if they could be anything.
    if (solutions === 'none' || !this.checker.mayAllow('closed'))
      return assumed.length === this.unconstrained.length;
    const { program } = this.graph;
    const before = this.unconstrained;
    if (solutions === 'any') this.unconstrained = [...before, read];
    const oneWillDo = solutions === 'some' && !this.matters(read);
    let found = false;
    for (const value of valuesToTry(program)) {
      if (this.stopped || (found && oneWillDo)) break;
      this.graph.assume(read, value);
      const fits = resolve(read.source?.value ?? 0) === undefined || satisfiesOwnCycle(read);
      if (fits && this.isViable() && this.settleCycles([...assumed, read])) found = true;
    }
    this.graph.assume(read, undefined);
    this.unconstrained = before;
    // Trying values proves nothing of those not tried.
    if (!found || (solutions === 'some' && !oneWillDo)) {
      this.incomplete.add(
        `the value read at line ${program.source.position(read.span.start).line} depends on itself, and only some values were tried for it`,
      );
    }
    return found;
  }

  /** Whether the value that a read has can show in a path, a final state or the model's verdict. */
  private matters(read: Event): boolean {
    const { graph, threads, finalValues } = this;
    if (this.model.specialization.comparesValues || threads.some(({ halt }) => halt.kind !== 'finished'))
      return true;
    const data = [
      ...threads.flatMap(({ guards, assertions }) => [
        ...guards.map((g) => g.datum),
        ...assertions.map((a) => a.condition),
      ]),
      ...graph.program.observables.map((observable) => finalValues.datumOf(observable)),
      ...graph.observedLocations().map(({ object, index }) => finalValues.cell(object, index)),
    ];
    return data.some((datum) => datum !== undefined && dependsOnAny(datum, [read]));
  }

  private readonly allow = (remarks: readonly Axiom[]): void => {
    const { graph, threads, finalValues, unconstrained, repeated } = this;
    if (this.stopped) return;
    let ending: Execution['ending'] = 'complete';
    const failure = this.firstFailure();
    if (failure) ending = 'failed';
    else {
      for (const { halt } of threads) {
        if (halt.kind === 'fault') throw halt.error();
        if (halt.kind === 'cut') ending = 'cut';
        else if (halt.kind === 'waiting' && ending === 'complete') ending = 'deadlock';
      }
    }
    if (ending === 'cut') this.noteCuts();
    const { relations } = this.checker;
    this.stopped =
      this.visit({
        ending,
        failure,
        graph,
        threads,
        finalValues,
        relations,
        remarks,
        unconstrained,
        repeated,
      }) === true;
    this.repeated = unconstrained.length > 0;
  };

  private firstFailure(): Execution['failure'] {
    for (const { thread, halt, assertions, guards } of this.threads) {
      for (const assertion of assertions) {
        if (this.known(resolve(assertion.condition), assertion) === 0) return { thread, assertion };
      }
      if (halt.kind === 'failed') return { thread, assertion: halt.assertion };
      for (const guard of guards) if (guard.expected === 1) this.known(resolve(guard.datum), guard);
    }
    return undefined;
  }

  private known(value: Value | undefined, { span }: Pick<Guard, 'span'>): Value | undefined {
    if (value !== MEANINGLESS) return value;
    throw errorAt(
      this.graph.program.source,
      span.start,
      'unsupported',
      'this depends on the numeric value of an address',
    );
  }

  /** A model that makes no use of the search's `co` cares only which observed write is last, so one order stands for the rest. */
  private hasCanonicalOrder(): boolean {
    if (this.threads.some(({ halt }) => halt.kind !== 'finished')) return true;
    const observed = this.graph.observedLocations();
    return this.graph.locations.every((location) => {
      const order = observed.includes(location) ? location.order.slice(0, -1) : location.order;
      return order.every((write, rank) => rank === 0 || order[rank - 1].id < write.id);
    });
  }
}

const awaitedBy = ({ halt }: ThreadState): Location[] =>
  halt.kind === 'waiting' ? halt.reads.map(({ location }) => location) : [];

export function isBroken({ datum, expected, candidates }: Guard): boolean {
  const value = resolve(datum);
  if (value === undefined || (value === MEANINGLESS && expected === 1)) return false;
  return expected === undefined
    ? candidates.some((candidate) => sameValue(candidate, value))
    : !sameValue(value, expected);
}

/** A thread that waits on an old value is not stuck: in another execution it reads the new one. */
function isOverwritten({ source, result, location, thread, index }: Event): boolean {
  const seen = resolve(result);
  if (!source || !location || seen === undefined) return false;
  for (let rank = source.rank + 1; rank < location.order.length; rank++) {
    const write = location.order[rank];
    // What the spin itself writes, it puts back.
    if (write.thread === thread && write.index > index) continue;
    const written = resolve(write.value);
    if (written !== undefined && !sameValue(written, seen)) return true;
  }
  return false;
}
