import { LIMITS } from '../../source/limits.js';
import { isExtensible } from '../consistency/compiled-model.js';
import type { Event, Located } from '../graph/event.js';
import { Graph } from '../graph/graph.js';
import { errorOfRead } from '../memory/memory-errors.js';
import { Barriers } from '../reductions/barriers.js';
import { isEnabled } from '../reductions/reductions.js';
import { Symmetry } from '../reductions/symmetry.js';
import { UnobservedWrites } from '../reductions/unobserved-writes.js';
import { Completion, goalOf, isCut, isOverwritten } from '../search/completion.js';
import { isCutTentatively } from '../search/endings.js';
import { STEPS_PER_LOOK } from '../search/progress.js';
import type { Omissions, Task } from '../search/task.js';
import { RunContext } from '../threads/run-context.js';
import { runThread } from '../threads/run-thread.js';
import { NONE, type ThreadState } from '../threads/thread-state.js';
import type { CausalModel } from './causal-model.js';
import { CausalOrder } from './causal-order.js';
import { Choice, Choices } from './choices.js';
import { Placement } from './placement.js';
import { Postponing } from './postponing.js';
import { Sources } from './sources.js';

const BOTH_WAYS = [0, 1];

/**
 * Enumerates the executions of a model that forbids cycles in `po | rf`, each once.
 *
 * Every read gets its source before its thread goes on, and every write its rank as soon as it is made, so
 * the graph is at all times a prefix that the model allows. A read takes a write that is there, or is
 * postponed until there are more. Like each method that may, a step says whether the search goes on from here.
 */
export class CausalSearch {
  private readonly graph: Graph;
  private readonly context: RunContext;
  private readonly threads: readonly ThreadState[];
  private readonly order: CausalOrder;
  private readonly completion: Completion;
  private readonly placement: Placement;
  private readonly choices: Choices;
  private readonly postponing: Postponing;
  private readonly sources: Sources;
  private readonly symmetry: Symmetry | undefined;
  private readonly barriers: Barriers | undefined;
  private readonly parks = isEnabled('deferred-spins');
  private steps = 0;

  constructor(
    private readonly task: Task,
    private readonly model: CausalModel,
  ) {
    const { program, options, learned, spins } = task;
    const { unroll, verdictOnly = false, keepSpins = false } = options;
    const findsTwins = verdictOnly && isEnabled('symmetry');
    const graph = (this.graph = new Graph(program, []));
    const context = (this.context = new RunContext(graph, learned, {
      unroll,
      events: model.hasOtherRemarks ? LIMITS.matrixEvents : LIMITS.events,
      eager: true,
      // The bound needs them to tell which loops count their trips, and a litmus test's pictures show them.
      tracksDependencies:
        model.usesDependencies || unroll !== undefined || !(program.procedures || verdictOnly),
      // They take room with the square of an execution's length.
      controlEvents: model.usesDependencies ? Infinity : LIMITS.matrixEvents,
      spins,
      notesWriters: false,
      defersAssertions: false,
      findsContests: !!model.raceCheck && !keepSpins && isEnabled('deferred-spins'),
      findsTwins,
    }));
    this.threads = context.threads;
    const order = (this.order = new CausalOrder(graph, model));
    const { checker, omissions } = (this.completion = new Completion(
      graph,
      context.threads,
      task,
      goalOf(task),
    ));
    const isPlainModel = verdictOnly && !model.hasOtherRemarks;
    const ignoresOrder = isPlainModel && model.residual.length === 0 && isEnabled('unobserved-writes');
    const unobservedWrites = ignoresOrder ? new UnobservedWrites(order, learned) : undefined;
    const symmetry = (this.symmetry = findsTwins ? new Symmetry(context, keepSpins) : undefined);
    if (isPlainModel && this.parks && spins.dropsReads && isEnabled('barriers') && isExtensible(task.model))
      this.barriers = new Barriers(order, learned);
    this.placement = new Placement(graph, order, model, checker, omissions, { symmetry, unobservedWrites });
    this.choices = new Choices(learned, options.part);
    this.postponing = new Postponing(order, this.choices);
    this.sources = new Sources(context, model, this.placement);
  }

  run(): Omissions {
    const { completion, task } = this;
    const isOver = (): boolean =>
      completion.stopped || task.learned.stale || (task.stopsAtCut && completion.omissions.anyCut);
    let goesOn = true;
    while (goesOn || (!isOver() && this.backtrack()))
      goesOn = goesOn ? this.step() : this.take(this.choices.stack.at(-1)!);
    task.progress.steps += this.steps % STEPS_PER_LOOK;
    return completion.omissions;
  }

  private step(): boolean {
    const { graph, order, placement, context, completion } = this;
    if (++this.steps % STEPS_PER_LOOK === 0)
      completion.stopped ||= this.task.progress.isExhaustedAfter(STEPS_PER_LOOK, () =>
        this.choices.fractionDone(),
      );
    if (completion.stopped) return false;
    while (order.size < graph.size) {
      const event = graph.events[order.size];
      const ranks = placement.begin(event);
      if (ranks && ranks.length !== 1) return ranks.length > 0 && this.branch('rank', event.thread, ranks);
      if (!this.add(event, ranks?.[0])) return false;
    }
    let reader: ThreadState | undefined;
    let firstSource = 0;
    for (const state of this.threads) {
      const { halt } = state;
      switch (halt.kind) {
        case 'reading':
          if (reader || !hasNewWrites(state.pending) || placement.findings.settling) break;
          firstSource = this.symmetry?.firstSource(state) ?? 0;
          if (firstSource < Infinity) reader = state;
          break;
        case 'choosing':
          return this.branch('way', state.thread, BOTH_WAYS);
        case 'waiting':
          if (!halt.reads.some(isOverwritten)) break;
          if (!placement.findings.settling) this.choices.markFrom(halt.since ?? 0);
          return false;
        case 'discarded':
          if (halt.atChoice) return false;
          break;
        case 'ready':
        case 'joining':
          if (!context.canRun(state)) break;
          runThread(context, context.edit(state.thread));
          return true;
      }
    }
    return reader ? this.chooseSource(reader, firstSource) : this.settle();
  }

  private add(event: Event, rank: number | undefined): boolean {
    if (rank !== undefined) this.graph.place(event as Located, rank);
    this.postponing.noteEvent(event);
    return this.placement.end(event);
  }

  private chooseSource(state: ThreadState, firstSource: number): boolean {
    const { pending } = state;
    const update = this.sources.updateAt(state);
    if (update)
      for (const read of pending) this.postponing.noteAttempt(read, this.graph.threads[state.thread].length);
    const role = pending.length === 1 ? this.barriers?.roleOf(pending[0], update) : undefined;
    const options = role === 'arrives' ? lastWrites(pending) : this.sources.of(state, update, firstSource);
    const choice = this.newChoice('source', state.thread, pending, options);
    choice.role = role;
    choice.postpones = !role && this.postponing.isNeededAnyway(choice);
    return this.choices.push(choice) && this.take(choice);
  }

  /** No thread can go on. A read that is still postponed belongs to an execution only if it waits for ever. */
  private settle(): boolean {
    const { placement, completion, threads } = this;
    if (!placement.findings.settling) {
      this.barriers?.check(this.graph.locations);
      if (threads.some(isCut) && completion.mayReachGoal()) completion.noteCuts();
    }
    const state = threads.find(({ halt }) => halt.kind === 'reading');
    if (!state) return this.finish();
    if (!this.parks || !this.task.spins.dropsReads) return false;
    if (!placement.findings.settling) placement.findings = { ...placement.findings, settling: true };
    const choice = this.newChoice('source', state.thread, state.pending, lastWrites(state.pending));
    return this.choices.push(choice) && this.take(choice);
  }

  private finish(): false {
    const { completion, placement, model } = this;
    if (!this.choices.partition.enter(true) || !completion.isViable() || this.threads.some(isCutTentatively))
      return false;
    const { weak, race, mayMisuseMemory } = placement.findings;
    if (weak || model.hasOtherRemarks) {
      if (placement.fitsMatrices())
        completion.checker.check((remarks) => completion.visit(remarks, mayMisuseMemory, race));
    } else completion.visit(race ? [model.raceCheck!] : NONE, mayMisuseMemory, race);
    this.symmetry?.checkEnds();
    return false;
  }

  private branch(kind: 'rank' | 'way', thread: number, options: readonly number[]): boolean {
    const choice = this.newChoice(kind, thread, NONE, options);
    return this.choices.push(choice) && this.take(choice);
  }

  private newChoice(
    kind: Choice['kind'],
    thread: number,
    reads: readonly Located[],
    options: Choice['options'],
  ): Choice {
    const count = reads.length > 1 ? options.length / reads.length : options.length;
    const checkpoint = this.context.checkpoint();
    const choice = new Choice(
      kind,
      thread,
      reads,
      options,
      count,
      checkpoint,
      this.order.size,
      this.placement.findings,
    );
    if (reads.length > 0) choice.writes = reads[0].location.writes.length;
    return choice;
  }

  private take(choice: Choice): boolean {
    const { context, graph } = this;
    const { kind, options, taken, reads } = choice;
    if (kind === 'rank') return this.add(graph.events[choice.ordered], options[taken] as number);
    if (taken === choice.count) {
      choice.offered = reads.map(({ offered }) => offered);
      for (const read of reads) [read.offered, read.source] = [read.location.writes.length, undefined];
      return true;
    }
    const state = context.edit(choice.thread);
    if (kind === 'way') state.answers = [...state.answers, options[taken] as number];
    for (let i = 0; i < reads.length; i++) {
      const source = options[taken * reads.length + i] as Event;
      graph.setSource(reads[i], source);
      reads[i].result = source.value;
      this.postponing.noteChoice(graph.size + i, choice);
    }
    runThread(context, state);
    return kind === 'way' || this.keepsSource(choice, state);
  }

  /** A source with which the thread only stops is as good as none, so the read stays postponed instead. */
  private keepsSource(choice: Choice, { halt }: ThreadState): boolean {
    const { reads, checkpoint, role } = choice;
    // A spin that does not repeat the read never ends, even if the source is overwritten.
    const waitsOnRead = halt.kind === 'waiting' && reads.every((read) => halt.reads.includes(read));
    const mayStop = this.parks && (waitsOnRead || halt.kind === 'discarded');
    const onlyStops =
      mayStop && writesOnlyBack(this.graph.events, checkpoint.events, reads, halt.kind === 'waiting');
    if (choice.findings.settling) return onlyStops && halt.kind === 'waiting';
    if (!onlyStops || reads.some((read) => errorOfRead(read, read.source!))) {
      if (role === 'departs') choice.count = choice.taken + 1;
      return true;
    }
    if (choice.taken + 1 === choice.count) choice.postpones = true;
    return false;
  }

  /** Goes back to the latest choice that has another option. */
  private backtrack(): boolean {
    const { stack, partition } = this.choices;
    for (let choice; (choice = stack.at(-1)); stack.pop()) {
      if (++choice.taken < choice.count + +choice.postpones) {
        this.order.truncate(choice.ordered);
        this.context.restore(choice.checkpoint);
        this.placement.findings = choice.findings;
        partition.width = choice.width;
        return true;
      }
      const { reads, offered } = choice;
      for (let i = 0; offered && i < reads.length; i++) reads[i].offered = offered[i];
    }
    return false;
  }
}

function hasNewWrites(reads: readonly Located[]): boolean {
  for (const { offered, location } of reads) if (offered < location.writes.length) return true;
  return false;
}

const lastWrites = (reads: readonly Located[]): Event[] =>
  reads.map(({ location: { order } }) => order[order.length - 1]);

/** Whether the events from `first` on write nothing, but for what these reads may put back. */
function writesOnlyBack(
  events: readonly Event[],
  first: number,
  reads: readonly Event[],
  mayPutBack: boolean,
): boolean {
  for (let id = first; id < events.length; id++) {
    const { writes, partner, thread, value } = events[id];
    if (
      writes &&
      thread >= 0 &&
      !(mayPutBack && partner && reads.includes(partner) && value === partner.result)
    )
      return false;
  }
  return true;
}
