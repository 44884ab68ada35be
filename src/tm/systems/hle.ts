import type { SlotArray } from '../machine/slots.js';
import type { Progress, TransactionKind } from '../machine/system.js';
import type { World } from '../machine/world.js';
import { Htm } from './htm.js';
import { GlobalLock } from './lock.js';

/** Lock elision: a block first runs as a transaction that reads the global lock, and takes it after an abort. */
export class Hle extends Htm {
  private readonly lock: GlobalLock;
  /** The thread has tried to elide the lock for this block. */
  private readonly tried: SlotArray;

  constructor(world: World) {
    super(world);
    this.lock = new GlobalLock(world);
    this.tried = world.perThread();
  }

  override begin(thread: number, kind: TransactionKind): Progress {
    if (kind === 'hardware') return super.begin(thread, kind);
    if (kind === 'irrevocable' || this.tried.get(thread)) {
      if (this.lock.begin(thread) === 'blocked') return 'blocked';
      return this.caches.write(thread, this.world.cells.lock, 1, false);
    }
    if (this.lock.awaitFree(thread) === 'blocked') return 'blocked';
    this.tried.set(thread, 1);
    super.begin(thread, kind);
    return this.nest(thread);
  }

  /** With the lock in its read set, the attempt aborts as soon as another thread takes it. */
  nest(thread: number): Progress {
    if (this.lock.awaitFree(thread) === 'blocked') return 'blocked';
    return this.caches.read(thread, this.world.cells.lock, true, false);
  }

  override commit(thread: number): Progress {
    this.tried.set(thread, 0);
    return super.commit(thread);
  }

  protected override endSerial(thread: number): void {
    this.caches.write(thread, this.world.cells.lock, 0, false);
  }
}
