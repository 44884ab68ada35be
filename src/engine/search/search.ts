import { binary, registersOf, type Expression } from '../../program/expression.js';
import type { Program } from '../../program/program.js';
import { MEANINGLESS, type Value } from '../../program/value.js';
import { Backtracker } from './backtracker.js';
import { CodeFacts } from '../threads/code-facts.js';
import { ranksFor, sourcesFor } from '../reductions/coherence.js';
import type { FittedModel } from '../consistency/compiled-model.js';
import { blockingReads, resolve } from '../threads/datum.js';
import { awaitsWriteTo, holdsBackLaterWrites } from '../reductions/dead-ends.js';
import type { Part } from './partition.js';
import { NO_DEPENDENCIES, NO_EVENTS, type Event, type Located, type Location } from '../graph/event.js';
import { Completion } from './completion.js';
import type { Visitor } from '../execution.js';
import { Graph } from '../graph/graph.js';
import { narrowGuesses } from '../reductions/value-domains.js';
import { EarlyPruning } from '../reductions/early-pruning.js';
import { runThread } from '../threads/run-thread.js';
import type { RunContext } from '../threads/thread-run.js';
import { ThreadState, type Guard, type Stall } from '../threads/thread-state.js';

export interface SearchOptions {
  readonly unroll: number;
  /** In the time of `performance.now()`. */
  readonly deadline?: number;
  /** How many steps the search may take. */
  readonly budget?: number;
  /** Only executions whose final state satisfies it, or that have no final state, are wanted. */
  readonly goal?: Expression;
  /** See `RunContext`. */
  readonly keepSpins?: boolean;
  /** Leave out executions that do what has no meaning, which are otherwise errors in the test. */
  readonly skipFaults?: boolean;
  readonly part?: Part;
}

export interface SearchSummary {
  /** Why executions were left out. */
  readonly incomplete: readonly string[];
  /** A larger `unroll` would search more. */
  readonly cutAtUnroll: boolean;
  readonly steps: number;
  /** It ran out of time or steps. */
  readonly exhausted: boolean;
}

/** A run of the whole model on one execution counts as this many steps. */
const STEPS_OF_INTERPRETING = 300;

/**
 * Enumerates the executions of a program that a model allows, each once, by depth-first search
 * over one graph.
 *
 * Threads run until they need a value. The read that holds one up gets a source: a write that
 * exists, or else "one still to come", in which case it is offered each later write as it appears.
 * A source that would only make it spin is parked, and tried once nothing else can happen: to wait
 * for ever and to wait for a later write look alike until then, and would double the search.
 * Once no thread can add events, the other reads get sources. Writes join the coherence order just
 * before a read of their location chooses. Where the search would branch, the model first gets the
 * chance to rule out the partial graph.
 */
export class Search {
  private readonly graph: Graph;
  private readonly threads: ThreadState[];
  private readonly context: RunContext;
  private readonly completion: Completion;
  private readonly tree: Backtracker;
  /** The observables that the goal names. Settling these first lets it prune. */
  private readonly wanted: readonly number[];
  /** Where an update that has its source has just been made. */
  private updated: Location | undefined = undefined;
  private steps = 0;
  private exhausted = false;

  constructor(
    private readonly program: Program,
    private readonly model: FittedModel,
    private readonly options: SearchOptions,
    visit: Visitor,
  ) {
    const { specialization } = model;
    this.graph = new Graph(program, specialization.orderedSets ?? []);
    this.threads = program.threads.map(
      ({ registers }, thread) =>
        new ThreadState(
          thread,
          [...registers],
          registers.map(() => NO_DEPENDENCIES),
        ),
    );
    this.context = {
      graph: this.graph,
      facts: program.threads.map((_, thread) => new CodeFacts(program, thread)),
      unroll: options.unroll,
      keepSpins: options.keepSpins ?? specialization.remarks.length > 0,
      // Dropping a spin takes events away, and a negated check may need them.
      cutSpins: !specialization.required.some(({ negated }) => negated),
    };
    const goal =
      program.filter && options.goal
        ? binary('both', program.filter, options.goal)
        : (program.filter ?? options.goal);
    this.wanted = goal ? [...new Set(registersOf(goal))] : [];
    this.completion = new Completion(this.graph, this.threads, model, goal, visit, options.skipFaults);
    const walk = {
      step: () => this.step(),
      stage: () => (this.threads.some(isOpen) ? 'open' : 'closed'),
    } as const;
    this.tree = new Backtracker(
      walk,
      new EarlyPruning(this.completion.checker, specialization),
      options.part,
    );
  }

  run(): SearchSummary {
    for (const state of this.threads) runThread(this.context, state);
    this.tree.explore();
    const { incomplete, cutAtUnroll } = this.completion;
    return { incomplete: [...incomplete], cutAtUnroll, steps: this.effort(), exhausted: this.exhausted };
  }

  private effort(): number {
    return this.steps + STEPS_OF_INTERPRETING * this.completion.checker.interpretations;
  }

  /** Makes one choice. Like each method that may, it says whether the search goes on from here. */
  private step(): boolean {
    const { completion, options, updated } = this;
    this.updated = undefined;
    if (
      (++this.steps & 63) === 0 &&
      (this.effort() > (options.budget ?? Infinity) || performance.now() > (options.deadline ?? Infinity))
    ) {
      completion.stopped = this.exhausted = true;
    }
    if (completion.stopped || !completion.isViable()) return false;
    // It has at most one place. If it has none, two threads have taken one lock, and need run no further.
    if (updated) return this.placeNext(updated);
    let open = false;
    for (const state of this.threads) {
      const { halt } = state;
      if (halt.kind === 'stalled' && resolve(halt.need) !== undefined) return this.resume(state);
      if (halt.kind === 'waiting') {
        // Placing the writes that it waits for shows early whether its wait is over.
        const read = halt.reads.find(({ location }) => hasUnplaced(location));
        if (read) return this.placeNext(read.location);
      }
      open ||= isOpen(state);
    }
    return open ? this.unblock() : this.complete();
  }

  /** Lets some thread go on. */
  private unblock(): boolean {
    let blocked: Located | undefined;
    let parked: Located | undefined;
    for (const state of this.threads) {
      const { halt } = state;
      if (halt.kind === 'choosing') return this.tree.branch([0, 1], (answer) => this.resume(state, answer));
      if (halt.kind !== 'stalled') continue;
      const read = blockingReads(halt.need).at(-1) as Located;
      if (read.source) continue;
      if (read.offered < read.location.writes.length) blocked ??= read;
      else if (read.parked.length > 0) parked ??= read;
      else if (!this.mayBeWrittenLater(read)) return false;
    }
    if (blocked) return this.chooseSource(blocked, 'park');
    const stalled = this.threads.filter(isStalled);
    const free = stalled.find((state) => !holdsBackLaterWrites(state, state.halt, this.model.guarantees));
    if (!parked) return !!free && this.guess(free, free.halt);
    const reads = stalled.map(({ halt }) => blockingReads(halt.need).at(-1) as Located);
    // A parked source leads its own thread to no write, but may give another thread a value.
    if (free || reads.some((read, i) => read.parked.length > 0 && read.thread !== stalled[i].thread))
      return this.chooseSource(parked, 'offer');
    return reads.every((read) => read.parked.length > 0) && this.chooseSource(parked, 'none');
  }

  /** Makes the remaining choices, now that the events are all there. */
  private complete(): boolean {
    const { events, locations } = this.graph;
    // Marks that `co` orders are locks, whose order constrains all else.
    const lock = this.model.specialization.orderedSets?.length
      ? locations.find((l) => hasUnplaced(l) && !l.writes[l.order.length].writes)
      : undefined;
    const next = lock ?? this.neededByGoal() ?? events.find(lacksSource) ?? locations.find(hasUnplaced);
    if (next) return 'order' in next ? this.placeNext(next) : this.chooseSource(next as Located, 'offer');
    if (this.tree.ownsLeaf()) this.completion.examine();
    return false;
  }

  private neededByGoal(): Event | Location | undefined {
    for (const index of this.wanted) {
      const observable = this.program.observables[index];
      const location =
        observable.kind === 'cell' ? this.graph.location(observable.object, observable.index) : undefined;
      if (location && hasUnplaced(location)) return location;
      const datum = this.completion.finalValues.datumOf(observable);
      const read =
        datum !== undefined && resolve(datum) === undefined ? blockingReads(datum).at(-1) : undefined;
      if (read && !read.source) return read;
    }
    return undefined;
  }

  /** `later` is for writes still to come: there are none, or they are an option, or spins may be parked for them too. */
  private chooseSource(read: Located, later: 'none' | 'offer' | 'park'): boolean {
    const { graph } = this;
    const { location, offered, parked } = read;
    if (hasUnplaced(location)) return this.placeNext(location);
    let sources: (Event | undefined)[] = sourcesFor(read, this.model.guarantees);
    let waits = NO_EVENTS;
    if (this.wanted.length > 0 && sources.length > 1)
      sources = sources.filter((source) => this.isViableWith(read, source));
    if (later !== 'none' && this.mayBeWrittenLater(read)) {
      if (later === 'park' && this.context.facts[read.thread].loops.size > 0) {
        const ends = sources.map((source) => this.endWith(read, source));
        waits = sources.filter((_, i): _ is Event => ends[i] === 'waits');
        sources = sources.filter((_, i) => ends[i] === 'goes on');
      }
      sources.push(undefined);
    }
    const undo = (): void => {
      graph.setSource(read, undefined);
      read.offered = offered;
      read.parked = parked;
    };
    const take = (source: Event | undefined): void => {
      if (source) graph.setSource(read, source);
      else [read.offered, read.parked] = [location.writes.length, waits];
      this.tree.onBacktrack(undo);
    };
    return this.tree.branch(
      sources,
      take,
      (lookahead, source) => !!source && lookahead.rulesOutSource(read, source),
    );
  }

  /** What the read's thread does next with this source. One that waits has written nothing. */
  private endWith(read: Located, source: Event | undefined): 'goes on' | 'waits' | 'is not viable' {
    const { graph, threads } = this;
    const [state, { size }] = [threads[read.thread], graph];
    if (state.halt.kind !== 'stalled') return 'goes on';
    graph.setSource(read, source);
    const next = (threads[read.thread] = state.copy());
    runThread(this.context, next);
    const waits = next.halt.kind === 'waiting' && !graph.events.slice(size).some(({ writes }) => writes);
    const end = !this.completion.isViable() ? 'is not viable' : waits ? 'waits' : 'goes on';
    graph.truncate(size);
    threads[read.thread] = state;
    graph.setSource(read, undefined);
    return end;
  }

  private isViableWith(read: Located, source: Event | undefined): boolean {
    this.graph.setSource(read, source);
    const viable = this.completion.isViable();
    this.graph.setSource(read, undefined);
    return viable;
  }

  private mayBeWrittenLater({ location, thread, offered }: Located): boolean {
    const { coherent, respectsDependencies } = this.model.guarantees;
    let later = false;
    for (const state of this.threads) {
      const { kind } = state.halt;
      if (kind === 'finished' || kind === 'waiting') continue;
      if (coherent && (state.thread === thread || awaitsWriteTo(state, location))) continue;
      if (!this.context.facts[state.thread].mayWrite(state.pc, location)) continue;
      later ||= kind === 'stalled' || kind === 'choosing';
      // The write may lie past the cut. Unless it would depend on this read, no other execution shows that.
      if (kind === 'cut' && offered > 0 && !respectsDependencies && this.completion.checker.mayAllow('open'))
        this.completion.noteCuts();
    }
    return later;
  }

  private placeNext(location: Location): boolean {
    const { graph, tree } = this;
    const write = location.writes[location.order.length] as Located;
    const undo = (): void => graph.unplace(write);
    const take = (rank: number): void => {
      graph.place(write, rank);
      tree.onBacktrack(undo);
    };
    const ranks = ranksFor(write, this.model.guarantees);
    return tree.branch(ranks, take, (lookahead, rank) => lookahead.rulesOutRank(write, rank));
  }

  private guess(state: ThreadState, { need, candidates: list }: Stall): boolean {
    const candidates = list();
    const { span } = this.program.threads[state.thread].code[state.pc];
    const options = typeof candidates[0] === 'number' ? candidates : [...candidates, undefined];
    const guesses = options.map((expected) => ({ datum: need, expected, candidates, span }));
    return this.tree.branch(narrowGuesses(guesses, this.context, this.completion), (guess) =>
      this.resume(state, guess.expected ?? MEANINGLESS, guess),
    );
  }

  private resume(state: ThreadState, answer?: Value, guard?: Guard): true {
    const { graph, threads } = this;
    const { size, events } = graph;
    const next = (threads[state.thread] = state.copy());
    if (answer !== undefined) next.answers = [...next.answers, answer];
    if (guard) next.guards = [...next.guards, guard];
    runThread(this.context, next);
    const update = events.at(size + 1)?.partner ? events[size + 1] : events.at(size);
    if (update?.partner?.source && this.model.guarantees.atomic) this.updated = update.location;
    this.tree.onBacktrack(() => {
      graph.truncate(size);
      threads[state.thread] = state;
    });
    return true;
  }
}

const isOpen = ({ halt }: ThreadState): boolean => halt.kind === 'stalled' || halt.kind === 'choosing';
const isStalled = (state: ThreadState): state is ThreadState & { halt: Stall } =>
  state.halt.kind === 'stalled';
const hasUnplaced = ({ order, writes }: Location): boolean => order.length < writes.length;
const lacksSource = ({ reads, source }: Event): boolean => reads && !source;
