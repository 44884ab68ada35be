import type { System } from '../machine/system.js';
import type { World } from '../machine/world.js';
import { ClockedReads } from './clocked-reads.js';
import { RedoLogStm } from './redo-log-stm.js';
import { softwareSystem } from './software.js';
import { VersionedLocks } from './versioned-locks.js';

/** A redo log, with reads that are checked against a global clock. */
export function tl2(world: World, validatesLocks = true): System {
  const locks = new VersionedLocks(world);
  return softwareSystem(world, new RedoLogStm(world, locks, new ClockedReads(world, locks, validatesLocks)));
}
