import type { SlotArray } from '../machine/slots.js';
import type { Progress, System } from '../machine/system.js';
import type { World } from '../machine/world.js';
import type { TmPart } from '../results.js';
import { softwareSystem, type Stm } from './software.js';
import { UndoLogs } from './undo-logs.js';

const FREE = 0;
const READ = 1;
const WRITE = 2;
const MODES = ['', 'read', 'write'];

/**
 * Each access first takes a read or write lock, which it keeps to the end. A conflict waits. The
 * thread whose wait would close a cycle aborts instead.
 */
export function twoPhaseLocking(world: World): System {
  return softwareSystem(world, new TwoPhaseLocking(world));
}

class TwoPhaseLocking implements Stm {
  private readonly logs: UndoLogs;
  /** For each thread, the mode in which it holds each line. */
  private readonly held: SlotArray[];
  /** The lock that each thread waits for. */
  private readonly wantedMode: SlotArray;
  private readonly wantedLine: SlotArray;
  private readonly rollingBack: SlotArray;
  private readonly threads: number[];

  constructor(private readonly world: World) {
    this.logs = new UndoLogs(world);
    this.threads = Array.from({ length: world.threads }, (_, thread) => thread);
    this.held = this.threads.map(() => world.slots.array(world.cells.lockLine));
    this.wantedMode = world.perThread();
    this.wantedLine = world.perThread();
    this.rollingBack = world.perThread();
  }

  begin(): void {}

  read(thread: number, cell: number, exclusive: boolean): Progress {
    const progress = this.lock(thread, this.world.cells.lineOf(cell), exclusive ? WRITE : READ);
    return progress === 'done' ? this.world.load(thread, cell) : progress;
  }

  write(thread: number, cell: number, value: number): Progress {
    const progress = this.lock(thread, this.world.cells.lineOf(cell), WRITE);
    return progress === 'done' ? this.logs.write(thread, cell, value) : progress;
  }

  commit(thread: number): Progress {
    this.logs.clear(thread);
    this.releaseOne(thread);
    return this.firstHeld(thread) < 0 ? 'done' : 'decided';
  }

  rollback(thread: number): Progress {
    if (this.rollingBack.get(thread) && !this.logs.restoreOne(thread)) this.releaseOne(thread);
    const done = this.firstHeld(thread) < 0;
    this.rollingBack.set(thread, Number(!done));
    return done ? 'done' : 'again';
  }

  describe(): TmPart[] {
    const locks = Array.from({ length: this.world.cells.lockLine }, (_, line) => ({
      name: `lock of ${this.world.cells.lineName(line)}`,
      value: this.threads
        .filter((thread) => this.held[thread].get(line) !== FREE)
        .map((thread) => `${MODES[this.held[thread].get(line)]}-locked by thread ${thread}`)
        .join(', '),
    }));
    return [...locks, ...this.logs.describe()];
  }

  /** Gives `done`, without a step, if the thread already has the lock. */
  private lock(thread: number, line: number, mode: number): Progress {
    const { world } = this;
    world.touch(line, mode === WRITE);
    if (this.held[thread].get(line) >= mode) return 'done';
    const rivals = this.rivals(thread, line, mode);
    if (rivals.length === 0) {
      this.grant(thread, line, mode);
      return 'again';
    }
    world.touchGlobal();
    const wait = (): string =>
      `${MODES[mode]}-lock ${world.cells.lineName(line)}, behind thread ${rivals.join(', ')}`;
    if (this.wantedMode.get(thread) !== FREE) {
      world.note?.(thread, 'wait', `waits to ${wait()}`);
      return 'blocked';
    }
    this.want(thread, line, mode);
    const culprit = rivals.find((rival) => this.waitsFor(rival, thread));
    if (culprit === undefined) {
      world.note?.(thread, 'wait', `wait to ${wait()}`);
      return 'again';
    }
    this.want(thread, 0, FREE);
    return world.abort(thread, 'deadlock', culprit, () => `it would wait to ${wait()}`);
  }

  /** Who stands in the way. A reader also yields to a waiting writer, which readers could else starve. */
  private rivals(thread: number, line: number, mode: number): number[] {
    return this.threads.filter((other) => {
      if (other === thread) return false;
      const held = this.held[other].get(line);
      return mode === WRITE ? held !== FREE : held === WRITE || this.wants(other, line, WRITE);
    });
  }

  private waitsFor(waiter: number, target: number): boolean {
    const reached = new Set([waiter]);
    for (const thread of reached) {
      const mode = this.wantedMode.get(thread);
      if (mode !== FREE)
        for (const rival of this.rivals(thread, this.wantedLine.get(thread), mode)) reached.add(rival);
    }
    return reached.has(target);
  }

  /** The lock goes straight to those who wait, so an aborted thread cannot snatch it back. */
  private releaseOne(thread: number): void {
    const { world } = this;
    const line = this.firstHeld(thread);
    if (line < 0) return;
    world.touchGlobal();
    world.touch(line, true);
    this.held[thread].set(line, FREE);
    world.note?.(thread, 'lock', `unlock ${world.cells.lineName(line)}`);
    for (const waiter of this.threads) {
      const mode = this.wantedMode.get(waiter);
      if (mode === FREE || !this.wants(waiter, line, mode) || this.rivals(waiter, line, mode).length > 0)
        continue;
      this.want(waiter, 0, FREE);
      this.grant(waiter, line, mode);
    }
  }

  private grant(thread: number, line: number, mode: number): void {
    this.held[thread].set(line, mode);
    this.world.note?.(thread, 'lock', `${MODES[mode]}-lock ${this.world.cells.lineName(line)}`);
  }

  private want(thread: number, line: number, mode: number): void {
    this.wantedLine.set(thread, line);
    this.wantedMode.set(thread, mode);
  }

  private wants(thread: number, line: number, mode: number): boolean {
    return this.wantedMode.get(thread) === mode && this.wantedLine.get(thread) === line;
  }

  private firstHeld(thread: number): number {
    const written = this.held[thread].indexOf(WRITE);
    return written >= 0 ? written : this.held[thread].indexOf(READ);
  }
}
