import { highestBit, lowestBit } from './bit-matrix.js';
import { Kernel, type TermNode } from './term-node.js';

/**
 * The values of terms, in one array. A node's `offset` leads to three parts: a set (its members, or
 * for a relation the rows that are not empty), the set of members or rows that its last change
 * touched, and for a relation its rows. An inverse also keeps its operand's rows as it last saw them.
 * Scratch comes first: a matrix at 0, then the rows named here.
 */
export class MatrixStore {
  m = new Int32Array(1 << 14);
  w = 0;
  /** Moves with every change, so that a node can tell which of its operands' changes it has seen. */
  clock = 0;
  /** When the array was last started afresh. A node from another layout has no value. */
  layout = -1;
  nodes = 0;
  used = 0;
  /** The set of every event that fits, and the empty set. */
  all = 0;
  none = 0;
  /** The members or rows of the node in hand that are still to be computed, and that have changed. */
  todo = 0;
  changed = 0;
  row = 0;
  spare = 0;

  layOut(w: number): void {
    this.w = w;
    this.layout = ++this.clock;
    this.m.fill(0, 0, this.used);
    this.nodes = this.used = 0;
    this.reserve((32 * w + 1) * w);
    this.all = this.reserve(w);
    this.none = this.reserve(w);
    this.todo = this.reserve(w);
    this.changed = this.reserve(w);
    this.row = this.reserve(w);
    this.spare = this.reserve(w);
    this.m.fill(-1, this.all, this.all + w);
  }

  /** Gives a node the empty value. */
  admit(node: TermNode): void {
    const { w } = this;
    node.layout = this.layout;
    node.offset = this.reserve(
      2 * w + (node.isSet ? 0 : node.kernel === Kernel.Inverse ? 2 : 1) * 32 * w * w,
    );
    node.rows = node.offset + 2 * w;
    node.empty = true;
    node.checkedAt = node.acyclicAt = -1;
    node.changedAt = node.changedBefore = ++this.clock;
    this.nodes++;
  }

  /** A set that holds every member or row of the node that has changed since then. */
  changesSince(node: TermNode, time: number): number {
    return node.changedAt <= time ? this.none : node.changedBefore <= time ? node.offset + this.w : this.all;
  }

  /** Makes word `k` of a set's members this. */
  storeMembers(node: TermNode, k: number, word: number): void {
    const { m } = this;
    m[this.changed + k] = m[node.offset + k] ^ word;
    m[node.offset + k] = word;
  }

  /** Makes row `i` of a relation what stands at `from`. */
  storeRow(node: TermNode, i: number, from: number): void {
    const { m, w } = this;
    const to = node.rows + i * w;
    let any = 0;
    let difference = 0;
    for (let k = 0; k < w; k++) {
      const word = m[from + k];
      any |= word;
      difference |= word ^ m[to + k];
      m[to + k] = word;
    }
    if (difference === 0) return;
    m[this.changed + (i >> 5)] |= 1 << i;
    if (any === 0) m[node.offset + (i >> 5)] &= ~(1 << i);
    else m[node.offset + (i >> 5)] |= 1 << i;
  }

  /** Makes a node's value the set, or the first `n` rows, at `from`. */
  storeAll(node: TermNode, from: number, n: number): void {
    const { m, w } = this;
    if (node.isSet) for (let k = 0; k < w; k++) this.storeMembers(node, k, m[from + k]);
    else {
      for (let i = 0; i < n; i++) this.storeRow(node, i, from + i * w);
      for (let k = n >> 5; k < w; k++) {
        for (let i; (i = 32 * k + highestBit(m[node.offset + k])) >= Math.max(n, 32 * k);)
          this.storeRow(node, i, this.none);
      }
    }
    this.publish(node);
  }

  /** Stores the rows of the scratch matrix that are in the set at `rows`. */
  storeRows(node: TermNode, rows: number): void {
    const { m, w } = this;
    for (let k = 0; k < w; k++) {
      for (let word = m[rows + k]; word !== 0; word &= word - 1) {
        const i = 32 * k + lowestBit(word);
        this.storeRow(node, i, i * w);
      }
    }
    this.publish(node);
  }

  /** Gives a node another's value, and says whether it gained a member. */
  assign(node: TermNode, from: TermNode): boolean {
    const { m, w } = this;
    let gained = 0;
    for (let k = 0; k < w; k++) {
      gained |= m[from.offset + k] & ~m[node.offset + k];
      if (node.isSet) this.storeMembers(node, k, m[from.offset + k]);
      for (
        let word = node.isSet ? 0 : m[from.offset + k] | m[node.offset + k];
        word !== 0;
        word &= word - 1
      ) {
        const i = 32 * k + lowestBit(word);
        for (let at = i * w; at < (i + 1) * w; at++) gained |= m[from.rows + at] & ~m[node.rows + at];
        this.storeRow(node, i, from.rows + i * w);
      }
    }
    this.publish(node);
    return gained !== 0;
  }

  /** Ends the stores to a node. */
  publish(node: TermNode): void {
    const { m, w, changed } = this;
    let difference = 0;
    for (let k = 0; k < w; k++) difference |= m[changed + k];
    if (difference === 0) return;
    let any = 0;
    for (let k = 0; k < w; k++) {
      any |= m[node.offset + k];
      m[node.offset + w + k] = m[changed + k];
      m[changed + k] = 0;
    }
    node.empty = any === 0;
    node.changedBefore = node.changedAt;
    node.changedAt = ++this.clock;
  }

  /** All past `used` is zero. */
  private reserve(length: number): number {
    const offset = this.used;
    this.used += length;
    if (this.used > this.m.length) {
      const larger = new Int32Array(2 * this.used);
      larger.set(this.m);
      this.m = larger;
    }
    return offset;
  }
}
