import { Log } from './log.js';
import type { SlotArray } from './slots.js';
import type { World } from './world.js';

/** What an attempt has read from memory, so that `retry` can wait for it to change. */
export class Watch {
  private readonly reads: Log;
  private readonly writes: Log;
  /** The attempt has already seen one cell with two values. */
  private readonly changed: SlotArray;

  constructor(
    private readonly world: World,
    thread: number,
  ) {
    const room = world.footprints.logSizes[thread];
    this.reads = new Log(world.slots, room);
    this.writes = new Log(world.slots, room);
    this.changed = world.slots.array(1);
  }

  read(cell: number, value: number): void {
    if (this.writes.find(cell) >= 0) return;
    const index = this.reads.find(cell);
    if (index < 0) this.reads.set(cell, value);
    else if (this.reads.value(index) !== value) this.changed.set(0, 1);
  }

  write(cell: number): void {
    this.writes.set(cell, 0);
  }

  hasChanged(peek: (cell: number) => number): boolean {
    let changed = this.changed.get() === 1;
    for (let index = 0; index < this.reads.size; index++) {
      const cell = this.reads.key(index);
      this.world.touch(this.world.cells.lineOf(cell), false);
      changed ||= peek(cell) !== this.reads.value(index);
    }
    return changed;
  }

  describe(): string {
    return this.reads.describe((cell) => this.world.cells.name(cell)) || 'an empty read set';
  }

  clear(): void {
    this.reads.clear();
    this.writes.clear();
    this.changed.clear();
  }
}
