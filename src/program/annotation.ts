import type { Intrinsic } from './intrinsic.js';

/** `plain` is a regular access; the others are atomic. */
export type MemoryOrder = 'plain' | 'relaxed' | 'acquire' | 'release' | 'acq_rel' | 'seq_cst';

/** What a model can see of an event, besides its kind, thread and location. */
export interface Annotation {
  /** What the event means in any dialect. Models see it as a set: see `ORDER_SETS`. */
  readonly order: MemoryOrder;
  /** The other sets that the event is in, by their names in cat. */
  readonly sets: readonly string[];
  /** Only under a model that asks for register and branch events. */
  readonly intrinsic?: Intrinsic;
}

export const ORDER_SETS: Readonly<Record<MemoryOrder, string>> = {
  plain: 'NA',
  relaxed: 'RLX',
  acquire: 'ACQ',
  release: 'REL',
  acq_rel: 'ACQ_REL',
  seq_cst: 'SC',
};

export const PLAIN: Annotation = { order: 'plain', sets: [] };

/** An earlier and a later kind of access. */
export type AccessPair = 'RR' | 'RW' | 'WR' | 'WW';

export const ALL_PAIRS: readonly AccessPair[] = ['RR', 'RW', 'WR', 'WW'];

/** What an acquire orders: a read, with all that follows. */
export const AFTER_READS: readonly AccessPair[] = ['RR', 'RW'];
/** What a release orders: a write, with all that goes before. */
export const BEFORE_WRITES: readonly AccessPair[] = ['RW', 'WW'];
export const ALL_BUT_WR: readonly AccessPair[] = ['RR', 'RW', 'WW'];

const PAIRS_OF_ORDER: Readonly<Record<MemoryOrder, readonly AccessPair[]>> = {
  plain: [],
  relaxed: [],
  acquire: AFTER_READS,
  release: BEFORE_WRITES,
  acq_rel: ALL_BUT_WR,
  seq_cst: ALL_PAIRS,
};

/** A fence that keeps these pairs in order. `F.RR` and its like let any model read any dialect's fences. */
export function fenceOrdering(pairs: readonly AccessPair[], ...sets: string[]): Annotation {
  return { order: 'plain', sets: [...sets, ...pairs.map((pair) => `F.${pair}`)] };
}

/** A C11-style fence. */
export function fenceOfOrder(order: MemoryOrder, ...sets: string[]): Annotation {
  return { ...fenceOrdering(PAIRS_OF_ORDER[order], ...sets), order };
}

export function acquires(order: MemoryOrder): boolean {
  return order === 'acquire' || order === 'acq_rel' || order === 'seq_cst';
}

export function releases(order: MemoryOrder): boolean {
  return order === 'release' || order === 'acq_rel' || order === 'seq_cst';
}

/** The part of a read-modify-write's order that falls on its read. */
export function readOrder(order: MemoryOrder): MemoryOrder {
  return order === 'release' ? 'relaxed' : order === 'acq_rel' ? 'acquire' : order;
}

/** The part of a read-modify-write's order that falls on its write. */
export function writeOrder(order: MemoryOrder): MemoryOrder {
  return order === 'acquire' ? 'relaxed' : order === 'acq_rel' ? 'release' : order;
}
