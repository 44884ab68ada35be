import type { Axiom } from '../../cat/axiom.js';
import { binary, type Expression } from '../../program/expression.js';
import { MEANINGLESS, sameValue } from '../../program/value.js';
import { errorAt } from '../../source/input-error.js';
import { ConsistencyChecker } from '../consistency/consistency-checker.js';
import type { FittedModel } from '../consistency/compiled-model.js';
import type { Execution } from '../execution.js';
import { NO_EVENTS, type Event, type Located, type Location } from '../graph/event.js';
import { FinalValues } from '../graph/final-values.js';
import type { Graph } from '../graph/graph.js';
import { errorOfRead, firstMemoryError } from '../memory/memory-errors.js';
import { isTorn } from '../memory/tearing.js';
import { refuteFalseAssertions } from '../reductions/deferred-assertions.js';
import { isEnabled } from '../reductions/reductions.js';
import { dependsOnAny, resolve } from '../threads/datum.js';
import type { Guard, ThreadState } from '../threads/thread-state.js';
import { endingOf, failureOf, isCutTentatively, refuteRepeats } from './endings.js';
import { Omissions, type Task } from './task.js';
import { circularRead, satisfiesOwnCycle, solutionsFor, valuesToTry } from './thin-air.js';

/** Decides what a graph amounts to: whether it is still worth completing and, once complete, how it ends. */
export class Completion {
  readonly checker: ConsistencyChecker;
  readonly finalValues: FinalValues;
  readonly omissions = new Omissions();
  stopped = false;
  private readonly model: FittedModel;
  private readonly prunesByGoal = isEnabled('goal-pruning');
  private repeated = false;
  private unconstrained = NO_EVENTS;

  constructor(
    private readonly graph: Graph,
    private readonly threads: readonly ThreadState[],
    private readonly task: Task,
    /** Executions that do not satisfy it are of no interest. */
    private readonly goal: Expression | undefined,
  ) {
    this.model = task.model;
    this.checker = new ConsistencyChecker(graph, task.model);
    this.finalValues = new FinalValues(graph, threads);
  }

  /** The tests that need no model: guesses match the values, waits are not over, and the goal is in reach. */
  isViable(): boolean {
    for (const { halt, guards } of this.threads) {
      if (halt.kind === 'discarded' || (guards.length > 0 && guards.some(isBroken))) return false;
      if (halt.kind === 'waiting' && halt.reads.some(isOverwritten)) return false;
      if (halt.kind === 'fault' && this.task.options.skipFaults?.(halt)) return false;
    }
    return !this.prunesByGoal || this.mayReachGoal();
  }

  /** Visits the graph, in which every read has a source and every write a rank, if the model allows it. */
  examine(): void {
    const { graph, threads, model } = this;
    if (isTorn(graph)) return;
    // The full checks may demand an event that lies past a cut, so only their lower bounds can excuse one.
    if (threads.some(isCut) && this.checker.mayAllow('open')) this.noteCuts();
    if (threads.some(isCutTentatively)) return;
    if (!model.specialization.orderedSets) {
      if (isEnabled('unobserved-writes') && !this.hasCanonicalOrder()) return;
      // A model that orders writes itself must agree on which is last, or a wait for ever would be none.
      graph.await(threads.flatMap(awaitedBy));
    }
    this.repeated = false;
    if (model.guarantees.causal) this.checker.check(this.allow);
    else this.settleCycles(NO_EVENTS);
  }

  noteCuts(): void {
    for (const { halt } of this.threads) if (halt.kind === 'cut') this.omissions.noteCut(halt);
  }

  mayReachGoal(): boolean {
    return !this.goal || this.finalValues.evaluate(this.goal) !== 0;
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
      const where = program.source.where(read.span.start);
      this.omissions.causes.add(
        `the value read at ${where} depends on itself, and only some values were tried for it`,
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
      ...threads.flatMap(({ guards }) => guards.map(({ datum }) => datum)),
      ...graph.program.observables.map((observable) => finalValues.datumOf(observable)),
      ...graph.observedLocations().map(({ object, index }) => finalValues.cell(object, index)),
    ];
    return data.some((datum) => datum !== undefined && dependsOnAny(datum, [read]));
  }

  private readonly allow = (remarks: readonly Axiom[]): void => this.visit(remarks, true, undefined);

  /** For a complete graph that the model allows. */
  visit(remarks: readonly Axiom[], mayMisuseMemory: boolean, race: Execution['race']): void {
    const { graph, threads, finalValues, unconstrained, repeated, task } = this;
    refuteRepeats(graph, task.learned);
    refuteFalseAssertions(threads, task.learned);
    if (this.stopped || task.learned.stale || (!this.prunesByGoal && !this.mayReachGoal())) return;
    const failure =
      failureOf(threads) ??
      (mayMisuseMemory && graph.program.procedures ? firstMemoryError(graph) : undefined);
    if (!failure) for (const { guards } of threads) for (const guard of guards) this.demandMeaning(guard);
    const ending = failure ? 'failed' : endingOf(threads);
    const { relations } = this.checker;
    const execution = {
      ending,
      failure,
      graph,
      threads,
      finalValues,
      relations,
      remarks,
      race,
      unconstrained,
      repeated,
    };
    this.stopped = task.visit(execution) === true;
    this.repeated = unconstrained.length > 0;
  }

  private demandMeaning({ datum, expected, span }: Guard): void {
    if (expected !== 1 || resolve(datum) !== MEANINGLESS) return;
    const message = 'this depends on the numeric value of an address';
    throw errorAt(this.graph.program.source, span.start, 'unsupported', message);
  }

  /** A model that makes no use of the search's `co` cares only which observed write is last, so one order stands for the rest. */
  private hasCanonicalOrder(): boolean {
    if (this.graph.program.procedures || this.threads.some(({ halt }) => halt.kind !== 'finished'))
      return true;
    const observed = this.graph.observedLocations();
    return this.graph.locations.every((location) => {
      const order = observed.includes(location) ? location.order.slice(0, -1) : location.order;
      return order.every((write, rank) => rank === 0 || order[rank - 1].id < write.id);
    });
  }
}

export const goalOf = ({ program: { filter }, options: { goal } }: Task): Expression | undefined =>
  filter && goal ? binary('both', filter, goal) : (filter ?? goal);

export const isCut = ({ halt }: ThreadState): boolean => halt.kind === 'cut';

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
export function isOverwritten(read: Located): boolean {
  const { source, result, location, thread, index } = read;
  const seen = resolve(result);
  if (!source || source.rank < 0 || seen === undefined || errorOfRead(read, source)) return false;
  for (let rank = source.rank + 1; rank < location.order.length; rank++) {
    const write = location.order[rank];
    // What the spin itself writes, it puts back.
    if (write.thread === thread && write.index > index) continue;
    const written = resolve(write.value);
    if (write.lifetime === 'end' || (written !== undefined && !sameValue(written, seen))) return true;
  }
  return false;
}
