import type { StateGraph } from './state-graph.js';

/**
 * For each state, a number that it shares with the rest of its strongly connected component. Edges
 * marked in `banned` do not count. This is Tarjan's algorithm, on typed arrays and without recursion.
 */
export function components(graph: StateGraph, banned?: Uint8Array): Int32Array {
  const { size } = graph;
  const component = new Int32Array(size).fill(-1);
  const [order, low, nextEdge, path, open] = Array.from({ length: 5 }, () => new Int32Array(size));
  let [visited, depth, opened] = [0, 0, 0];
  const enter = (state: number): void => {
    order[state] = low[state] = ++visited;
    nextEdge[state] = graph.firstEdge(state);
    path[depth++] = open[opened++] = state;
  };
  for (let root = 0; root < size; root++) {
    if (order[root] === 0) enter(root);
    while (depth > 0) {
      const state = path[depth - 1];
      if (nextEdge[state] < graph.firstEdge(state + 1)) {
        const edge = nextEdge[state]++;
        const target = graph.target(edge);
        if (banned?.[edge]) continue;
        if (order[target] === 0) enter(target);
        else if (component[target] < 0) low[state] = Math.min(low[state], order[target]);
        continue;
      }
      depth--;
      if (low[state] < order[state]) low[path[depth - 1]] = Math.min(low[path[depth - 1]], low[state]);
      else while (component[state] < 0) component[open[--opened]] = state;
    }
  }
  return component;
}

export function forEachEdge(graph: StateGraph, visit: (edge: number, from: number) => void): void {
  for (let state = 0, edge = 0; state < graph.expanded; state++) {
    for (const end = graph.firstEdge(state + 1); edge < end; edge++) visit(edge, state);
  }
}

/** The states of each component that no edge leaves, in the order of their first states. */
export function bottoms(graph: StateGraph, component: Int32Array, banned?: Uint8Array): Iterable<number[]> {
  const hasExit = new Uint8Array(graph.size);
  for (let state = 0; state < graph.size; state++) {
    // A state that was never expanded may lead anywhere.
    let leaves = state >= graph.expanded;
    for (let edge = graph.firstEdge(state); !leaves && edge < graph.firstEdge(state + 1); edge++) {
      leaves = !banned?.[edge] && component[graph.target(edge)] !== component[state];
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

export function transitionsOf<Transition>(
  graph: StateGraph<Transition>,
  states: readonly number[],
): Transition[] {
  const found = new Set<Transition>();
  for (const state of states) {
    for (let edge = graph.firstEdge(state); edge < graph.firstEdge(state + 1); edge++) {
      found.add(graph.transition(edge));
    }
  }
  return [...found];
}

/** Builds a loop within one component, a nearest wanted transition at a time. */
export class Tour<Transition> {
  readonly transitions: Transition[] = [];
  private at: number;

  constructor(
    private readonly graph: StateGraph<Transition>,
    private readonly component: Int32Array,
    private readonly start: number,
    private readonly banned?: Uint8Array,
  ) {
    this.at = start;
  }

  /** Goes on until the tour has such a transition, which the component must have. */
  include(wanted: (transition: Transition) => boolean): void {
    if (!this.transitions.some(wanted)) this.goThrough((edge) => wanted(this.graph.transition(edge)));
  }

  /** Goes on to the nearest such state, and gives it. */
  reach(wanted: (state: number) => boolean): number {
    if (!wanted(this.at)) this.goThrough((edge) => wanted(this.graph.target(edge)));
    return this.at;
  }

  close(): Transition[] {
    this.reach((state) => state === this.start);
    return this.transitions;
  }

  private goThrough(isLast: (edge: number) => boolean): void {
    const { graph, component } = this;
    const cameBy = new Map<number, { edge: number; from: number } | undefined>([[this.at, undefined]]);
    for (const from of cameBy.keys()) {
      for (let edge = graph.firstEdge(from); edge < graph.firstEdge(from + 1); edge++) {
        const target = graph.target(edge);
        if (this.banned?.[edge] || component[target] !== component[from]) continue;
        if (isLast(edge)) {
          const edges = [edge];
          for (let link = cameBy.get(from); link; link = cameBy.get(link.from)) edges.push(link.edge);
          for (const taken of edges.reverse()) this.transitions.push(graph.transition(taken));
          this.at = target;
          return;
        }
        if (!cameBy.has(target)) cameBy.set(target, { edge, from });
      }
    }
    throw new Error('a component lacks a transition that was found in it');
  }
}
