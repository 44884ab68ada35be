import type { Progress, System } from '../machine/system.js';
import type { World } from '../machine/world.js';
import type { TmPart } from '../results.js';
import { GlobalLock } from './lock.js';

/** A software algorithm. It sees only the accesses of blocks that may abort. */
export interface Stm {
  begin(thread: number): void;
  read(thread: number, cell: number, exclusive: boolean): Progress;
  write(thread: number, cell: number, value: number): Progress;
  commit(thread: number): Progress;
  rollback(thread: number): Progress;
  normalise?(): void;
  describe(): TmPart[];
}

/**
 * Completes an algorithm. Accesses outside blocks go straight to memory. An irrevocable block waits
 * until no attempt is running, and keeps new ones out with the global lock.
 */
export function softwareSystem(world: World, stm: Stm): System {
  const lock = new GlobalLock(world);
  const active = world.perThread();
  const finish = (thread: number, how: 'commit' | 'rollback'): Progress => {
    if (world.serial.thread === thread) return lock[how](thread);
    const progress = stm[how](thread);
    if (progress === 'done') active.set(thread, 0);
    return progress;
  };
  return {
    begin(thread, kind) {
      if (kind === 'irrevocable') {
        const other = active.indexOf(1);
        if (other < 0) return lock.begin(thread);
        world.note?.(thread, 'wait', `waits for the attempt of thread ${other} to end`);
        return 'blocked';
      }
      if (lock.awaitFree(thread) === 'blocked') return 'blocked';
      active.set(thread, 1);
      world.note?.(thread, 'begin', 'begin');
      stm.begin(thread);
      return 'done';
    },
    read: (thread, cell, tracked, exclusive) =>
      tracked ? stm.read(thread, cell, exclusive) : world.load(thread, cell),
    write: (thread, cell, value, tracked) =>
      tracked ? stm.write(thread, cell, value) : world.store(thread, cell, value),
    commit: (thread) => finish(thread, 'commit'),
    rollback: (thread) => finish(thread, 'rollback'),
    normalise: () => stm.normalise?.(),
    describe: () => [...lock.describe(), ...stm.describe()],
  };
}
