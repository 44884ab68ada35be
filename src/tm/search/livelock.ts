import type { Move } from '../machine/machine.js';
import type { Abort } from '../machine/outcome.js';
import { NOBODY } from '../machine/world.js';
import { components, forEachEdge, Tour } from './components.js';
import type { StateGraph, Transition } from './state-graph.js';

export interface Livelock {
  /** The states that lie on such a loop, nearest first. */
  readonly states: readonly number[];
  loopFrom(state: number): Move[];
}

export const isContention = ({ cause }: Abort): boolean =>
  cause === 'conflict' || cause === 'validation' || cause === 'deadlock';

/**
 * Looks for a loop in which transactions abort each other: nothing commits, nothing aborts for no
 * reason, and whoever causes an abort suffers one too. A lock holder that merely is not scheduled is none.
 */
export function findLivelock(graph: StateGraph): Livelock | undefined {
  if (!graph.transitions.some(({ aborts }) => aborts.some(isContention))) return undefined;
  const banned = new Uint8Array(graph.edges);
  forEachEdge(graph, (edge) => {
    const { committed, way } = graph.transition(edge);
    if (committed || way === 'spurious') banned[edge] = 1;
  });
  for (;;) {
    const component = components(graph, banned);
    const forEachAbort = (visit: (abort: Abort, own: number, edge: number) => void): void =>
      forEachEdge(graph, (edge, from) => {
        if (banned[edge] || component[graph.target(edge)] !== component[from]) return;
        for (const abort of graph.transition(edge).aborts)
          if (isContention(abort)) visit(abort, component[from], edge);
      });
    const victims = new Map<number, Set<number>>();
    forEachAbort(({ thread }, own) => victims.set(own, (victims.get(own) ?? new Set<number>()).add(thread)));
    if (victims.size === 0) return undefined;
    let stable = true;
    forEachAbort(({ by }, own, edge) => {
      if (by === NOBODY || victims.get(own)!.has(by)) return;
      banned[edge] = 1;
      stable = false;
    });
    if (!stable) continue;
    const states: number[] = [];
    component.forEach((own, state) => victims.has(own) && states.push(state));
    return { states, loopFrom: (state) => mutualAborts(new Tour(graph, component, state, banned)) };
  }
}

function mutualAborts(tour: Tour): Move[] {
  const contention = ({ aborts }: Transition): Abort[] => aborts.filter(isContention);
  tour.include((taken) => contention(taken).length > 0);
  // The tour grows while it is read, and so does the way back.
  for (let index = 0; index < tour.transitions.length; index++) {
    for (const { by } of contention(tour.transitions[index])) {
      if (by !== NOBODY) tour.include((taken) => contention(taken).some(({ thread }) => thread === by));
    }
    if (index === tour.transitions.length - 1) tour.close();
  }
  return tour.close();
}
