import { ALL_PAIRS, type AccessPair } from '../../program/annotation.js';
import type { Architecture } from '../../program/program.js';

/** A fence, or a form of an access, that a dialect offers. */
export interface Kind {
  readonly name: string;
  /** What it orders, as bits. One kind is at least as strong as another if it has all the other's. */
  readonly strength: number;
  /** docs/fences.md gives the same order as a table. */
  readonly weight: number;
}

export const covers = (kind: Kind, strength: number): boolean => (kind.strength & strength) === strength;

export const ACQUIRE: Kind = { name: 'acquire', strength: 1, weight: 1 };
export const RELEASE: Kind = { name: 'release', strength: 2, weight: 1 };
export const ACQ_REL: Kind = { name: 'acq_rel', strength: 3, weight: 2 };

/** A fence weighs more than any form of an access, and the more so the more pairs it orders. */
export function fenceKind(name: string, pairs: readonly AccessPair[]): Kind {
  const strength = pairs.reduce((bits, pair) => bits | (1 << ALL_PAIRS.indexOf(pair)), 0);
  return { name, strength, weight: 3 + pairs.length };
}

const READS: readonly AccessPair[] = ['RR', 'RW'];
const WRITES: readonly AccessPair[] = ['RW', 'WW'];
const ALL_BUT_WR: readonly AccessPair[] = ['RR', 'RW', 'WW'];

const c11 = (order: string): string => `atomic_thread_fence(memory_order_${order})`;

type Menu = Readonly<Record<string, readonly AccessPair[]>>;

const MENUS: Readonly<Record<Architecture | 'portable' | 'C' | 'kernel', Menu>> = {
  portable: {
    'fence(acquire)': READS,
    'fence(release)': WRITES,
    'fence(acq_rel)': ALL_BUT_WR,
    fence: ALL_PAIRS,
  },
  C: {
    [c11('acquire')]: READS,
    [c11('release')]: WRITES,
    [c11('acq_rel')]: ALL_BUT_WR,
    [c11('seq_cst')]: ALL_PAIRS,
  },
  kernel: { 'smp_rmb()': ['RR'], 'smp_wmb()': ['WW'], 'smp_mb()': ALL_PAIRS },
  X86: { SFENCE: ['WW'], LFENCE: READS, MFENCE: ALL_PAIRS },
  X86_64: { sfence: ['WW'], lfence: READS, mfence: ALL_PAIRS },
  // Power's `eieio` is meant for device memory.
  PPC: { isync: [], lwsync: ALL_BUT_WR, sync: ALL_PAIRS },
  ARM: { ISB: [], 'DMB ST': ['WW'], DMB: ALL_PAIRS },
  AArch64: { ISB: [], 'DMB ST': ['WW'], 'DMB LD': READS, 'DMB SY': ALL_PAIRS },
  RISCV: {
    'fence r,r': ['RR'],
    'fence r,w': ['RW'],
    'fence w,r': ['WR'],
    'fence w,w': ['WW'],
    'fence r,rw': READS,
    'fence rw,w': WRITES,
    'fence.tso': ALL_BUT_WR,
    'fence rw,rw': ALL_PAIRS,
  },
};

/** The fences of a dialect, the lightest first. */
export function fencesOf(dialect: keyof typeof MENUS): Kind[] {
  return Object.entries(MENUS[dialect]).map(([name, pairs]) => fenceKind(name, pairs));
}

/** The forms that are stronger than an access of this order, up to `acq_rel`. */
export function strongerForms(order: string, access: 'read' | 'write' | 'both'): Kind[] {
  if (order === 'acquire' || order === 'release') return access === 'both' ? [ACQ_REL] : [];
  if (order !== 'relaxed' && order !== 'consume') return [];
  return { read: [ACQUIRE], write: [RELEASE], both: [ACQUIRE, RELEASE, ACQ_REL] }[access];
}
