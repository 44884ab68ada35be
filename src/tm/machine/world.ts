import type { Program } from '../../program/program.js';
import type { AbortCause, BusMessage, TmEvent, TmPart } from '../results.js';
import { Cells } from './cells.js';
import { Footprints, uses } from './footprints.js';
import { Log } from './log.js';
import { Slots, type SlotArray } from './slots.js';

export const NOBODY = -1;

export interface Geometry {
  readonly lineSize: number;
  readonly capacity: number;
}

/** A slot that names one thread, or nobody. */
export class Holder {
  private readonly slot: SlotArray;

  constructor(slots: Slots) {
    this.slot = slots.array(1);
  }

  get thread(): number {
    return this.slot.get() - 1;
  }

  set thread(thread: number) {
    this.slot.set(0, thread + 1);
  }
}

/** What a system runs on: memory, room for its own state, and ways to say what a step did. */
export class World {
  readonly slots = new Slots();
  readonly threads: number;
  readonly cells: Cells;
  readonly footprints: Footprints;
  readonly capacity: number;
  readonly memory: SlotArray;
  /** Whose attempt runs in place, with untracked accesses, and cannot be aborted by others. */
  readonly serial = new Holder(this.slots);
  /** Who alone may take steps. */
  readonly alone = new Holder(this.slots);
  /** What the last read gave. */
  value = 0;
  /** The lines that the step depends on: twice the line, plus 1 if the step changes it. */
  readonly touched: number[] = [];
  /** The step stops all other threads, so it is independent of none. */
  touchedAll = false;
  /** Present only while a trace is recorded, so that `note?.(...)` costs a search nothing. */
  note: ((thread: number, kind: TmEvent['kind'], text: string) => void) | undefined;
  readonly bus: Record<BusMessage, number> = { BusRd: 0, BusRdX: 0, BusUpgr: 0, Flush: 0 };
  /** Aborts the thread's attempt. `by` is the thread to blame, if one is known. The machine supplies it. */
  abort!: (thread: number, cause: AbortCause, by: number, reason: () => string) => 'aborted';
  /** For each thread, one more than the cell that it has load-linked. */
  private readonly reservations: SlotArray;

  constructor(program: Program, { lineSize, capacity }: Geometry) {
    this.threads = program.threads.length;
    this.cells = new Cells(program, lineSize);
    this.footprints = new Footprints(program, this.cells);
    this.capacity = capacity;
    this.memory = this.slots.array(this.cells.count);
    this.reservations = this.slots.array(uses(program.threads, 'storeConditional') ? this.threads : 0);
  }

  perThread(): SlotArray {
    return this.slots.array(this.threads);
  }

  /** A log for each thread, with room for all that its transactions access. */
  logs(): Log[] {
    return this.footprints.logSizes.map((room) => new Log(this.slots, room));
  }

  describeLogs(name: string, logs: readonly Log[], entry = this.binding.bind(this)): TmPart[] {
    return logs.map((log, thread) => ({ name: `thread ${thread}: ${name}`, value: log.describe(entry) }));
  }

  binding(cell: number, value: number): string {
    return `${this.cells.name(cell)} = ${value}`;
  }

  touch(line: number, changes: boolean): void {
    this.touched.push(2 * line + Number(changes));
  }

  /** The global lock's line stands for all that transactions share: the clock, and the order of commits. */
  touchGlobal(): void {
    this.touch(this.cells.lockLine, true);
  }

  /** Stops every other thread. */
  runAlone(thread: number): void {
    this.alone.thread = thread;
    this.touchedAll = true;
  }

  load(thread: number, cell: number): 'done' {
    this.touch(this.cells.lineOf(cell), false);
    this.value = this.memory.get(cell);
    this.note?.(thread, 'read', `read ${this.binding(cell, this.value)}`);
    return 'done';
  }

  store(thread: number, cell: number, value: number, verb = 'write'): 'done' {
    this.touch(this.cells.lineOf(cell), true);
    this.memory.set(cell, value);
    this.breakReservations(thread, cell);
    this.note?.(thread, 'write', `${verb} ${this.binding(cell, value)}`);
    return 'done';
  }

  /** Replaces the thread's reservation; -1 drops it. */
  reserve(thread: number, cell: number): void {
    if (this.reservations.length > 0) this.reservations.set(thread, cell + 1);
  }

  hasReserved(thread: number, cell: number): boolean {
    return this.reservations.get(thread) === cell + 1;
  }

  breakReservations(writer: number, cell: number): void {
    for (let thread = 0; thread < this.reservations.length; thread++) {
      if (thread !== writer && this.hasReserved(thread, cell)) this.reserve(thread, -1);
    }
  }
}
