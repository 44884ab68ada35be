import type { Progress } from '../machine/system.js';
import type { TmPart } from '../results.js';

/** How an optimistic system reads, and later finds out whether what it read still stands. */
export interface ReadSet {
  /** Each read is checked as it is made, so a read-only attempt has nothing left to check. */
  readonly checksEachRead: boolean;
  begin(thread: number): void;
  read(thread: number, cell: number): Progress;
  /** Takes a version for the attempt's writes, in a step of its own. False if there is no such step. */
  takeVersion(thread: number): boolean;
  /** The version that a line gets when the attempt releases it. */
  newVersion(thread: number, old: number): number;
  /** Checks one line and drops it from the set. Gives `done`, without a step, if none is left. */
  validateOne(thread: number): Progress;
  clear(thread: number): void;
  normalise(): void;
  describe(): TmPart[];
}
