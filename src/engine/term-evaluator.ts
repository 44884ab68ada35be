import type { Axiom } from '../cat/axiom.js';
import type { Term } from '../cat/term.js';
import * as bits from './bit-matrix.js';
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
  differ(a: number, b: number): boolean;
}

// Nodes and memory are shared by all evaluators, so the clock is too.
let clock = 0;
let memory = new Int32Array(1 << 14);
let owner: TermEvaluator | undefined;

/**
 * Computes terms on bit matrices, lazily and incrementally. A term is looked at only when what
 * it depends on (the events, the choices, a fixpoint's variables) has moved, is recomputed only if
 * an operand really changed, and skips its second operand when the first is empty.
 */
export class TermEvaluator {
  private n = 0;
  private w = 1;
  private layout = -1;
  private used = 0;
  private eventsVersion = -1;
  private choicesVersion = -1;
  /** By volatility: when terms of that kind last became suspect. */
  private readonly movedAt = [0, 0, 0];

  constructor(private readonly base: BaseTerms) {}

  passes({ test, negated, term }: Axiom, node = nodeOf(term)): boolean {
    const { offset, empty } = this.valueOf(node);
    const { n, w } = this;
    if (empty || test === 'empty') return empty !== negated;
    return (
      (test === 'acyclic'
        ? bits.isAcyclic(memory, 0, offset, n, w)
        : bits.isIrreflexive(memory, offset, n, w)) !== negated
    );
  }

  isEmpty(term: Term): boolean {
    return this.valueOf(nodeOf(term)).empty;
  }

  has(relation: Term, from: number, to: number): boolean {
    const { offset } = this.valueOf(nodeOf(relation));
    return bits.hasBit(memory, offset + from * this.w, to);
  }

  successors(relation: Term, from: number): number[] {
    const { offset } = this.valueOf(nodeOf(relation));
    return bits.columnsOf(memory, offset + from * this.w, this.w);
  }

  /** The events of a set, or the pairs of a relation one after another. */
  membersOf(term: Term): number[] {
    if (term.sort === 'set') return this.successors(term, 0);
    if (this.isEmpty(term)) return [];
    const members: number[] = [];
    for (let from = 0; from < this.n; from++)
      for (const to of this.successors(term, from)) members.push(from, to);
    return members;
  }

  private valueOf(node: TermNode): TermNode {
    const { base, movedAt } = this;
    if (owner !== this || base.eventsVersion !== this.eventsVersion) this.layOut();
    else if (base.choicesVersion !== this.choicesVersion) movedAt[1] = movedAt[2] = ++clock;
    this.choicesVersion = base.choicesVersion;
    this.refresh(node);
    return node;
  }

  private layOut(): void {
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    owner = this;
    this.eventsVersion = this.base.eventsVersion;
    this.n = this.base.size;
    this.w = bits.wordsFor(this.n);
    this.movedAt.fill((this.layout = ++clock));
    // Results are first made at offset 0, with one more row of scratch after them.
    this.used = 0;
    this.reserve((this.n + 2) * this.w);
  }

  private reserve(length: number): number {
    this.used += length;
    if (this.used > memory.length) {
      const larger = new Int32Array(2 * this.used);
      larger.set(memory);
      memory = larger;
    }
    return this.used - length;
  }

  private refresh(node: TermNode): void {
    if (node.layout === this.layout && node.checkedAt >= this.movedAt[node.volatility]) return;
    const { kernel, a, b } = node;
    if (kernel === Kernel.Variable) return;
    if (kernel === Kernel.Leaf) this.computeLeaf(node);
    else if (node.system) this.refreshSolution(node, node.system);
    else {
      this.refresh(a);
      if (a.empty && kernel !== Kernel.Union) this.storeEmpty(node);
      else {
        this.refresh(b);
        if (
          node.layout !== this.layout ||
          a.changedAt > node.checkedAt ||
          b.changedAt > node.checkedAt ||
          kernel === Kernel.DifferentValues
        ) {
          this.compute(node);
        }
      }
    }
    node.checkedAt = clock;
  }

  private lengthOf(node: TermNode): number {
    return node.isSet ? this.w : this.n * this.w;
  }

  private computeLeaf(node: TermNode): void {
    const { term } = node;
    const { n, w } = this;
    bits.clear(memory, 0, this.lengthOf(node));
    if (term.operator === 'base') this.base.fill(term, memory, w);
    else if (term.operator === 'all') bits.fillSet(memory, 0, n, w);
    else if (term.operator === 'unknown') throw new Error('an outline that is not exact was evaluated');
    else if (node.isSet) for (const event of term.members) bits.setBit(memory, 0, event);
    else
      for (let i = 0; i < term.members.length; i += 2)
        bits.setBit(memory, term.members[i] * w, term.members[i + 1]);
    this.store(node, 0);
  }

  private compute(node: TermNode): void {
    const { n, w } = this;
    const m = memory;
    const a = node.a.offset;
    const b = node.b.offset;
    const length = this.lengthOf(node);
    switch (node.kernel) {
      case Kernel.Union:
        for (let i = 0; i < length; i++) m[i] = m[a + i] | m[b + i];
        break;
      case Kernel.Intersection:
        for (let i = 0; i < length; i++) m[i] = m[a + i] & m[b + i];
        break;
      case Kernel.Difference:
        for (let i = 0; i < length; i++) m[i] = m[a + i] & ~m[b + i];
        break;
      case Kernel.Sequence:
        if (node.b.empty) return this.storeEmpty(node);
        bits.sequence(m, 0, a, b, n, w);
        break;
      case Kernel.RestrictDomain:
        bits.selectRows(m, 0, a, b, w, n, w);
        break;
      case Kernel.RestrictRange:
        bits.restrictRange(m, 0, b, a, n, w);
        break;
      case Kernel.Product:
        bits.selectRows(m, 0, a, b, 0, n, w);
        break;
      case Kernel.Inverse:
        bits.inverse(m, 0, a, n, w);
        break;
      case Kernel.Closure:
        bits.closure(m, 0, a, n, w);
        break;
      case Kernel.Identity:
        bits.identity(m, 0, a, n, w);
        break;
      case Kernel.Domain:
        bits.domain(m, 0, a, n, w);
        break;
      case Kernel.Range:
        bits.range(m, 0, a, n, w);
        break;
      default:
        this.keepDifferentValues(a);
    }
    this.store(node, 0);
  }

  private keepDifferentValues(relation: number): void {
    const { n, w } = this;
    bits.clear(memory, 0, n * w);
    for (let from = 0; from < n; from++) {
      for (const to of bits.columnsOf(memory, relation + from * w, w)) {
        if (this.base.differ(from, to)) bits.setBit(memory, from * w, to);
      }
    }
  }

  private storeEmpty(node: TermNode): void {
    if (node.layout === this.layout && node.empty) return;
    bits.clear(memory, 0, this.lengthOf(node));
    this.store(node, 0);
  }

  /** Returns whether the value gained a member. */
  private store(node: TermNode, from: number): boolean {
    const length = this.lengthOf(node);
    const fresh = node.layout !== this.layout;
    if (fresh) {
      node.layout = this.layout;
      node.offset = this.reserve(length);
    }
    const m = memory;
    const to = node.offset;
    let any = 0;
    let changed = 0;
    let gained = 0;
    for (let i = 0; i < length; i++) {
      const word = m[from + i];
      const difference = word ^ m[to + i];
      any |= word;
      changed |= difference;
      gained |= difference & word;
      m[to + i] = word;
    }
    node.empty = any === 0;
    if (fresh || changed !== 0) node.changedAt = ++clock;
    return gained !== 0;
  }

  private refreshSolution(node: TermNode, system: System): void {
    let stale = node.layout !== this.layout;
    for (const input of system.inputs) {
      this.refresh(input);
      stale ||= input.changedAt > node.checkedAt;
    }
    if (!stale) return;
    const { variables, bodies, solutions } = system;
    for (const variable of variables) this.storeEmpty(variable);
    // As in herd7: each equation sees the newest values, until a whole round adds nothing.
    for (let grew = true, rounds = 0; grew; rounds++) {
      if (rounds > variables.length * this.n * this.n + 2) throw new Divergence();
      grew = false;
      for (let i = 0; i < variables.length; i++) {
        this.movedAt[2] = ++clock;
        this.refresh(bodies[i]);
        grew = this.store(variables[i], bodies[i].offset) || grew;
      }
    }
    for (let i = 0; i < solutions.length; i++) {
      const solution = solutions[i];
      if (!solution) continue;
      this.store(solution, variables[i].offset);
      solution.checkedAt = clock;
    }
  }
}

/** A `let rec` whose variables occur under a negation went round without settling. */
export class Divergence extends Error {}
