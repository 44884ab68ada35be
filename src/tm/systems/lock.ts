import type { Progress, System } from '../machine/system.js';
import { NOBODY, type World } from '../machine/world.js';
import type { TmPart } from '../results.js';

/** Every block takes one global lock, and runs in place. */
export class GlobalLock implements System {
  constructor(private readonly world: World) {}

  /** Blocks while the lock is held. */
  awaitFree(thread: number): 'done' | 'blocked' {
    const holder = this.world.serial.thread;
    this.world.touchGlobal();
    if (holder === NOBODY) return 'done';
    this.world.note?.(thread, 'wait', `waits for the global lock, which thread ${holder} holds`);
    return 'blocked';
  }

  begin(thread: number): Progress {
    if (this.awaitFree(thread) === 'blocked') return 'blocked';
    this.world.serial.thread = thread;
    this.world.note?.(thread, 'begin', 'begin: take the global lock');
    return 'done';
  }

  read(thread: number, cell: number): Progress {
    return this.world.load(thread, cell);
  }

  write(thread: number, cell: number, value: number): Progress {
    return this.world.store(thread, cell, value);
  }

  commit(thread: number): Progress {
    this.world.serial.thread = NOBODY;
    this.world.note?.(thread, 'lock', 'release the global lock');
    return 'done';
  }

  rollback(thread: number): Progress {
    return this.commit(thread);
  }

  describe(): TmPart[] {
    const holder = this.world.serial.thread;
    return [{ name: 'the global lock', value: holder === NOBODY ? '' : `held by thread ${holder}` }];
  }
}
