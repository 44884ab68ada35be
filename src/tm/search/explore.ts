import type { Machine, Way } from '../machine/machine.js';
import { MachineGraph } from './machine-graph.js';

export interface Budget {
  readonly maxStates: number;
  /** As `Date.now()` counts. */
  readonly deadline: number;
}

export interface Exploration extends Budget {
  /** Where one thread's step is independent of all that the others can still do, take only that. */
  readonly reduce: boolean;
  /** By default, the initial state. */
  readonly roots?: Iterable<Int32Array>;
  /** Meets each state once, nearest first, with the machine in it. True ends the search. */
  readonly visit?: (state: number) => boolean | void;
}

/** Searches a machine's normalised states, breadth first. */
export function explore(machine: Machine, exploration: Exploration): MachineGraph {
  const { maxStates, deadline, reduce, roots = [machine.initial], visit } = exploration;
  const graph = new MachineGraph(machine.initial);
  const successors = new Successors(machine, graph, reduce);
  const met = (): void => {
    if (visit?.(graph.size - 1)) graph.cutBy = 'request';
  };
  for (const root of roots) {
    machine.state = root.slice();
    machine.normalise();
    if (graph.addRoot(machine.state)) met();
  }
  // Reading the clock takes about as long as handling a few hundred slots.
  const statesPerLook = Math.ceil(20_000 / (machine.initial.length * machine.threads.length));
  while (graph.expanded < graph.size && !graph.cutBy) {
    successors.find(graph.expanded);
    for (let index = successors.first; index < successors.end; index++) {
      machine.state = successors.states[index];
      if (graph.addEdge(successors.labels[index], machine.state)) met();
    }
    graph.endState();
    if (graph.cutBy || graph.expanded === graph.size) break;
    if (graph.size > maxStates) graph.cutBy = 'states';
    else if (graph.states.full) graph.cutBy = 'memory';
    else if (graph.expanded % statesPerLook === 0 && Date.now() > deadline) graph.cutBy = 'time';
  }
  return graph;
}

/** Why the search was cut short, if it was. */
export function describeCut(search: string, { cutBy }: MachineGraph, { maxStates }: Budget): string[] {
  if (cutBy === 'states') return [`${search} reached the limit of ${maxStates} states`];
  return cutBy ? [`${search} ran out of ${cutBy}`] : [];
}

/**
 * The successors of a state, or an ample set of them: all the moves of one thread, where these commute
 * with whatever the others may do first, neither commit nor abort, and close no cycle. That keeps
 * every final state at its distance, every failure, every bottom component and every livelock.
 */
class Successors {
  /** Those from `first` to `end` count. The arrays are reused. */
  readonly states: Int32Array[] = [];
  readonly labels: number[] = [];
  first = 0;
  end = 0;
  private readonly source: Int32Array;

  constructor(
    private readonly machine: Machine,
    private readonly graph: MachineGraph,
    private readonly reduce: boolean,
  ) {
    this.source = machine.initial.slice();
  }

  find(state: number): void {
    const { machine } = this;
    this.graph.states.load(state, this.source);
    this.first = this.end = 0;
    for (const thread of machine.threads) {
      machine.state = this.source;
      if (machine.finished(thread)) continue;
      const first = this.end;
      const mayAbort = machine.mayAbortSpuriously(thread);
      let ample = this.take(thread, 'usual') && this.reduce && !mayAbort && this.isAmple(thread, state);
      if (machine.outcome.forked) ample = this.take(thread, 'other') && ample && this.isAmple(thread, state);
      if (mayAbort) this.take(thread, 'spurious');
      if (ample) {
        this.first = first;
        return;
      }
    }
  }

  private take(thread: number, way: Way): boolean {
    const { machine } = this;
    machine.state = this.states[this.end] ??= this.source.slice();
    machine.state.set(this.source);
    if (!machine.step(thread, way)) return false;
    machine.normalise();
    this.labels[this.end++] = this.graph.label(thread, way, machine.outcome);
    return true;
  }

  /** Of the step just taken. */
  private isAmple(thread: number, from: number): boolean {
    const { machine } = this;
    const { world, outcome } = machine;
    if (world.touchedAll || outcome.committed || outcome.aborts.length > 0) return false;
    for (const use of world.touched) {
      for (const other of machine.threads) {
        if (other === thread) continue;
        if (world.footprints.conflicts(other, machine.resumePoint(other), use >> 1, use % 2 === 1))
          return false;
      }
    }
    // Every cycle has an edge to a state that is no newer, so no thread is put off for ever.
    const target = this.graph.states.find(machine.state);
    return target < 0 || target > from;
  }
}
