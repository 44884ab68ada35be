import type { Axiom } from '../../cat/axiom.js';
import type { Term } from '../../cat/term.js';
import { LIMITS } from '../../source/limits.js';
import { clear, columnsOf, fillSet, hasBit, setBit, wordsFor } from './bit-matrix.js';
import { isAcyclic, isIrreflexive, updateInverse, updateRelation, updateSet } from './kernels.js';
import { MatrixStore } from './matrix-store.js';
import { Kernel, nodeOf, type System, type TermNode } from './term-node.js';

/** Where base sets and relations come from. */
export interface BaseTerms {
  readonly size: number;
  /** Changes whenever the events do. */
  readonly eventsVersion: number;
  /** Changes whenever `rf` or `co` does. */
  readonly choicesVersion: number;
  /** Sets the bits of a base term, in cleared rows of `w` words at the start of `m`. */
  fill(term: Term, m: Int32Array, w: number): void;
  /**
   * Where the events are the same, makes only the rows that may have changed since that version of
   * the choices, and adds them to the set at `rows`. False if it cannot for this term.
   */
  refill?(term: Term, version: number, m: Int32Array, w: number, rows: number): boolean;
  differ(a: number, b: number): boolean;
}

/** A relation as it was at one time. It relates no event that has come since. */
export type Snapshot = (from: number, to: number) => boolean;

// Nodes are shared by all evaluators, so their values are too.
const store = new MatrixStore();
let owner: TermEvaluator | undefined;

/** Past both, the store is started afresh: a model that makes choices makes new terms for each execution. */
const MOST_NODES = 4096;
const MOST_WORDS = 1 << 21;

/**
 * Computes terms on bit matrices, lazily and incrementally. A term is looked at only when what
 * it depends on (the events, the choices, a fixpoint's variables) has moved, is updated only where
 * an operand really changed, and skips its second operand when the first is empty.
 */
export class TermEvaluator {
  private n = 0;
  private eventsVersion = -1;
  private choicesVersion = -1;
  /** By volatility: when terms of that kind last became suspect. */
  private readonly movedAt = [0, 0, 0];

  constructor(private readonly base: BaseTerms) {}

  passes({ test, negated, term }: Axiom, node = nodeOf(term)): boolean {
    const { empty } = this.valueOf(node);
    if (empty || test === 'empty') return empty !== negated;
    return (test === 'acyclic' ? isAcyclic(store, node) : isIrreflexive(store, node)) !== negated;
  }

  isEmpty(term: Term): boolean {
    return this.valueOf(nodeOf(term)).empty;
  }

  has(relation: Term, from: number, to: number): boolean {
    const { rows } = this.valueOf(nodeOf(relation));
    return hasBit(store.m, rows + from * store.w, to);
  }

  successors(relation: Term, from: number): number[] {
    const { rows } = this.valueOf(nodeOf(relation));
    return columnsOf(store.m, rows + from * store.w, store.w);
  }

  snapshot(relation: Term): Snapshot {
    const { rows } = this.valueOf(nodeOf(relation));
    const [n, w] = [this.n, store.w];
    const copy = store.m.slice(rows, rows + n * w);
    return (from, to) => from >= 0 && to >= 0 && from < n && to < n && hasBit(copy, from * w, to);
  }

  /** The events of a set, or the pairs of a relation one after another. */
  membersOf(term: Term): number[] {
    const { offset } = this.valueOf(nodeOf(term));
    const events = columnsOf(store.m, offset, store.w);
    if (term.sort === 'set') return events;
    const members: number[] = [];
    for (const from of events) for (const to of this.successors(term, from)) members.push(from, to);
    return members;
  }

  private valueOf(node: TermNode): TermNode {
    const { base, movedAt } = this;
    const crowded = store.nodes > MOST_NODES && store.used > MOST_WORDS;
    if (owner !== this || crowded || base.eventsVersion !== this.eventsVersion) {
      // The causal search can give a visitor a graph whose matrices would not fit in memory.
      if (base.size > 2 * LIMITS.matrixEvents) throw new RangeError('too many events for a matrix');
      this.eventsVersion = base.eventsVersion;
      this.n = base.size;
      // Within one search the width only grows, so that it does not swing at a multiple of 32.
      const w = Math.max(wordsFor(this.n), owner === this ? store.w : 0);
      if (crowded || w !== store.w) store.layOut(w);
      // eslint-disable-next-line @typescript-eslint/no-this-alias
      owner = this;
      movedAt[0] = movedAt[1] = movedAt[2] = ++store.clock;
    } else if (base.choicesVersion !== this.choicesVersion) movedAt[1] = movedAt[2] = ++store.clock;
    this.choicesVersion = base.choicesVersion;
    if (node.checkedAt < movedAt[node.volatility]) this.refresh(node);
    return node;
  }

  private refresh(node: TermNode): void {
    const { movedAt } = this;
    const { kernel, a, b } = node;
    if (node.layout !== store.layout) store.admit(node);
    if (kernel === Kernel.Variable) return;
    if (kernel === Kernel.Leaf) this.computeLeaf(node);
    else if (node.system) this.refreshSolution(node, node.system);
    else {
      const first = node.first;
      if (first.checkedAt < movedAt[first.volatility]) this.refresh(first);
      if (first.empty && kernel !== Kernel.Union && kernel !== Kernel.Inverse) {
        if (!node.empty) store.storeAll(node, store.none, 0);
      } else {
        const second = first === a ? b : a;
        if (second.checkedAt < movedAt[second.volatility]) this.refresh(second);
        if (kernel === Kernel.DifferentValues) this.keepDifferentValues(node);
        else if (a.changedAt > node.checkedAt || b.changedAt > node.checkedAt) {
          if (node.isSet) updateSet(store, node);
          else if (kernel === Kernel.Inverse) updateInverse(store, node);
          else updateRelation(store, node);
        }
      }
    }
    node.checkedAt = store.clock;
  }

  private computeLeaf(node: TermNode): void {
    const { operator, members } = node.term;
    const { m, w } = store;
    const { version } = node;
    node.version = this.choicesVersion;
    if (node.checkedAt >= this.movedAt[0]) {
      clear(m, store.todo, w);
      if (this.base.refill?.(node.term, version, m, w, store.todo)) return store.storeRows(node, store.todo);
    }
    clear(m, 0, node.isSet ? w : this.n * w);
    if (operator === 'base') this.base.fill(node.term, m, w);
    else if (operator === 'all') fillSet(m, 0, this.n, w);
    else if (operator === 'unknown') throw new Error('a specialization that is not exact was evaluated');
    else if (node.isSet) for (const event of members) setBit(m, 0, event);
    else for (let i = 0; i < members.length; i += 2) setBit(m, members[i] * w, members[i + 1]);
    store.storeAll(node, 0, this.n);
  }

  private keepDifferentValues(node: TermNode): void {
    const { m, w } = store;
    clear(m, 0, this.n * w);
    for (const from of columnsOf(m, node.a.offset, w)) {
      for (const to of columnsOf(m, node.a.rows + from * w, w))
        if (this.base.differ(from, to)) setBit(m, from * w, to);
    }
    store.storeAll(node, 0, this.n);
  }

  private refreshSolution(node: TermNode, system: System): void {
    const { movedAt, n } = this;
    let stale = node.checkedAt < 0;
    for (const input of system.inputs) {
      if (input.checkedAt < movedAt[input.volatility]) this.refresh(input);
      stale ||= input.changedAt > node.checkedAt;
    }
    if (!stale) return;
    const { variables, bodies, solutions } = system;
    for (const variable of variables) {
      this.refresh(variable);
      store.storeAll(variable, store.none, 0);
    }
    // As in herd7: each equation sees the newest values, until a whole round adds nothing.
    for (let grew = true, rounds = 0; grew; rounds++) {
      if (rounds > variables.length * n * n + 2) throw new Divergence();
      grew = false;
      for (let i = 0; i < variables.length; i++) {
        movedAt[2] = ++store.clock;
        if (bodies[i].checkedAt < movedAt[bodies[i].volatility]) this.refresh(bodies[i]);
        grew = store.assign(variables[i], bodies[i]) || grew;
      }
    }
    for (let i = 0; i < solutions.length; i++) {
      const solution = solutions[i];
      if (!solution) continue;
      if (solution.layout !== store.layout) store.admit(solution);
      store.assign(solution, variables[i]);
      solution.checkedAt = store.clock;
    }
  }
}

/** A `let rec` whose variables occur under a negation went round without settling. */
export class Divergence extends Error {}
