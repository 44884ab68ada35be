import type { Progress, System } from '../machine/system.js';
import type { World } from '../machine/world.js';
import { ClockedReads } from './clocked-reads.js';
import { softwareSystem } from './software.js';
import { UndoLogs } from './undo-logs.js';
import { VersionedLocks } from './versioned-locks.js';

const RUNNING = 0;
const RESTORING = 1;
/** It has taken its write version. */
const ENDING = 2;

/** Writes in place, under a lock taken at the first write. Reads and commit validate as in TL2. */
export function undo(world: World): System {
  const locks = new VersionedLocks(world);
  const reads = new ClockedReads(world, locks);
  const logs = new UndoLogs(world);
  const phases = world.perThread();

  const finish = (thread: number): 'done' => {
    reads.clear(thread);
    phases.set(thread, RUNNING);
    return 'done';
  };
  const takeVersion = (thread: number): 'again' => {
    reads.takeVersion(thread);
    phases.set(thread, ENDING);
    return 'again';
  };
  const releaseOne = (thread: number, unfinished: Progress): Progress => {
    locks.releaseOne(thread, reads.newVersion(thread));
    return locks.holdsAny(thread) ? unfinished : finish(thread);
  };

  return softwareSystem(world, {
    begin: (thread) => reads.begin(thread),
    read(thread, cell, exclusive) {
      const line = world.cells.lineOf(cell);
      if (exclusive && !locks.holds(thread, line)) return locks.acquire(thread, line);
      return logs.has(thread, cell) ? world.load(thread, cell) : reads.read(thread, cell);
    },
    write(thread, cell, value) {
      const line = world.cells.lineOf(cell);
      return locks.holds(thread, line) ? logs.write(thread, cell, value) : locks.acquire(thread, line);
    },
    commit(thread) {
      if (!locks.holdsAny(thread)) return finish(thread);
      if (phases.get(thread) === RUNNING) return takeVersion(thread);
      const progress = reads.validateOne(thread);
      if (progress !== 'done') return progress;
      logs.clear(thread);
      return releaseOne(thread, 'decided');
    },
    // The locks get a new version here too: else a reader that met a value since restored would not notice.
    rollback(thread) {
      if (!locks.holdsAny(thread)) return finish(thread);
      if (reads.inUse(thread)) {
        reads.clear(thread);
        phases.set(thread, RESTORING);
        return 'again';
      }
      if (logs.restoreOne(thread)) return 'again';
      return phases.get(thread) === RESTORING ? takeVersion(thread) : releaseOne(thread, 'again');
    },
    normalise: () => reads.normalise(),
    describe: () => [...locks.describe(), ...reads.describe(), ...logs.describe()],
  });
}
