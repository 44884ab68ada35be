// Of the executions that differ only in which of two identical threads did what, one stands for all.
import type { Program, Thread } from '../../program/program.js';
import type { Event } from '../graph/event.js';
import type { Datum } from '../threads/datum.js';
import type { RunContext } from '../threads/run-context.js';
import type { ThreadRun } from '../threads/thread-run.js';
import { threadBit, type ThreadState } from '../threads/thread-state.js';

/** The claim that nothing in a compiled program tells apart the threads that start in one procedure. */
const interchangeable = ({ entry }: Pick<ThreadState, 'entry'>): string => `interchangeable ${entry}`;

/** The thread that was spawned last, if a new one starts just as that did. Else -1. */
export function twinOfSpawn({ state, events, context }: ThreadRun, entry: number, argument: Datum): number {
  const { learned, program, threads, settings } = context;
  const last = state.history.lastSpawn;
  if (!settings.findsTwins || last?.entry !== entry || threadBit(threads.length) === 0) return -1;
  const usesArgument = learned
    .facts(program.threads.length + entry)
    .liveAt(0)
    .includes(0);
  const isAlike =
    (last.argument === argument || !usesArgument) &&
    events.slice(last.events).every(({ handshake, writes }) => handshake && writes);
  return isAlike && learned.assume(interchangeable({ entry })) ? last.thread : -1;
}

/** The thread has learned its own number or another's, or has made an object whose address others can compare. */
export function noteIdentity({ state, context }: ThreadRun): void {
  if (context.settings.findsTwins) context.learned.refute(interchangeable(state));
}

/** For each thread of a litmus test, the last one before it that nothing tells it from. Else -1. */
function twinsIn({ threads, observables }: Program, comparesSpans: boolean): number[] {
  const textOf = ({ code, registers }: Thread): string =>
    JSON.stringify([code, registers], (key, value: unknown) => {
      if (key === 'span' && !comparesSpans) return undefined;
      return typeof value === 'bigint' ? `${value}n` : value;
    });
  const isObserved = (thread: number): boolean =>
    observables.some((each) => each.kind === 'register' && each.thread === thread);
  const texts = threads.map((thread, number) => (isObserved(number) ? `${number}` : textOf(thread)));
  return texts.map((text, thread) => texts.slice(0, thread).lastIndexOf(text));
}

/** While a thread has done just what its twin has, it must not be the first of the two to take an older write. */
export class Symmetry {
  /** By id: this event and all before it in its thread are just like the twin's. */
  private readonly inStep: boolean[] = [];

  constructor(
    private readonly context: RunContext,
    /** Races are reported by their places in the text, so twins must share those. */
    comparesSpans: boolean,
  ) {
    twinsIn(context.program, comparesSpans).forEach((twin, thread) => context.threads[thread].note({ twin }));
  }

  /** The serial of the oldest write that the thread's pending read may take. Infinite, until its twin has made that read. */
  firstSource(state: ThreadState): number {
    const { threads } = this.context.graph;
    const index = threads[state.thread].length;
    if (state.pending.length > 1 || !this.isInStep(state, index)) return 0;
    const match = threads[state.history.twin].at(index);
    if (!match) return Infinity;
    return this.matches(state, state.pending[0], match) ? match.source!.serial : 0;
  }

  /** Notes the next event, and gives the rank above which it must be placed if it is a store. */
  floorAfter(event: Event): number {
    const { id, thread, index, handshake, writes, reads, source } = event;
    const state = this.context.threads[thread];
    if (state.joins > 0 && !handshake) this.checkJoins(state);
    const match = this.isInStep(state, index)
      ? this.context.graph.threads[state.history.twin].at(index)
      : undefined;
    const isSame = !!match && !handshake && this.matches(state, event, match);
    const isStart = !!match && handshake && index === 0;
    this.inStep[id] = isStart || (isSame && !writes && source === match.source);
    return isSame && writes && !reads ? match.rank : 0;
  }

  /** To be called for each execution. One who joins twins must not be able to tell them by how they end. */
  checkEnds(): void {
    const { threads, learned, program } = this.context;
    if (!program.procedures) return;
    for (const state of threads) {
      if (state.history.twin < 0) continue;
      const twin = threads[state.history.twin];
      const isAlike = (state.halt.kind === 'finished') === (twin.halt.kind === 'finished');
      if (!isAlike || state.result !== twin.result) learned.refute(interchangeable(state));
    }
  }

  private isInStep({ thread, history }: ThreadState, index: number): boolean {
    if (history.twin < 0 || index >= history.firstChoiceAt) return false;
    return index === 0 || this.inStep[this.context.graph.threads[thread][index - 1].id];
  }

  /** Twins in step make the same access, unless one has steered by the address of an object of its own. */
  private matches(state: ThreadState, event: Event, match: Event): boolean {
    const isSame = event.location === match.location && event.reads === match.reads;
    if (!isSame) this.context.learned.refute(interchangeable(state));
    return isSame;
  }

  /** A thread that acts when it has joined one of two twins tells them apart. */
  private checkJoins({ joined }: ThreadState): void {
    for (const state of this.context.threads) {
      const { twin } = state.history;
      const isSplit = twin >= 0 && !(joined & threadBit(twin)) !== !(joined & threadBit(state.thread));
      if (isSplit) this.context.learned.refute(interchangeable(state));
    }
  }
}
