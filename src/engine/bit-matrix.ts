// Relations on `n` events as rows of `w` 32-bit words, at offsets in one array `m`. A set is one row.
// Results go to offset `to`, which never overlaps an operand. Up to 32 events, a row is one word,
// and the loops that matter most have a version for that.

export const wordsFor = (n: number): number => (n + 31) >> 5 || 1;

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

export function setBit(m: Int32Array, row: number, column: number): void {
  m[row + (column >> 5)] |= 1 << column;
}

export function hasBit(m: Int32Array, row: number, column: number): boolean {
  return (m[row + (column >> 5)] & (1 << column)) !== 0;
}

/** Faster than `fill` at these sizes. */
export function clear(m: Int32Array, to: number, length: number): void {
  for (let i = 0; i < length; i++) m[to + i] = 0;
}

export function orInto(m: Int32Array, to: number, from: number, length: number): void {
  for (let i = 0; i < length; i++) m[to + i] |= m[from + i];
}

export function columnsOf(m: Int32Array, row: number, w: number): number[] {
  const columns: number[] = [];
  for (let k = 0; k < w; k++) {
    for (let word = m[row + k]; word !== 0; word &= word - 1) columns.push(32 * k + lowestBit(word));
  }
  return columns;
}

export function sequence(m: Int32Array, to: number, a: number, b: number, n: number, w: number): void {
  if (w === 1) {
    for (let i = 0; i < n; i++) {
      let row = 0;
      for (let word = m[a + i]; word !== 0; word &= word - 1) row |= m[b + lowestBit(word)];
      m[to + i] = row;
    }
    return;
  }
  // Only the rows of b that hold something matter, and often there are few.
  const mask = to + n * w;
  domain(m, mask, b, n, w);
  clear(m, to, n * w);
  for (let row = 0; row < n * w; row += w) {
    for (let k = 0; k < w; k++) {
      for (let word = m[a + row + k] & m[mask + k]; word !== 0; word &= word - 1) {
        orInto(m, to + row, b + (32 * k + lowestBit(word)) * w, w);
      }
    }
  }
}

/** `a; [set]` */
export function restrictRange(m: Int32Array, to: number, a: number, set: number, n: number, w: number): void {
  for (let k = 0; k < w; k++) {
    const mask = m[set + k];
    for (let i = k; i < n * w; i += w) m[to + i] = m[a + i] & mask;
  }
}

/** `[set]; b` where `stride` is `w`, and `set * b` for a set `b` where it is 0. */
export function selectRows(
  m: Int32Array,
  to: number,
  set: number,
  b: number,
  stride: number,
  n: number,
  w: number,
): void {
  for (let i = 0; i < n; i++) {
    const mask = -((m[set + (i >> 5)] >>> i) & 1);
    for (let k = 0; k < w; k++) m[to + i * w + k] = m[b + i * stride + k] & mask;
  }
}

export function identity(m: Int32Array, to: number, set: number, n: number, w: number): void {
  clear(m, to, n * w);
  for (let i = 0; i < n; i++) m[to + i * w + (i >> 5)] = m[set + (i >> 5)] & (1 << i);
}

export function inverse(m: Int32Array, to: number, a: number, n: number, w: number): void {
  clear(m, to, n * w);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < w; k++) {
      for (let word = m[a + i * w + k]; word !== 0; word &= word - 1)
        setBit(m, to + (32 * k + lowestBit(word)) * w, i);
    }
  }
}

/**
 * Closes the rows from the last to the first. A row that is already closed stands for all that it
 * reaches, and as most edges point forwards, most rows meet only closed ones.
 */
export function closure(m: Int32Array, to: number, a: number, n: number, w: number): void {
  if (w === 1) {
    for (let i = n - 1; i >= 0; i--) {
      let row = m[a + i];
      for (let done = 0, open = row; open !== 0; open = row & ~done) {
        const j = lowestBit(open);
        const reached = m[(j > i ? to : a) + j];
        row |= reached;
        done |= j > i ? reached | (1 << j) : 1 << j;
      }
      m[to + i] = row;
    }
    return;
  }
  const done = to + n * w;
  for (let i = n - 1; i >= 0; i--) {
    const row = to + i * w;
    for (let k = 0; k < w; k++) m[row + k] = m[a + i * w + k];
    clear(m, done, w);
    for (let k = 0; k < w;) {
      const open = m[row + k] & ~m[done + k];
      if (open === 0) {
        k++;
        continue;
      }
      const j = 32 * k + lowestBit(open);
      m[done + k] |= open & -open;
      orInto(m, row, (j > i ? to : a) + j * w, w);
      if (j > i) orInto(m, done, to + j * w, w);
      else k = 0;
    }
  }
}

export function domain(m: Int32Array, to: number, a: number, n: number, w: number): void {
  clear(m, to, w);
  for (let i = 0; i < n; i++) {
    let any = 0;
    for (let k = 0; k < w; k++) any |= m[a + i * w + k];
    if (any !== 0) setBit(m, to, i);
  }
}

export function range(m: Int32Array, to: number, a: number, n: number, w: number): void {
  clear(m, to, w);
  for (let i = 0; i < n; i++) orInto(m, to, a + i * w, w);
}

export function isIrreflexive(m: Int32Array, a: number, n: number, w: number): boolean {
  for (let i = 0; i < n; i++) if (hasBit(m, a + i * w, i)) return false;
  return true;
}

/** Removes events with no successor left, until none can go. `scratch` is one row. */
export function isAcyclic(m: Int32Array, scratch: number, a: number, n: number, w: number): boolean {
  if (w === 1) {
    let left = -1 >>> (32 - n);
    for (let before = 0; (left | 0) !== before && left !== 0;) {
      before = left | 0;
      for (let i = n - 1; i >= 0; i--) if ((m[a + i] & left) === 0) left &= ~(1 << i);
    }
    return left === 0;
  }
  fillSet(m, scratch, n, w);
  let count = n;
  for (let before = 0; count !== before && count > 0;) {
    before = count;
    for (let i = n - 1; i >= 0; i--) {
      if (!hasBit(m, scratch, i)) continue;
      let successors = 0;
      for (let k = 0; k < w; k++) successors |= m[a + i * w + k] & m[scratch + k];
      if (successors !== 0) continue;
      m[scratch + (i >> 5)] &= ~(1 << i);
      count--;
    }
  }
  return count === 0;
}

/** The set of all `n` events. */
export function fillSet(m: Int32Array, to: number, n: number, w: number): void {
  for (let k = 0; k < w; k++) m[to + k] = n >= 32 * (k + 1) ? -1 : ~(-1 << n);
}
