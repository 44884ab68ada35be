import { IntList } from './int-list.js';
import { StateStore } from './state-store.js';

/** The states that a breadth-first search has met, and the edges of those that it has expanded. */
export class StateGraph<Transition = unknown> {
  readonly states: StateStore;
  /** Each distinct one once. An edge's label indexes this. */
  readonly transitions: Transition[] = [];
  /** Why the search ended before it had expanded every state. */
  cutBy: 'states' | 'memory' | 'time' | 'request' | undefined;
  private readonly labelOf = new Map<number | string, number>();
  /** The state from which each was first reached; -1 for a root. */
  private readonly parents = new IntList();
  private readonly firstEdges = new IntList();
  private readonly targets = new IntList();
  private readonly labels = new IntList();

  constructor(base: Int32Array) {
    this.states = new StateStore(base);
    this.firstEdges.push(0);
  }

  get size(): number {
    return this.parents.length;
  }

  /** States below this number have their edges. */
  get expanded(): number {
    return this.firstEdges.length - 1;
  }

  /** The memory that it has taken, in bytes. */
  get bytes(): number {
    const lists = [this.parents, this.firstEdges, this.targets, this.labels];
    return lists.reduce((sum, list) => sum + list.bytes, this.states.bytes);
  }

  get edges(): number {
    return this.targets.length;
  }

  /** A state's edges are numbered from its own first to the next state's. */
  firstEdge(state: number): number {
    return this.firstEdges.at(Math.min(state, this.expanded));
  }

  target(edge: number): number {
    return this.targets.at(edge);
  }

  transition(edge: number): Transition {
    return this.transitions[this.labels.at(edge)];
  }

  /** The label of the transition with this key, if it has one yet. */
  labelFor(key: number | string): number | undefined {
    return this.labelOf.get(key);
  }

  addLabel(key: number | string, transition: Transition): number {
    this.labelOf.set(key, this.transitions.length);
    return this.transitions.push(transition) - 1;
  }

  /** False if the state is known. */
  addRoot(state: Int32Array): boolean {
    return this.noteParent(this.states.add(state), -1);
  }

  /** Adds an edge from the state that is being expanded. False if it leads to a known one. */
  addEdge(label: number, state: Int32Array): boolean {
    const target = this.states.add(state);
    this.targets.push(target);
    this.labels.push(label);
    return this.noteParent(target, this.expanded);
  }

  endState(): void {
    this.firstEdges.push(this.edges);
  }

  /** The moves by which the search first reached the state. */
  pathTo(state: number): Transition[] {
    const moves: Transition[] = [];
    for (let at = state; this.parents.at(at) >= 0; at = this.parents.at(at)) {
      let edge = this.firstEdge(this.parents.at(at));
      while (this.target(edge) !== at) edge++;
      moves.push(this.transition(edge));
    }
    return moves.reverse();
  }

  private noteParent(state: number, parent: number): boolean {
    if (state < this.size) return false;
    this.parents.push(parent);
    return true;
  }
}
