import type { Program } from '../../program/program.js';
import { uses } from './footprints.js';
import { Log } from './log.js';
import type { SlotArray } from './slots.js';
import type { System } from './system.js';
import type { World } from './world.js';

/**
 * Lets an attempt that runs in place give up. By the definition of SLA nobody sees the writes of an
 * attempt that ends in `retry`, so an execution in which somebody did is none.
 */
export class SerialUndo {
  private readonly mayGiveUp: readonly boolean[];
  private readonly log: Log;
  private readonly seen: SlotArray;

  constructor(
    program: Program,
    private readonly world: World,
  ) {
    this.mayGiveUp = program.threads.map((thread) => uses([thread], 'retry', 'xabort'));
    const rooms = world.footprints.logSizes.filter((_, thread) => this.mayGiveUp[thread]);
    this.log = new Log(world.slots, Math.max(0, ...rooms));
    this.seen = world.slots.array(1);
  }

  /** Another thread has met a write that may yet be taken back, so it is open whether this execution counts. */
  get exposed(): boolean {
    return this.seen.get() === 1;
  }

  accessed(thread: number, cell: number): void {
    if (thread !== this.world.serial.thread && this.log.find(cell) >= 0) this.seen.set(0, 1);
  }

  overwritten(thread: number, cell: number, old: number): void {
    if (thread === this.world.serial.thread && this.mayGiveUp[thread] && this.log.find(cell) < 0) {
      this.log.set(cell, old);
    }
  }

  /** False if it is too late. */
  undo(system: System): boolean {
    for (let index = this.log.size - 1; index >= 0; index--) {
      const cell = this.log.key(index);
      this.world.touch(this.world.cells.lineOf(cell), true);
      if (!this.exposed) system.write(this.world.serial.thread, cell, this.log.value(index), false);
    }
    if (this.exposed) return false;
    this.clear();
    return true;
  }

  clear(): void {
    this.log.clear();
    this.seen.clear();
  }
}
