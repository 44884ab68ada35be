import { registersOf } from '../../program/expression.js';
import type { Program } from '../../program/program.js';
import { MEANINGLESS, type Value } from '../../program/value.js';
import { LIMITS } from '../../source/limits.js';
import type { FittedModel } from '../consistency/compiled-model.js';
import { hasUnplaced, NO_EVENTS, type Event, type Located, type Location } from '../graph/event.js';
import { Graph } from '../graph/graph.js';
import { errorOfRead } from '../memory/memory-errors.js';
import { ranksFor, sourcesFor, type LocationRules } from '../reductions/coherence.js';
import { holdsBackLaterWrites } from '../reductions/dead-ends.js';
import { mayDeferAssertions } from '../reductions/deferred-assertions.js';
import { EarlyPruning } from '../reductions/early-pruning.js';
import { LaterWrites, mayLearnWriters } from '../reductions/later-writes.js';
import { isEnabled } from '../reductions/reductions.js';
import { narrowGuesses } from '../reductions/value-domains.js';
import { blockingReads, resolve } from '../threads/datum.js';
import { RunContext } from '../threads/run-context.js';
import { runThread } from '../threads/run-thread.js';
import { isOpen, type Guard, type Stall, type ThreadState } from '../threads/thread-state.js';
import { Backtracker } from './backtracker.js';
import { Completion, goalOf, isCut } from './completion.js';
import { STEPS_PER_LOOK } from './progress.js';
import type { Omissions, Task } from './task.js';

/** A run of the whole model on one execution counts as this many steps. */
const STEPS_OF_INTERPRETING = 300;
/** A step on a graph with k times this many events counts as k² steps. */
const SMALL_GRAPH = 48;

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
  private readonly program: Program;
  private readonly model: FittedModel;
  private readonly rules: LocationRules;
  private readonly graph: Graph;
  private readonly threads: ThreadState[];
  private readonly context: RunContext;
  private readonly completion: Completion;
  private readonly laterWrites: LaterWrites;
  private readonly tree: Backtracker;
  /** The observables that the goal names. Settling these first lets it prune. */
  private readonly wanted: readonly number[];
  private readonly parks = isEnabled('deferred-spins');
  /** Where an update that has its source has just been made. */
  private updated: Location | undefined = undefined;
  private steps = 0;
  private effort = 0;
  private effortCounted = 0;

  constructor(private readonly task: Task) {
    const { program, model, options, learned, spins } = task;
    const { specialization } = model;
    [this.program, this.model] = [program, model];
    this.rules = isEnabled('coherence') ? model.guarantees : { coherent: false, atomic: false };
    this.graph = new Graph(program, specialization.orderedSets ?? [], learned.layouts);
    this.context = new RunContext(this.graph, learned, {
      unroll: options.unroll,
      events: LIMITS.matrixEvents,
      eager: false,
      tracksDependencies: true,
      controlEvents: Infinity,
      spins,
      notesWriters: mayLearnWriters(task),
      defersAssertions: mayDeferAssertions(task),
      findsContests: false,
      findsTwins: false,
    });
    this.threads = this.context.threads;
    const goal = goalOf(task);
    this.wanted = goal && isEnabled('goal-pruning') ? [...new Set(registersOf(goal))] : [];
    this.completion = new Completion(this.graph, this.threads, task, goal);
    this.laterWrites = new LaterWrites(this.context, this.completion, model, goal !== undefined);
    const walk = {
      step: () => this.step(),
      stage: () => (this.threads.some((state) => isOpen(state) || isCut(state)) ? 'open' : 'closed'),
      isOver: () =>
        this.completion.stopped || learned.stale || (task.stopsAtCut && this.completion.omissions.anyCut),
    } as const;
    this.tree = new Backtracker(
      walk,
      new EarlyPruning(this.completion.checker, specialization),
      options.part,
    );
  }

  run(): Omissions {
    this.tree.explore();
    this.task.progress.steps += this.newEffort();
    return this.completion.omissions;
  }

  private newEffort(): number {
    const before = this.effortCounted;
    this.effortCounted = this.effort + STEPS_OF_INTERPRETING * this.completion.checker.interpretations;
    return this.effortCounted - before;
  }

  /** Makes one choice. Like each method that may, it says whether the search goes on from here. */
  private step(): boolean {
    const { completion, context, threads, updated } = this;
    this.updated = undefined;
    this.effort += Math.max(1, Math.floor((this.graph.size / SMALL_GRAPH) ** 2));
    // A step on a large graph can take milliseconds.
    if (++this.steps % STEPS_PER_LOOK === 0 || this.graph.size > 256)
      completion.stopped ||= this.task.progress.isExhaustedAfter(this.newEffort(), () =>
        this.tree.fractionDone(),
      );
    if (completion.stopped) return false;
    for (const state of threads) if (context.canRun(state)) return this.resume(state);
    if (!completion.isViable()) return false;
    // It has at most one place. If it has none, two threads have taken one lock, and need run no further.
    if (updated) return this.placeNext(updated);
    let open = false;
    for (const state of threads) {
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
      else if (!this.laterWrites.mayCome(read)) return false;
    }
    if (blocked) return this.chooseSource(blocked, 'park');
    const stalled = this.threads.filter(isStalled);
    const free = stalled.find(
      (state) => !holdsBackLaterWrites(state, state.halt, this.model.guarantees, this.graph.events),
    );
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
        observable.kind === 'cell' &&
        this.graph.locationsOfElement(observable.object, observable.index).find(hasUnplaced);
      if (location) return location;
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
    let sources: (Event | undefined)[] = sourcesFor(read, this.rules);
    let waits = NO_EVENTS;
    if (this.wanted.length > 0 && sources.length > 1)
      sources = sources.filter((source) => this.isViableWith(read, source));
    if (later !== 'none' && this.laterWrites.mayCome(read)) {
      if (later === 'park' && this.maySpin(read)) {
        const ends = sources.map((source) => this.endWith(read, source!));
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
  private endWith(read: Located, source: Event): 'goes on' | 'waits' | 'is not viable' {
    const { graph, context } = this;
    if (this.threads[read.thread].halt.kind !== 'stalled' || errorOfRead(read, source)) return 'goes on';
    const before = context.checkpoint();
    graph.setSource(read, source);
    const next = context.edit(read.thread);
    runThread(context, next);
    const waits =
      next.halt.kind === 'waiting' && !graph.events.slice(before.events).some(({ writes }) => writes);
    const end = !this.completion.isViable() ? 'is not viable' : waits ? 'waits' : 'goes on';
    context.restore(before);
    graph.setSource(read, undefined);
    return end;
  }

  /** Whether the read may be in a loop. Only then can a source make its thread spin. */
  private maySpin({ thread }: Event): boolean {
    return this.parks && (!!this.program.procedures || this.context.facts[thread].loops.size > 0);
  }

  private isViableWith(read: Located, source: Event | undefined): boolean {
    this.graph.setSource(read, source);
    const viable = this.completion.isViable();
    this.graph.setSource(read, undefined);
    return viable;
  }

  private placeNext(location: Location): boolean {
    const { graph, tree } = this;
    const write = location.writes[location.order.length] as Located;
    const undo = (): void => graph.unplace(write);
    const take = (rank: number): void => {
      graph.place(write, rank);
      tree.onBacktrack(undo);
    };
    const ranks = ranksFor(write, this.rules);
    return tree.branch(ranks, take, (lookahead, rank) => lookahead.rulesOutRank(write, rank));
  }

  private guess(state: ThreadState, { need, candidates: list }: Stall): boolean {
    const { span } = this.context.learned.facts(state.body).code[state.pc];
    if (!list) return this.giveUp(span.start);
    const candidates = list();
    const options = typeof candidates[0] === 'number' ? candidates : [...candidates, undefined];
    const guesses = options.map((expected) => ({ datum: need, expected, candidates, span }));
    return this.tree.branch(narrowGuesses(guesses, this.context, this.completion), (guess) =>
      this.resume(state, guess.expected ?? MEANINGLESS, guess),
    );
  }

  /** A pointer of a compiled program may be anything, so it cannot be guessed. */
  private giveUp(at: number): false {
    const where = this.program.source.where(at);
    if (this.completion.checker.mayAllow('open'))
      this.completion.omissions.causes.add(
        `the model lets the address at ${where} come from a write that follows it`,
      );
    return false;
  }

  private resume({ thread }: ThreadState, answer?: Value, guard?: Guard): true {
    const { context } = this;
    const { events } = this.graph;
    const before = context.checkpoint();
    const next = context.edit(thread);
    if (answer !== undefined) next.answers = [...next.answers, answer];
    if (guard) next.guards = [...next.guards, guard];
    runThread(context, next);
    const update = events.at(before.events + 1)?.partner
      ? events[before.events + 1]
      : events.at(before.events);
    if (update?.partner?.source && this.rules.atomic) this.updated = update.location;
    this.tree.onBacktrack(() => context.restore(before));
    return true;
  }
}

const isStalled = (state: ThreadState): state is ThreadState & { halt: Stall } =>
  state.halt.kind === 'stalled';
const lacksSource = ({ reads, source }: Event): boolean => reads && !source;
