import type { System } from '../machine/system.js';
import type { World } from '../machine/world.js';
import { tl2 } from './tl2.js';

/** Commit ignores the locks of the read set, so it misses a writer that has locked but not yet written. */
export function tl2Unchecked(world: World): System {
  return tl2(world, false);
}
