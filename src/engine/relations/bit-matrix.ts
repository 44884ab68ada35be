// Relations on `n` events as rows of `w` 32-bit words, at offsets in one array `m`. A set is one row.

export const wordsFor = (n: number): number => (n + 31) >> 5 || 1;

export const highestBit = (word: number): number => 31 - Math.clz32(word);
export const lowestBit = (word: number): number => highestBit(word & -word);

export function setBit(m: Int32Array, row: number, column: number): void {
  m[row + (column >> 5)] |= 1 << column;
}

export function clearBit(m: Int32Array, row: number, column: number): void {
  m[row + (column >> 5)] &= ~(1 << column);
}

export function hasBit(m: Int32Array, row: number, column: number): boolean {
  return (m[row + (column >> 5)] & (1 << column)) !== 0;
}

export function clear(m: Int32Array, to: number, length: number): void {
  // `fill` has a fixed cost that short runs do not repay.
  if (length > 48) m.fill(0, to, to + length);
  else for (let i = 0; i < length; i++) m[to + i] = 0;
}

export function orInto(m: Int32Array, to: number, from: number, length: number): void {
  for (let i = 0; i < length; i++) m[to + i] |= m[from + i];
}

export function meets(m: Int32Array, a: number, b: number, w: number): boolean {
  for (let k = 0; k < w; k++) if ((m[a + k] & m[b + k]) !== 0) return true;
  return false;
}

export function columnsOf(m: Int32Array, row: number, w: number): number[] {
  const columns: number[] = [];
  for (let k = 0; k < w; k++) {
    for (let word = m[row + k]; word !== 0; word &= word - 1) columns.push(32 * k + lowestBit(word));
  }
  return columns;
}

/** The set of all `n` events. */
export function fillSet(m: Int32Array, to: number, n: number, w: number): void {
  for (let k = 0; k < w; k++) m[to + k] = n >= 32 * (k + 1) ? -1 : n <= 32 * k ? 0 : ~(-1 << n);
}

/**
 * Row `i` of the transitive closure of `a`, made at `row`. The closure's rows at `closed` are right
 * unless they are in the set `stale`, and a right row stands for all that it reaches. `done` is scratch.
 */
export function closeRow(
  m: Int32Array,
  row: number,
  i: number,
  a: number,
  closed: number,
  stale: number,
  done: number,
  w: number,
): void {
  for (let k = 0; k < w; k++) {
    m[row + k] = m[a + i * w + k];
    m[done + k] = 0;
  }
  for (let k = 0; k < w;) {
    const open = m[row + k] & ~m[done + k];
    if (open === 0) {
      k++;
      continue;
    }
    const j = 32 * k + lowestBit(open);
    m[done + k] |= open & -open;
    if (hasBit(m, stale, j)) {
      orInto(m, row, a + j * w, w);
      k = 0;
    } else {
      orInto(m, row, closed + j * w, w);
      orInto(m, done, closed + j * w, w);
    }
  }
}

/** The transitive closure of `a`, made at `to`. The two rows after it are scratch. */
export function closure(m: Int32Array, to: number, a: number, n: number, w: number): void {
  const stale = to + n * w;
  fillSet(m, stale, n, w);
  for (let i = n - 1; i >= 0; i--) {
    closeRow(m, to + i * w, i, a, to, stale, stale + w, w);
    clearBit(m, stale, i);
  }
}
