import type { Move } from '../machine/machine.js';
import type { Abort } from '../machine/outcome.js';
import { NOBODY } from '../machine/world.js';
import { components, forEachEdge, Tour } from '../../states/components.js';
import type { MachineGraph, Transition } from './machine-graph.js';

export interface Livelock {
  /** The states that lie on such a loop, nearest first. */
  readonly states: readonly number[];
  loopFrom(state: number): Move[];
}

const MOST_WALKS = 50_000;

export const isContention = ({ cause }: Abort): boolean =>
  cause === 'conflict' || cause === 'validation' || cause === 'deadlock';

/**
 * Looks for a loop in which transactions abort each other: nothing commits, nothing aborts for no
 * reason, and whoever causes an abort suffers one too. A lock holder that merely is not scheduled is none.
 */
export function findLivelock(graph: MachineGraph): Livelock | undefined {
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
    const loopFrom = (state: number): Move[] =>
      shortestLoop(
        graph,
        state,
        (edge) => !banned[edge] && component[graph.target(edge)] === component[state],
      ) ?? anyLoop(new Tour(graph, component, state, banned));
    return { states, loopFrom };
  }
}

const contention = ({ aborts }: Transition): Abort[] => aborts.filter(isContention);

/** A way so far: who has been aborted on it, and who has caused an abort, as bits. */
interface Walk {
  readonly state: number;
  readonly victims: bigint;
  readonly culprits: bigint;
  readonly last?: { readonly from: Walk; readonly move: Move };
}

/** Undefined if there are too many ways to try. */
function shortestLoop(
  graph: MachineGraph,
  start: number,
  usable: (edge: number) => boolean,
): Move[] | undefined {
  const walks = new Map<string, Walk>([['', { state: start, victims: 0n, culprits: 0n }]]);
  for (const from of walks.values()) {
    if (walks.size > MOST_WALKS) break;
    for (let edge = graph.firstEdge(from.state); edge < graph.firstEdge(from.state + 1); edge++) {
      if (!usable(edge)) continue;
      const [state, move] = [graph.target(edge), graph.transition(edge)];
      let { victims, culprits } = from;
      for (const { thread, by } of contention(move)) {
        victims |= 1n << BigInt(thread);
        if (by !== NOBODY) culprits |= 1n << BigInt(by);
      }
      const walk: Walk = { state, victims, culprits, last: { from, move } };
      if (state === start && victims !== 0n && (culprits & ~victims) === 0n) {
        const moves: Move[] = [];
        for (let { last } = walk; last; last = last.from.last) moves.push(last.move);
        return moves.reverse();
      }
      const key = `${state} ${victims} ${culprits}`;
      if (!walks.has(key)) walks.set(key, walk);
    }
  }
  return undefined;
}

function anyLoop(tour: Tour<Transition>): Move[] {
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
