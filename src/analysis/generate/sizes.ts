import { InputError } from '../../source/input-error.js';

/** How far `distinguish` searches unless it is told. */
export const DEFAULT_ACCESSES = 6;

/** The most accesses that a search may be asked for. Each one more takes some tens of times as long. */
export const MOST_ACCESSES = 8;

export function checkAccesses(accesses: number, least: number): void {
  if (Number.isInteger(accesses) && accesses >= least && accesses <= MOST_ACCESSES) return;
  throw new InputError('invalid', `the number of accesses must be from ${least} to ${MOST_ACCESSES}`);
}
