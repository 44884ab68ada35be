import type { Log } from '../machine/log.js';
import type { Progress, System } from '../machine/system.js';
import type { World } from '../machine/world.js';
import type { TmPart } from '../results.js';
import type { ReadSet } from './read-set.js';
import { RedoLogStm } from './redo-log-stm.js';
import { softwareSystem } from './software.js';
import { VersionedLocks } from './versioned-locks.js';

/** A redo log, with reads that only note a version. Nothing is checked before commit. */
export function lazy(world: World): System {
  const locks = new VersionedLocks(world);
  return softwareSystem(world, new RedoLogStm(world, locks, new LazyReads(world, locks)));
}

class LazyReads implements ReadSet {
  readonly checksEachRead = false;
  /** The version of each line just before the attempt first read it. */
  private readonly seen: Log[];

  constructor(
    private readonly world: World,
    private readonly locks: VersionedLocks,
  ) {
    this.seen = world.logs();
  }

  begin(): void {}

  read(thread: number, cell: number): Progress {
    const { world } = this;
    const line = world.cells.lineOf(cell);
    if (this.seen[thread].find(line) >= 0) return world.load(thread, cell);
    const version = this.locks.versions.get(line);
    world.touch(line, false);
    this.seen[thread].set(line, version);
    world.note?.(thread, 'version', `note ${world.cells.lineName(line)}: version ${version}`);
    return 'again';
  }

  takeVersion(): boolean {
    return false;
  }

  newVersion(_thread: number, old: number): number {
    return old + 1;
  }

  validateOne(thread: number): Progress {
    const { world, locks } = this;
    const seen = this.seen[thread];
    if (seen.size === 0) return 'done';
    const line = seen.key(0);
    if (!locks.checkFree(thread, line) || !locks.checkVersion(thread, line, seen.value(0))) return 'aborted';
    world.note?.(thread, 'version', `validate ${world.cells.lineName(line)}: ${locks.describeLine(line)}`);
    seen.remove(0);
    return 'again';
  }

  clear(thread: number): void {
    this.seen[thread].clear();
  }

  /** All that counts of a noted version is whether it is still the line's. */
  normalise(): void {
    const { versions } = this.locks;
    for (const seen of this.seen) {
      for (let index = 0; index < seen.size; index++) {
        const line = seen.key(index);
        seen.set(line, seen.value(index) === versions.get(line) ? 0 : -1);
      }
    }
    versions.clear();
  }

  describe(): TmPart[] {
    const { world } = this;
    return world.describeLogs(
      'read set',
      this.seen,
      (line, at) => `${world.cells.lineName(line)} at version ${at}`,
    );
  }
}
