import type { Machine, Move } from '../machine/machine.js';
import { bottoms, components, forEachEdge, Tour, transitionsOf } from '../../states/components.js';
import type { MachineGraph, Transition } from './machine-graph.js';

export interface Lasso {
  readonly lead: readonly Move[];
  readonly loop: readonly Move[];
}

/** States that a program can go round in, but never leave, with some thread unfinished. */
export interface Trap {
  /** `assertion`: some thread has failed. `capacity`: some attempt keeps overflowing the cache. */
  readonly kind: 'assertion' | 'deadlock' | 'capacity';
  /** Nearest first. */
  readonly states: readonly number[];
  /** The threads that another's endless block keeps from running theirs. */
  readonly heldUp: readonly number[];
  /** From one of the states, a way on to a loop in which every thread moves that can. */
  lassoFrom(state: number): Lasso;
}

const overflows = ({ aborts }: Transition): boolean => aborts.some(({ cause }) => cause === 'capacity');

/** The traps are the bottom components, other than final states and executions that do not count. Nearest first. */
export function findTraps(machine: Machine, graph: MachineGraph): Trap[] {
  const component = components(graph);
  const traps: Trap[] = [];
  machine.state = machine.initial.slice();
  for (const states of bottoms(graph, component)) {
    graph.states.load(states[0], machine.state);
    if (machine.final || machine.threads.some((thread) => machine.discarded(thread))) continue;
    const transitions = transitionsOf(graph, states);
    const failed = machine.threads.some((thread) => machine.failed(thread));
    const kind = failed ? 'assertion' : transitions.some(overflows) ? 'capacity' : 'deadlock';
    const lassoFrom = (state: number): Lasso => {
      if (kind !== 'capacity') return calmLasso(graph, component, state);
      const tour = new Tour(graph, component, state);
      tour.include(overflows);
      return { lead: [], loop: loopThrough(tour, transitions) };
    };
    traps.push({ kind, states, heldUp: failed ? [] : heldUpIn(machine, transitions), lassoFrom });
  }
  return traps;
}

export function heldUpBy(traps: readonly Trap[]): number[] {
  return [...new Set(traps.flatMap(({ heldUp }) => heldUp))].sort((a, b) => a - b);
}

/** Aborts for no reason would hide what the threads are stuck in, so this loop has none. */
function calmLasso(graph: MachineGraph, component: Int32Array, state: number): Lasso {
  const banned = new Uint8Array(graph.edges);
  forEachEdge(graph, (edge) => (banned[edge] = Number(graph.transition(edge).way === 'spurious')));
  const calm = components(graph, banned);
  const ends = new Map([...bottoms(graph, calm, banned)].map((states) => [calm[states[0]], states]));
  const lead = new Tour(graph, component, state, banned);
  const entry = lead.reach((each) => ends.has(calm[each]));
  const transitions = transitionsOf(graph, ends.get(calm[entry])!);
  return { lead: lead.transitions, loop: loopThrough(new Tour(graph, calm, entry, banned), transitions) };
}

function loopThrough(tour: Tour<Transition>, transitions: readonly Transition[]): Move[] {
  for (const { thread, way } of transitions) {
    if (way === 'usual') tour.include((taken) => taken.thread === thread && taken.way === way);
  }
  return tour.close();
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
