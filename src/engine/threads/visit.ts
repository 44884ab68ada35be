import type { Dependencies, Located } from '../graph/event.js';
import type { Change } from '../memory/memory.js';
import { resolve, type Datum } from './datum.js';

/** The state of a thread as it arrives at the start of a loop. */
export interface Visit {
  /** Of the live registers. */
  readonly values: readonly Datum[];
  readonly dependencies: readonly Dependencies[];
  /** How many events the thread had made, and how many the graph had. */
  readonly events: number;
  readonly graphSize: number;
  readonly changes: Change | undefined;
  /** How many threads it had spawned or joined. */
  readonly threadOperations: number;
  readonly spuriousFailures: number;
  readonly reservation: readonly Located[];
  readonly path: List<number> | undefined;
  readonly steering: number;
  /** Digests of what steered the iteration before it: all of that, and all but what it read from shared memory. */
  readonly course: number;
  readonly ownCourse: number;
  /** An earlier visit with the same values, if what lies between could not be left out. */
  idleSince: Visit | undefined;
}

/** One run of a loop, from the thread's entry to its exit. */
export interface LoopRun {
  /** The latest visits, the last first. */
  readonly visits: readonly Visit[];
  /** Iterations so far that count towards the bound. */
  readonly iterations: number;
  /** Iterations so far that differed from an earlier one in nothing but the values read. */
  readonly retries: number;
}

export interface List<Item> {
  readonly item: Item;
  readonly earlier: List<Item> | undefined;
}

/** Mixes a value into a digest. Equal digests only ever make the search give up sooner. */
export function digest(before: number, datum: Datum): number {
  const value = resolve(datum) ?? 0;
  const number =
    typeof value !== 'object'
      ? Number(value)
      : value.kind === 'address'
        ? value.object * 4099 + value.offset
        : 0;
  const mixed = Math.imul(before ^ number ^ Math.imul(number / 2 ** 32, 0x85ebca6b), 0x9e3779b1);
  return (mixed ^ (mixed >>> 15)) + 1;
}
