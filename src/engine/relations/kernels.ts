// Each operator of cat, as an update of only those rows that its operands' changes can reach.
// One choice of the search adds a few edges, so most rows of most terms stay as they are.
import { clear, clearBit, closeRow, highestBit, lowestBit, meets, orInto, setBit } from './bit-matrix.js';
import type { MatrixStore } from './matrix-store.js';
import { Kernel, type TermNode } from './term-node.js';

export function updateSet(store: MatrixStore, node: TermNode): void {
  const { m, w } = store;
  const { kernel, a, b } = node;
  for (let k = 0; k < w; k++) {
    let word = m[a.offset + k];
    if (kernel === Kernel.Union) word |= m[b.offset + k];
    else if (kernel === Kernel.Intersection) word &= m[b.offset + k];
    else if (kernel === Kernel.Difference) word &= ~m[b.offset + k];
    else if (kernel === Kernel.Range) {
      word = 0;
      for (let i = 0; i < 32 * w; i++) word |= m[a.rows + i * w + k];
    }
    store.storeMembers(node, k, word);
  }
  store.publish(node);
}

export function updateRelation(store: MatrixStore, node: TermNode): void {
  const { m, w, todo, row } = store;
  findStaleRows(store, node);
  // From the last row to the first: most edges point forwards, so a closure mostly meets closed rows.
  for (let k = w - 1; k >= 0; k--) {
    while (m[todo + k] !== 0) {
      const i = 32 * k + highestBit(m[todo + k]);
      store.storeRow(
        node,
        i,
        (m[node.a.offset + k] & (1 << i)) !== 0
          ? computeRow(store, node, i, row)
          : rowWithoutFirst(store, node, i),
      );
      clearBit(m, todo, i);
    }
  }
  store.publish(node);
}

/** Where row `i` is, if the first operand has nothing in it. */
function rowWithoutFirst(store: MatrixStore, { kernel, b }: TermNode, i: number): number {
  return kernel === Kernel.Union ? b.rows + i * store.w : store.none;
}

function findStaleRows(store: MatrixStore, node: TermNode): void {
  const { m, w, todo, none } = store;
  const { kernel, a, b, checkedAt } = node;
  const ofA = store.changesSince(a, checkedAt);
  let ofB = store.changesSince(b, checkedAt);
  // These take a set of columns, whose change touches every row.
  if (ofB !== none && b.isSet && kernel !== Kernel.Identity) ofB = store.all;
  // A row is also stale if it leads to a row that has changed.
  const leads =
    ofB === none ? undefined : kernel === Kernel.Sequence ? a : kernel === Kernel.Closure ? node : undefined;
  for (let k = 0; k < w; k++) {
    let stale = m[ofA + k];
    if (!leads) stale |= m[ofB + k];
    else {
      for (let rest = m[leads.offset + k] & ~stale; rest !== 0; rest &= rest - 1) {
        if (meets(m, leads.rows + (32 * k + lowestBit(rest)) * w, ofB, w)) stale |= rest & -rest;
      }
    }
    m[todo + k] =
      stale & (m[node.offset + k] | m[a.offset + k] | (kernel === Kernel.Union ? m[b.offset + k] : 0));
  }
}

/** Gives where row `i` is: at `row`, or in an operand. */
function computeRow(store: MatrixStore, node: TermNode, i: number, row: number): number {
  const { m, w } = store;
  const { a, b } = node;
  const ofA = a.rows + i * w;
  const ofB = b.isSet ? b.offset : b.rows + i * w;
  switch (node.kernel) {
    case Kernel.Union:
      for (let k = 0; k < w; k++) m[row + k] = m[ofA + k] | m[ofB + k];
      return row;
    case Kernel.Intersection:
      for (let k = 0; k < w; k++) m[row + k] = m[ofA + k] & m[ofB + k];
      return row;
    case Kernel.Difference:
      for (let k = 0; k < w; k++) m[row + k] = m[ofA + k] & ~m[ofB + k];
      return row;
    case Kernel.Sequence:
      clear(m, row, w);
      for (let k = 0; k < w; k++) {
        for (let word = m[ofA + k] & m[b.offset + k]; word !== 0; word &= word - 1) {
          orInto(m, row, b.rows + (32 * k + lowestBit(word)) * w, w);
        }
      }
      return row;
    case Kernel.Closure:
      closeRow(m, row, i, a.rows, node.rows, store.todo, store.spare, w);
      return row;
    case Kernel.Identity:
      clear(m, row, w);
      setBit(m, row, i);
      return row;
    default:
      return ofB;
  }
}

/** Flips the bit for each pair that the operand has gained or lost. */
export function updateInverse(store: MatrixStore, node: TermNode): void {
  const { m, w, changed } = store;
  const { a, rows, offset } = node;
  const stale = store.changesSince(a, node.checkedAt);
  const seen = rows + 32 * w * w;
  for (let k = 0; k < w; k++) {
    for (let word = m[stale + k]; word !== 0; word &= word - 1) {
      const at = (32 * k + lowestBit(word)) * w;
      for (let l = 0; l < w; l++) {
        let flips = m[a.rows + at + l] ^ m[seen + at + l];
        m[seen + at + l] ^= flips;
        m[changed + l] |= flips;
        for (; flips !== 0; flips &= flips - 1) m[rows + (32 * l + lowestBit(flips)) * w + k] ^= word & -word;
      }
    }
  }
  for (let k = 0; k < w; k++) {
    for (let word = m[changed + k]; word !== 0; word &= word - 1) {
      if (meets(m, rows + (32 * k + lowestBit(word)) * w, store.all, w)) m[offset + k] |= word & -word;
      else m[offset + k] &= ~(word & -word);
    }
  }
  store.publish(node);
}

export function isIrreflexive({ m, w }: MatrixStore, { offset, rows }: TermNode): boolean {
  for (let k = 0; k < w; k++) {
    for (let word = m[offset + k]; word !== 0; word &= word - 1) {
      if ((m[rows + (32 * k + lowestBit(word)) * w + k] & word & -word) !== 0) return false;
    }
  }
  return true;
}

/** A depth-first search. A cycle that was not there at the last look passes through a row that has changed. */
export function isAcyclic(store: MatrixStore, node: TermNode): boolean {
  const { m, w, todo: unvisited, spare: onPath } = store;
  const roots = store.changesSince(node, node.acyclicAt);
  for (let k = 0; k < w; k++) {
    m[unvisited + k] = m[node.offset + k];
    m[onPath + k] = 0;
  }
  // The path is a stack at offset 0. Below it is the set of roots, as if it were a row.
  for (let depth = 0; ;) {
    const successors = depth === 0 ? roots : node.rows + m[depth - 1] * w;
    let k = 0;
    while (k < w && (m[successors + k] & m[unvisited + k]) === 0) k++;
    if (k < w) {
      const next = 32 * k + lowestBit(m[successors + k] & m[unvisited + k]);
      clearBit(m, unvisited, next);
      setBit(m, onPath, next);
      if (meets(m, node.rows + next * w, onPath, w)) return false;
      m[depth++] = next;
    } else if (depth > 0) clearBit(m, onPath, m[--depth]);
    else break;
  }
  node.acyclicAt = store.clock;
  return true;
}
