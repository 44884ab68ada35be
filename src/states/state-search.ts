import type { Program } from '../program/program.js';
import { LIMITS } from '../source/limits.js';
import { Counters, type CounterKinds } from './counters.js';
import { Interleaver, type InterleaverOptions, type Step } from './interleaver.js';
import { StateGraph } from './state-graph.js';
import { Abandoned } from './state-layout.js';

export interface StateSearchOptions extends InterleaverOptions {
  /** The counters to shift, so that they do not make the states endless. */
  readonly counters: CounterKinds | undefined;
}

/** Each gives true to end the search. */
export interface StateVisitor {
  /** Meets each state once, nearest first, while the interleaver is in it. */
  state(id: number): boolean;
  /** A step from that state has made an access that races. `key` names the cell, the threads and the lines. */
  race(key: string, from: number, step: Step): boolean;
}

const WAYS = ['usual', 'other', 'spurious'];

/** The cost of a step, beside that of its slots, in the time that one slot takes. */
const WORK_OF_A_STEP = 60;
const WORK_OF_AN_ACTION = 20;

/** A breadth-first search of a program's states under SC. It can be run a little at a time. */
export class StateSearch {
  readonly interleaver: Interleaver;
  readonly graph: StateGraph<Step>;
  /** How much it has done, in units that do not depend on the machine. */
  work = 0;
  private readonly source: Int32Array;
  private readonly counters: Counters | undefined;

  /** Throws `Abandoned`, as `run` does. */
  constructor(
    program: Program,
    readonly options: StateSearchOptions,
  ) {
    this.interleaver = new Interleaver(program, options);
    this.counters = options.counters && new Counters(this.interleaver, options.counters);
    this.source = this.interleaver.state.slice();
    this.graph = new StateGraph(new Int32Array(this.interleaver.layout.width));
  }

  /** Goes on until it has done so much work in all. */
  run(visitor: StateVisitor, budget: number): 'complete' | 'ended' | 'paused' {
    const { graph, interleaver, source } = this;
    if (graph.size === 0 && graph.addRoot(interleaver.state) && visitor.state(0)) return 'ended';
    while (graph.expanded < graph.size) {
      if (this.work >= budget) return 'paused';
      if (graph.bytes + interleaver.layout.bytes > LIMITS.stateBytes)
        throw new Abandoned(`${graph.size} states filled its ${LIMITS.stateBytes / 2 ** 20} MB`);
      graph.states.load(graph.expanded, source);
      for (let thread = 0; thread < interleaver.threads.length; thread++) {
        if (interleaver.threads[thread].states[source[thread]].status !== 'running') continue;
        if (this.take(thread, 'usual', visitor)) return 'ended';
        const { alternative } = interleaver;
        if (alternative && this.take(thread, alternative, visitor)) return 'ended';
      }
      graph.endState();
    }
    return 'complete';
  }

  /** Puts the interleaver in a state that the search has met. */
  enter(state: number): void {
    this.graph.states.load(state, this.interleaver.state);
  }

  private take(thread: number, way: Step['way'], visitor: StateVisitor): boolean {
    const { graph, interleaver, source } = this;
    const { state, layout } = interleaver;
    for (let slot = 0; slot < layout.width; slot++) state[slot] = source[slot];
    const before = interleaver.actions + interleaver.threads[thread].work;
    interleaver.step(thread, way);
    this.counters?.normalise();
    const actions = interleaver.actions + interleaver.threads[thread].work - before;
    this.work += WORK_OF_A_STEP + layout.width + WORK_OF_AN_ACTION * actions;
    graph.states.widen(layout.width);
    const label = this.labelOf(thread, way);
    const isNew = graph.addEdge(label, state);
    for (const key of interleaver.detector?.found ?? [])
      if (visitor.race(key, graph.expanded, graph.transitions[label])) return true;
    return isNew && visitor.state(graph.size - 1);
  }

  private labelOf(thread: number, way: Step['way']): number {
    const { effect, low, high, program } = this.interleaver;
    const places = program.threads[thread].code.length + 1;
    const key =
      (((low * places + high) * 3 + effect) * 3 + WAYS.indexOf(way)) * program.threads.length + thread;
    return this.graph.labelFor(key) ?? this.graph.addLabel(key, { thread, way, effect, low, high });
  }
}
