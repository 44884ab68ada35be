import type { Machine, Move } from '../machine/machine.js';
import { components, Tour } from './components.js';
import type { StateGraph, Transition } from './state-graph.js';

/** States that a program can go round in, but never leave, with some thread unfinished. */
export interface Trap {
  /** `assertion`: some thread has failed. `capacity`: some attempt keeps overflowing the cache. */
  readonly kind: 'assertion' | 'deadlock' | 'capacity';
  /** Nearest first. */
  readonly states: readonly number[];
  /** The threads that another's endless block keeps from running theirs. */
  readonly heldUp: readonly number[];
  /** A way round from one of the states, in which every thread moves that can. */
  loopFrom(state: number): Move[];
}

const overflows = ({ aborts }: Transition): boolean => aborts.some(({ cause }) => cause === 'capacity');

/** The traps are the bottom components, other than final states and executions that do not count. Nearest first. */
export function findTraps(machine: Machine, graph: StateGraph): Trap[] {
  const component = components(graph);
  const traps: Trap[] = [];
  machine.state = machine.initial.slice();
  for (const states of bottoms(graph, component)) {
    graph.states.load(states[0], machine.state);
    if (machine.final || machine.threads.some((thread) => machine.discarded(thread))) continue;
    const transitions = transitionsOf(graph, states);
    const failed = machine.threads.some((thread) => machine.failed(thread));
    const kind = failed ? 'assertion' : transitions.some(overflows) ? 'capacity' : 'deadlock';
    const loopFrom = (state: number): Move[] => {
      const tour = new Tour(graph, component, state);
      if (kind === 'capacity') tour.include(overflows);
      for (const { thread, way } of transitions) {
        if (way === 'usual') tour.include((taken) => taken.thread === thread && taken.way === way);
      }
      return tour.close();
    };
    traps.push({ kind, states, heldUp: failed ? [] : heldUpIn(machine, transitions), loopFrom });
  }
  return traps;
}

export function heldUpBy(traps: readonly Trap[]): number[] {
  return [...new Set(traps.flatMap(({ heldUp }) => heldUp))].sort((a, b) => a - b);
}

function bottoms(graph: StateGraph, component: Int32Array): Iterable<number[]> {
  const hasExit = new Uint8Array(graph.size);
  for (let state = 0; state < graph.size; state++) {
    // A state that was never expanded may lead anywhere.
    let leaves = state >= graph.expanded;
    for (let edge = graph.firstEdge(state); !leaves && edge < graph.firstEdge(state + 1); edge++) {
      leaves = component[graph.target(edge)] !== component[state];
    }
    if (leaves) hasExit[component[state]] = 1;
  }
  const members = new Map<number, number[]>();
  component.forEach((own, state) => {
    if (hasExit[own]) return;
    if (!members.has(own)) members.set(own, []);
    members.get(own)!.push(state);
  });
  return members.values();
}

function transitionsOf(graph: StateGraph, states: readonly number[]): Transition[] {
  const found = new Set<Transition>();
  for (const state of states) {
    for (let edge = graph.firstEdge(state); edge < graph.firstEdge(state + 1); edge++) {
      found.add(graph.transition(edge));
    }
  }
  return [...found];
}

/** The machine is in one of the trap's states. */
function heldUpIn(machine: Machine, transitions: readonly Transition[]): number[] {
  const aborts = transitions.flatMap((transition) => transition.aborts);
  const moves = (thread: number): boolean => transitions.some((taken) => taken.thread === thread);
  const commits = (thread: number): boolean => transitions.some((t) => t.thread === thread && t.committed);
  const endless = machine.threads.filter(
    (thread) =>
      machine.inAttempt(thread) && !commits(thread) && !aborts.some((abort) => abort.thread === thread),
  );
  return machine.threads.filter((thread) => {
    if (!endless.some((other) => other !== thread) || machine.finished(thread) || commits(thread))
      return false;
    if (!moves(thread)) return !machine.retrying(thread);
    return aborts.some((abort) => abort.thread === thread && endless.includes(abort.by));
  });
}
