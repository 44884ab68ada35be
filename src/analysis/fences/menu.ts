import type { FenceMenu } from '../../dialects/architecture.js';
import { architectureNamed } from '../../dialects/registry.js';
import {
  AFTER_READS,
  ALL_BUT_WR,
  ALL_PAIRS,
  BEFORE_WRITES,
  type AccessPair,
} from '../../program/annotation.js';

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

const c11 = (order: string): string => `atomic_thread_fence(memory_order_${order})`;

const LANGUAGE_MENUS: Readonly<Record<string, FenceMenu>> = {
  portable: {
    'fence(acquire)': AFTER_READS,
    'fence(release)': BEFORE_WRITES,
    'fence(acq_rel)': ALL_BUT_WR,
    fence: ALL_PAIRS,
  },
  C: {
    [c11('acquire')]: AFTER_READS,
    [c11('release')]: BEFORE_WRITES,
    [c11('acq_rel')]: ALL_BUT_WR,
    [c11('seq_cst')]: ALL_PAIRS,
  },
  kernel: { 'smp_rmb()': ['RR'], 'smp_wmb()': ['WW'], 'smp_mb()': ALL_PAIRS },
};

/** The fences of a dialect, the lightest first. */
export function fencesOf(dialect: string): Kind[] {
  const menu = architectureNamed(dialect)?.fences ?? LANGUAGE_MENUS[dialect];
  return Object.entries(menu).map(([name, pairs]) => fenceKind(name, pairs));
}

/** The forms that are stronger than an access of this order, up to `acq_rel`. */
export function strongerForms(order: string, access: 'read' | 'write' | 'both'): Kind[] {
  if (order === 'acquire' || order === 'release') return access === 'both' ? [ACQ_REL] : [];
  if (order !== 'relaxed' && order !== 'consume') return [];
  return { read: [ACQUIRE], write: [RELEASE], both: [ACQUIRE, RELEASE, ACQ_REL] }[access];
}
