import type { Enumerated } from '../../engine/enumerate.js';
import type { Subject } from '../subject/prepare.js';

/** Among a result's `incomplete`, it keeps one part of a search from being taken for all of it. */
export const ONE_PART = "this is one part of the search, and 'fencepost merge' joins it with the others";

/** Why a search left executions out, with its being only a part. */
export function omissionsOf(
  { incomplete, isWhole }: Enumerated<unknown>,
  { part }: Pick<Subject['bounds'], 'part'>,
): string[] {
  return part && !isWhole ? [...incomplete, ONE_PART] : incomplete;
}
