import type { AccessForm, Step, TestPlan } from '../../dialects/test-writer.js';

/** As a `source`, the initial value of the location. */
export const INITIAL = -1;

/** One access of a skeleton. A read-modify-write is one access, and counts as a write. */
export interface Access {
  readonly thread: number;
  readonly location: number;
  readonly writes: boolean;
  /** The index of the write that it reads from. A write reads only if it is made a read-modify-write. */
  readonly source: number;
  /** A write's place in the coherence order of its location, from 1. It is also the value written. */
  readonly rank: number;
}

/** An execution without its fences, dependencies and orders. It lists each thread in turn, in program order. */
export type Skeleton = readonly Access[];

/** What a test adds to one access of its skeleton. A dependency's `from` indexes the skeleton. */
export type Ordering = Pick<Step, 'form' | 'fence' | 'dependency'>;

/** A test in no dialect yet. Its outcome is what the skeleton reads and what it writes last. */
export interface Sketch {
  readonly skeleton: Skeleton;
  readonly orderings: readonly Ordering[];
}

export const valueSeen = (skeleton: Skeleton, { source }: Access): number =>
  source === INITIAL ? 0 : skeleton[source].rank;

export const locationCount = (skeleton: Skeleton): number => Math.max(...skeleton.map((a) => a.location)) + 1;

/** The indices of the writes to a location. */
export const writesTo = (skeleton: Skeleton, location: number): number[] =>
  skeleton.flatMap((access, i) => (access.writes && access.location === location ? i : []));

export function permutations<T>(items: readonly T[]): T[][] {
  if (items.length < 2) return [[...items]];
  return items.flatMap((first, i) => permutations(items.toSpliced(i, 1)).map((rest) => [first, ...rest]));
}

/** The executions that differ only in the coherence order of a location, and leave the same write last. */
export function otherOrders(skeleton: Skeleton, location: number): Skeleton[] {
  const writes = writesTo(skeleton, location).sort((a, b) => skeleton[a].rank - skeleton[b].rank);
  return permutations(writes.slice(0, -1))
    .slice(1)
    .map((order) =>
      skeleton.map((access, i) => (order.includes(i) ? { ...access, rank: order.indexOf(i) + 1 } : access)),
    );
}

/** Where an access stands among those of its location: a read comes just after the write that it sees. */
export const coherenceTime = (skeleton: Skeleton, access: Access): number =>
  access.writes ? 2 * access.rank : 2 * valueSeen(skeleton, access) + 1;

/** The accesses to a location are sequentially consistent. */
export function isCoherent(skeleton: Skeleton, location: number): boolean {
  return skeleton.every((first, i) =>
    skeleton.every(
      (second, j) =>
        j <= i ||
        first.thread !== second.thread ||
        first.location !== location ||
        second.location !== location ||
        coherenceTime(skeleton, first) <= coherenceTime(skeleton, second),
    ),
  );
}

const LOCATION_NAMES = 'xyzabcdefghijklmnopqsuvw';

export const MOST_LOCATIONS = LOCATION_NAMES.length;

export function planOf({ skeleton, orderings }: Sketch, name: string, comments: readonly string[]): TestPlan {
  const used = [...new Set(skeleton.map(({ location }) => location))];
  const nameOf = (location: number): string => LOCATION_NAMES[used.indexOf(location)];
  const threads: Step[][] = [];
  skeleton.forEach((access, i) => {
    const steps = (threads[access.thread] ??= []);
    const { form, fence, dependency } = orderings[i];
    steps.push({
      form,
      fence,
      dependency: dependency && { ...dependency, from: dependency.from - i + steps.length },
      location: nameOf(access.location),
      seen: valueSeen(skeleton, access),
      written: access.rank,
    });
  });
  const finals = used.map((location) => [nameOf(location), writesTo(skeleton, location).length] as const);
  return {
    name,
    comments,
    locations: used.map(nameOf),
    threads,
    finals: finals.filter(([, last]) => last > 1),
  };
}

/**
 * A final state shows only the last write to a location. Where that and the reads leave the order of
 * the other writes open, one more thread reads them in turn.
 */
export function withObservers(sketch: Sketch, read: AccessForm): Sketch {
  const [skeleton, orderings] = [[...sketch.skeleton], [...sketch.orderings]];
  const isPossible = (other: Skeleton, location: number): boolean =>
    isCoherent(other, location) &&
    other.every(
      (access, i) =>
        !showsWhatItReplaced(sketch.orderings[i].form) || valueSeen(other, access) + 1 === access.rank,
    );
  for (let location = 0; location < locationCount(sketch.skeleton); location++) {
    const writes = writesTo(skeleton, location).sort((a, b) => skeleton[a].rank - skeleton[b].rank);
    if (
      writes.length <= MOST_WRITES_TO_PERMUTE &&
      !otherOrders(sketch.skeleton, location).some((other) => isPossible(other, location))
    )
      continue;
    const thread = skeleton.at(-1)!.thread + 1;
    for (const source of writes.slice(0, -1)) {
      skeleton.push({ thread, location, writes: false, source, rank: 0 });
      orderings.push({ form: read });
    }
  }
  return { skeleton, orderings };
}

const showsWhatItReplaced = ({ kind, noResult }: AccessForm): boolean => kind === 'update' && !noResult;

/** With more, an observer is added without asking whether it is needed. */
const MOST_WRITES_TO_PERMUTE = 7;
