// A search can find final states faster than they can be sorted and printed. So that `timeout` holds
// all the same, a table that there is no time to list gives way to a sample of it.
import type { Row } from './state-table.js';

/** So many states are listed whatever the time. */
export const SAMPLE_SIZE = 1000;

export const NOT_ALL_LISTED = 'there was no time to list all the final states that were found';

/** To sort a state, pass it between threads and print it in the slowest format, with a margin. */
const MICROSECONDS_PER_STATE = 5;
const MICROSECONDS_PER_VALUE = 1.5;
/** How long after the deadline the listing may end. */
const MILLISECONDS_OVER = 400;

/** Whether there is time for `count` rows like `example`. `deadline` is in the time of `performance.now()`. */
export function hasTimeToList(
  count: number,
  example: Row | undefined,
  deadline: number | undefined,
): boolean {
  if (count <= SAMPLE_SIZE || deadline === undefined) return true;
  const microseconds = count * (MICROSECONDS_PER_STATE + MICROSECONDS_PER_VALUE * example!.values.length);
  return performance.now() + microseconds / 1000 < deadline + MILLISECONDS_OVER;
}

/** The first rows that were found. Where there are enough of each kind, half match the condition. */
export function sampleOf(rows: readonly Row[]): Row[] {
  const [matching, others]: Row[][] = [[], []];
  for (const row of rows) {
    const kind = row.matches ? matching : others;
    if (kind.length < SAMPLE_SIZE) kind.push(row);
  }
  const kept = matching.slice(0, Math.max(SAMPLE_SIZE / 2, SAMPLE_SIZE - others.length));
  return [...kept, ...others.slice(0, SAMPLE_SIZE - kept.length)];
}
