// The executions that `distinguish` searches. docs/generate.md describes them for users.
import {
  coherenceTime,
  INITIAL,
  isCoherent,
  locationCount,
  permutations,
  writesTo,
  type Access,
  type Skeleton,
} from './skeleton.js';

/** Up to this many accesses, a read-modify-write may read from any write. Past it, it is atomic. */
export const MOST_NOT_ATOMIC = 3;

/** Up to this many accesses, every outcome is searched. Past it, those that are coherent and lie on cycles. */
export const MOST_IN_FULL = 4;

/** The threads of a program, by whether each of their accesses writes. */
export type Outline = readonly (readonly boolean[])[];

/** Every outline with this many accesses, once up to the order of threads. Those with few threads come first. */
export function outlinesOf(size: number): Outline[] {
  // A thread is a number: a leading 1, and a bit for each access. Threads come in descending order.
  const extend = (left: number, greatest: number): number[][] => {
    if (left === 0) return [[]];
    const found: number[][] = [];
    for (let thread = Math.min(greatest, (2 << left) - 1); thread > 1; thread--)
      for (const rest of extend(left - (31 - Math.clz32(thread)), thread)) found.push([thread, ...rest]);
    return found;
  };
  return extend(size, Infinity)
    .sort((a, b) => a.length - b.length)
    .map((threads) => threads.map((thread) => [...thread.toString(2).slice(1)].map((bit) => bit === '1')));
}

/** Every way to give locations to an outline, once up to the order of threads and the names of locations. */
export function* programsOf(outline: Outline): Generator<Skeleton> {
  const slots = outline.flatMap((kinds, thread) => kinds.map((writes) => ({ thread, writes })));
  const symmetries = permutations([...outline.keys()])
    .slice(1)
    .filter((order) => order.every((thread, i) => outline[thread].join() === outline[i].join()))
    .map((order) =>
      order.flatMap((wanted) => slots.flatMap(({ thread }, i) => (thread === wanted ? i : []))),
    );
  const locations: number[] = [];
  const isFirstOfItsKind = (): boolean =>
    symmetries.every((order) => {
      const renamed: number[] = [];
      for (const [i, from] of order.entries()) {
        if (!renamed.includes(locations[from])) renamed.push(locations[from]);
        const location = renamed.indexOf(locations[from]);
        if (location !== locations[i]) return location > locations[i];
      }
      return true;
    });
  // A cycle enters each thread by its first access, and leaves it by its last.
  const meetsAnotherThread = ({ thread, writes }: (typeof slots)[number], i: number): boolean =>
    (slots[i - 1]?.thread === thread && slots[i + 1]?.thread === thread) ||
    slots.some(
      (other, j) => other.thread !== thread && locations[j] === locations[i] && (writes || other.writes),
    );
  function* place(i: number, used: number): Generator<Skeleton> {
    for (let location = 0; i < slots.length && location <= used; location++) {
      locations[i] = location;
      yield* place(i + 1, Math.max(used, location + 1));
    }
    if (i < slots.length || (i > MOST_IN_FULL && (used < 2 || !slots.every(meetsAnotherThread)))) return;
    if (isFirstOfItsKind())
      yield slots.map(({ thread, writes }, j) => ({
        thread,
        location: locations[j],
        writes,
        source: INITIAL,
        rank: 0,
      }));
  }
  yield* place(0, 0);
}

/** The executions of a program that are searched. */
export function executionsOf(program: Skeleton): Skeleton[] {
  const isSmall = program.length <= MOST_IN_FULL;
  let executions = [program];
  const changed = (execution: Skeleton, i: number, change: Partial<Access>): Skeleton =>
    execution.with(i, { ...execution[i], ...change });
  for (let location = 0; location < locationCount(program); location++) {
    const writes = writesTo(program, location);
    const orders = permutations(writes);
    executions = executions.flatMap((execution) =>
      orders.map((order) =>
        order.reduce(
          (made, i, place) => changed(made, i, { rank: place + 1, source: order[place - 1] ?? INITIAL }),
          execution,
        ),
      ),
    );
    for (const [i, access] of program.entries()) {
      if (access.location !== location || (access.writes && program.length > MOST_NOT_ATOMIC)) continue;
      const sources = [INITIAL, ...writes.filter((write) => write !== i)];
      executions = executions.flatMap((execution) =>
        sources.map((source) => changed(execution, i, { source })),
      );
    }
    if (!isSmall) executions = executions.filter((execution) => isCoherent(execution, location));
  }
  return isSmall ? executions : executions.filter(isStronglyConnected);
}

/** Program order and communication lead from each access to each other one. */
function isStronglyConnected(skeleton: Skeleton): boolean {
  const times = skeleton.map((access) => coherenceTime(skeleton, access));
  const reached = skeleton.map((a, i) =>
    skeleton.reduce(
      (row, b, j) =>
        (a.thread === b.thread && i < j) || (a.location === b.location && times[i] < times[j])
          ? row | (1 << j)
          : row,
      0,
    ),
  );
  for (const k of reached.keys())
    for (const i of reached.keys()) if (reached[i] & (1 << k)) reached[i] |= reached[k];
  return reached.every((row) => row === (1 << skeleton.length) - 1);
}
