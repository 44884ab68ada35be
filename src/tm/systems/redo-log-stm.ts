import type { Log } from '../machine/log.js';
import type { SlotArray } from '../machine/slots.js';
import type { Progress } from '../machine/system.js';
import type { World } from '../machine/world.js';
import type { TmPart } from '../results.js';
import type { ReadSet } from './read-set.js';
import type { Stm } from './software.js';
import type { VersionedLocks } from './versioned-locks.js';

const RUNNING = 0;
const VALIDATING = 1;
const RELEASING = 2;

/** Writes wait in a log. Commit locks them, validates the reads, then writes back and unlocks each. */
export class RedoLogStm implements Stm {
  private readonly logs: Log[];
  private readonly phases: SlotArray;
  /** One more than the line that is written back, but still locked. */
  private readonly written: SlotArray;

  constructor(
    private readonly world: World,
    private readonly locks: VersionedLocks,
    private readonly reads: ReadSet,
  ) {
    this.logs = world.logs();
    this.phases = world.perThread();
    this.written = world.perThread();
  }

  begin(thread: number): void {
    this.reads.begin(thread);
  }

  read(thread: number, cell: number): Progress {
    const { world } = this;
    const index = this.logs[thread].find(cell);
    if (index < 0) return this.reads.read(thread, cell);
    world.value = this.logs[thread].value(index);
    world.note?.(thread, 'read', `read ${world.binding(cell, world.value)} from the redo log`);
    return 'done';
  }

  write(thread: number, cell: number, value: number): Progress {
    this.logs[thread].set(cell, value);
    this.world.note?.(thread, 'log', `redo log: ${this.world.binding(cell, value)}`);
    return 'done';
  }

  commit(thread: number): Progress {
    const { world, locks, reads, phases } = this;
    const log = this.logs[thread];
    if (phases.get(thread) === RUNNING) {
      if (log.size === 0 && reads.checksEachRead) return this.finish(thread);
      for (let index = 0; index < log.size; index++) {
        const line = world.cells.lineOf(log.key(index));
        if (!locks.holds(thread, line)) return locks.acquire(thread, line);
      }
      phases.set(thread, VALIDATING);
      if (reads.takeVersion(thread)) return 'again';
    }
    const progress = reads.validateOne(thread);
    if (progress !== 'done') return progress;
    this.publishOne(thread);
    return locks.holdsAny(thread) ? 'decided' : this.finish(thread);
  }

  rollback(thread: number): Progress {
    if (this.phases.get(thread) === RELEASING) this.locks.releaseOne(thread);
    this.finish(thread);
    if (!this.locks.holdsAny(thread)) return 'done';
    this.phases.set(thread, RELEASING);
    return 'again';
  }

  normalise(): void {
    this.reads.normalise();
  }

  describe(): TmPart[] {
    return [
      ...this.locks.describe(),
      ...this.reads.describe(),
      ...this.world.describeLogs('redo log', this.logs),
    ];
  }

  /** Unlocks a line that is written back in full, or else writes back the next cell. */
  private publishOne(thread: number): void {
    const { world, locks, reads } = this;
    const log = this.logs[thread];
    const written = this.written.get(thread) - 1;
    this.written.set(thread, 0);
    if (written >= 0) locks.release(thread, written, reads.newVersion(thread, locks.versions.get(written)));
    else if (log.size > 0) {
      const line = world.cells.lineOf(log.key(0));
      world.store(thread, log.key(0), log.value(0), 'write back');
      log.remove(0);
      for (let index = 0; index < log.size; index++) if (world.cells.lineOf(log.key(index)) === line) return;
      this.written.set(thread, line + 1);
    }
  }

  private finish(thread: number): 'done' {
    this.logs[thread].clear();
    this.reads.clear(thread);
    this.phases.set(thread, RUNNING);
    return 'done';
  }
}
