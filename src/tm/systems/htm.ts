import type { SlotArray } from '../machine/slots.js';
import type { Progress, Speculation, System, TransactionKind } from '../machine/system.js';
import { NOBODY, type World } from '../machine/world.js';
import type { TmPart } from '../results.js';
import { Caches } from './caches.js';

/** Transactions live in the caches, and an aborted block is tried again. An irrevocable one locks the bus. */
export class Htm implements System, Speculation {
  readonly speculation: Speculation = this;
  protected readonly caches: Caches;
  private readonly speculating: SlotArray;

  constructor(protected readonly world: World) {
    this.caches = new Caches(world);
    this.speculating = world.perThread();
  }

  begin(thread: number, kind: TransactionKind): Progress {
    const { world } = this;
    if (kind === 'irrevocable') {
      world.runAlone(thread);
      world.serial.thread = thread;
      world.note?.(thread, 'begin', 'begin: lock the bus');
    } else {
      this.speculating.set(thread, 1);
      world.note?.(thread, 'begin', kind === 'hardware' ? 'xbegin' : 'begin');
    }
    return 'done';
  }

  read(thread: number, cell: number, tracked: boolean, exclusive: boolean): Progress {
    return this.caches.read(thread, cell, tracked, exclusive);
  }

  write(thread: number, cell: number, value: number, tracked: boolean): Progress {
    return this.caches.write(thread, cell, value, tracked);
  }

  commit(thread: number): Progress {
    this.caches.commit(thread);
    return this.leave(thread);
  }

  rollback(thread: number): Progress {
    this.caches.abort(thread);
    return this.leave(thread);
  }

  active(thread: number): boolean {
    return this.speculating.get(thread) === 1;
  }

  peek(cell: number): number {
    return this.caches.peek(cell);
  }

  normalise(): void {
    this.caches.normalise();
  }

  describe(): TmPart[] {
    return this.caches.describe();
  }

  /** Ends an attempt that ran in place. */
  protected endSerial(thread: number): void {
    this.world.alone.thread = NOBODY;
    this.world.note?.(thread, 'lock', 'unlock the bus');
  }

  private leave(thread: number): 'done' {
    this.speculating.set(thread, 0);
    if (this.world.serial.thread === thread) {
      this.world.serial.thread = NOBODY;
      this.endSerial(thread);
    }
    return 'done';
  }
}
