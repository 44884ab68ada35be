import type { Log } from '../machine/log.js';
import type { World } from '../machine/world.js';
import type { TmPart } from '../results.js';

/** Writes in place, and keeps the values that they replace. */
export class UndoLogs {
  private readonly logs: Log[];

  constructor(private readonly world: World) {
    this.logs = world.logs();
  }

  has(thread: number, cell: number): boolean {
    return this.logs[thread].find(cell) >= 0;
  }

  write(thread: number, cell: number, value: number): 'done' {
    const { world } = this;
    if (!this.has(thread, cell)) {
      this.logs[thread].set(cell, world.memory.get(cell));
      world.note?.(thread, 'log', `undo log: ${world.binding(cell, world.memory.get(cell))}`);
    }
    return world.store(thread, cell, value);
  }

  /** Takes back the newest write. False if none is left. */
  restoreOne(thread: number): boolean {
    const log = this.logs[thread];
    const last = log.size - 1;
    if (last < 0) return false;
    this.world.store(thread, log.key(last), log.value(last), 'restore');
    log.remove(last);
    return true;
  }

  clear(thread: number): void {
    this.logs[thread].clear();
  }

  describe(): TmPart[] {
    return this.world.describeLogs('undo log', this.logs);
  }
}
