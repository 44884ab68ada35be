import {
  fenceOfOrder,
  fenceOrdering,
  readOrder,
  writeOrder,
  type Annotation,
  type MemoryOrder,
} from '../../program/annotation.js';
import type { UpdateEvents } from './update.js';

/** The tag `rcu-lock` is the set `Rcu-lock`. */
export function setsOf(tags: readonly string[]): string[] {
  return tags.map((tag) => tag[0].toUpperCase() + tag.slice(1));
}

const has = (tags: readonly string[], wanted: string): boolean =>
  tags.some((tag) => tag.toLowerCase() === wanted);

/** What the kernel's tags mean to a model or an analysis that does not know them. */
function orderOf(tags: readonly string[]): MemoryOrder {
  return has(tags, 'mb')
    ? 'seq_cst'
    : has(tags, 'acquire')
      ? 'acquire'
      : has(tags, 'release')
        ? 'release'
        : 'relaxed';
}

/** Every use of a macro has the same array of tags, so its annotation is made once. */
function remembered(make: (tags: readonly string[]) => Annotation): typeof make {
  const made = new WeakMap<readonly string[], Annotation>();
  return (tags) => made.get(tags) ?? made.set(tags, make(tags)).get(tags)!;
}

export const accessAnnotation = remembered((tags) => ({ order: orderOf(tags), sets: setsOf(tags) }));

export const fenceAnnotation = remembered((tags) => {
  const sets = setsOf(tags);
  if (has(tags, 'mb') || has(tags, 'sync-rcu')) return fenceOfOrder('seq_cst', ...sets);
  return fenceOrdering(has(tags, 'rmb') ? ['RR'] : has(tags, 'wmb') ? ['WW'] : [], ...sets);
});

export interface KernelUpdate extends UpdateEvents {
  readonly failure: Annotation;
  /** A successful update stands between two of these. */
  readonly fence?: Annotation;
}

/**
 * With the variant `lkmmv2`, every event has the primitive's tags and the model sorts them out.
 * Without it, as for kernels before 6.15, each half has only the tag that applies to it.
 */
export function updateAnnotations(tags: readonly string[], lkmmv2: boolean): KernelUpdate {
  const order = orderOf(tags);
  const half = (own: MemoryOrder, ...kept: string[]): Annotation => {
    const legacy = tags.length === 1 && kept.includes(tags[0]) ? tags : ['once'];
    return { order: own, sets: [...setsOf(lkmmv2 ? tags : legacy), 'RMW', 'X'] };
  };
  return {
    read: half(readOrder(order), 'acquire', 'noreturn'),
    write: half(writeOrder(order), 'release'),
    failure: half('relaxed'),
    fence: !lkmmv2 && tags.length === 1 && tags[0] === 'mb' ? fenceAnnotation(tags) : undefined,
  };
}
