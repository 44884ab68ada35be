import { ABORT_FLAGS, CODE_MASK, CODE_SHIFT } from '../../program/abort-status.js';
import type { Access } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';
import type { AbortCause } from '../results.js';
import { uses } from './footprints.js';
import type { Locals } from './locals.js';
import type { Observer } from './observer.js';
import type { Outcome } from './outcome.js';
import type { SerialUndo } from './serial-undo.js';
import type { SlotArray } from './slots.js';
import type { Progress, System, TransactionKind } from './system.js';
import { Watch } from './watch.js';
import { NOBODY, type World } from './world.js';

export interface Surroundings {
  readonly world: World;
  readonly system: System;
  readonly observer: Observer | undefined;
  readonly outcome: Outcome;
  readonly serialUndo: SerialUndo;
  readonly peek: (cell: number) => number;
}

/**
 * `failed` is at a violation, and `discarded` in an execution that does not count. Neither goes on.
 * `blaming` is a reference's choice of the reason that it gives for an abort.
 */
const STATUSES = ['ready', 'rollingBack', 'waiting', 'failed', 'discarded', 'blaming'] as const;
export type Status = (typeof STATUSES)[number];

const STATUS = 0;
/** The two nesting counters: atomic blocks, and `xbegin`s. */
const BLOCKS = 1;
const XBEGINS = 2;
/** Set once the attempt is inside an irrevocable block. */
const PINNED = 3;
/** Set while the block must start as an irrevocable one. */
const UPGRADED = 4;
/** Set while the rollback is for a `retry`. */
const RETRYING = 5;
/** From an abort until the return to `xbegin`: what `xstatus()` is to give. */
const ABORT_STATUS = 6;

const FLAGS_OF_CAUSE: Partial<Record<AbortCause, number>> = {
  explicit: ABORT_FLAGS.XABORT_EXPLICIT,
  conflict: ABORT_FLAGS.XABORT_CONFLICT | ABORT_FLAGS.XABORT_RETRY,
  capacity: ABORT_FLAGS.XABORT_CAPACITY,
};

/** The life of one thread's transactions, as far as it is the same on every system. */
export class Attempt {
  private readonly fields: SlotArray;
  private readonly watch: Watch | undefined;

  constructor(
    program: Program,
    private readonly thread: number,
    private readonly locals: Locals,
    private readonly around: Surroundings,
  ) {
    this.fields = around.world.slots.array(ABORT_STATUS + 1);
    if (uses([program.threads[thread]], 'retry')) this.watch = new Watch(around.world, thread);
  }

  get status(): Status {
    return STATUSES[this.fields.get(STATUS)];
  }

  private set status(status: Status) {
    this.fields.set(STATUS, STATUSES.indexOf(status));
  }

  get running(): boolean {
    return this.fields.get(BLOCKS) + this.fields.get(XBEGINS) > 0;
  }

  get startedAsBlock(): boolean {
    return this.running && this.locals.code[this.locals.checkpointPc].op === 'begin';
  }

  runFrom(pc: number): void {
    if (!this.locals.runFrom(pc)) this.status = this.locals.next!.op === 'assert' ? 'failed' : 'discarded';
    else if (this.running && !this.locals.next) this.status = 'failed';
  }

  begin(kind: TransactionKind): Progress {
    const { thread, fields } = this;
    const { world, system, observer } = this.around;
    const upgraded = fields.get(UPGRADED) === 1;
    if (!this.running) {
      world.touchGlobal();
      const progress = system.begin(thread, upgraded ? 'irrevocable' : kind);
      if (progress !== 'done') return progress;
      this.locals.save();
      observer?.notice('begin', thread);
    } else if (kind === 'irrevocable' && !upgraded && !fields.get(PINNED) && world.serial.thread !== thread) {
      return world.abort(thread, 'irrevocable', NOBODY, () => 'it must run irrevocably');
    } else {
      const firstBlock = kind !== 'hardware' && fields.get(BLOCKS) === 0;
      const progress = (firstBlock && system.speculation?.nest?.(thread)) || 'done';
      if (progress !== 'done') return progress;
      world.note?.(thread, 'begin', 'begin (nested)');
    }
    const counter = kind === 'hardware' ? XBEGINS : BLOCKS;
    fields.set(counter, fields.get(counter) + 1);
    if (kind === 'irrevocable') fields.set(PINNED, 1);
    return 'done';
  }

  read(access: Access, cell: number, exclusive: boolean): Progress {
    const { thread } = this;
    const { world, system, observer, serialUndo } = this.around;
    const inside = this.includes(access);
    const progress = system.read(thread, cell, inside && world.serial.thread !== thread, exclusive);
    if (progress !== 'done') return progress;
    serialUndo.accessed(thread, cell);
    if (inside) {
      this.watch?.read(cell, world.value);
      observer?.notice('read', thread, cell, world.value);
    }
    return 'done';
  }

  write(access: Access, cell: number, value: number, atomic: boolean): Progress {
    const { thread } = this;
    const { world, system, observer, serialUndo, peek } = this.around;
    const inside = this.includes(access);
    const old = peek(cell);
    const progress = system.write(thread, cell, value, inside && world.serial.thread !== thread, atomic);
    if (progress !== 'done') return progress;
    serialUndo.accessed(thread, cell);
    serialUndo.overwritten(thread, cell, old);
    const observed = world.footprints.readInTransaction[cell] === 1;
    if (inside) {
      this.watch?.write(cell);
      if (observed) observer?.notice('write', thread, cell, value);
    } else if (observed && observer) {
      world.touchGlobal();
      observer.notice('plainWrite', thread, cell, value);
    }
    return 'done';
  }

  end(hardware: boolean): Progress {
    const { thread, fields } = this;
    const { world, system, observer, serialUndo, outcome } = this.around;
    const counter = hardware ? XBEGINS : BLOCKS;
    if (fields.get(counter) === 0) return this.fail();
    if (fields.get(BLOCKS) + fields.get(XBEGINS) > 1) {
      fields.set(counter, fields.get(counter) - 1);
      world.note?.(thread, 'commit', 'end (nested)');
      return 'done';
    }
    if (world.serial.thread === thread) serialUndo.clear();
    const progress = system.commit(thread);
    if (progress !== 'decided' && progress !== 'done') return progress;
    world.touchGlobal();
    observer?.notice('decide', thread);
    if (progress === 'decided') return progress;
    observer?.notice('end', thread);
    world.note?.(thread, 'commit', 'commit');
    outcome.committed = true;
    fields.clear();
    this.watch?.clear();
    this.locals.forget();
    return 'done';
  }

  /** The program's own `retry` or `xabort`. */
  giveUp(cause: 'retry' | 'explicit', code?: number): Progress {
    const { world, system, serialUndo } = this.around;
    if (this.fields.get(PINNED) || !this.running) return this.fail();
    if (world.serial.thread === this.thread && !serialUndo.undo(system)) {
      this.status = 'discarded';
      return 'aborted';
    }
    const shown = code === undefined ? '' : `(${code & CODE_MASK})`;
    if (code !== undefined && this.tellsStatus) this.fields.set(ABORT_STATUS, code << CODE_SHIFT);
    return world.abort(this.thread, cause, NOBODY, () => (cause === 'retry' ? 'to wait' : `xabort${shown}`));
  }

  abort(cause: AbortCause): void {
    const { world, observer } = this.around;
    world.touchGlobal();
    world.reserve(this.thread, -1);
    observer?.notice('end', this.thread);
    if (this.startedAsBlock && cause === 'retry') {
      this.fields.set(RETRYING, 1);
      this.fields.set(UPGRADED, 0);
    } else this.watch?.clear();
    if (this.startedAsBlock && cause === 'irrevocable') this.fields.set(UPGRADED, 1);
    if (this.tellsStatus) {
      const nested = this.fields.get(XBEGINS) > 1 ? ABORT_FLAGS.XABORT_NESTED : 0;
      this.fields.set(ABORT_STATUS, this.fields.get(ABORT_STATUS) | (FLAGS_OF_CAUSE[cause] ?? 0) | nested);
    }
    this.status = 'rollingBack';
    this.rollBack(cause === 'spurious' && this.tellsStatus && this.around.system.speculation?.reference);
  }

  rollBack(blames = false): void {
    const { thread, fields, locals } = this;
    const { world, system } = this.around;
    if (system.rollback(thread) !== 'done') return;
    world.touchGlobal();
    this.status = fields.get(RETRYING) ? 'waiting' : 'ready';
    for (const field of [BLOCKS, XBEGINS, PINNED, RETRYING]) fields.set(field, 0);
    locals.restore();
    if (blames) this.status = 'blaming';
    else this.returnToXbegin();
  }

  /**
   * A reference stands for every system, so its abort for no reason may be told as a conflict or
   * as a lack of capacity too. With `other` it moves on to the next of the three.
   */
  blame(other: boolean): void {
    const { fields } = this;
    const nested = fields.get(ABORT_STATUS) & ABORT_FLAGS.XABORT_NESTED;
    const reasons = [0, FLAGS_OF_CAUSE.conflict, FLAGS_OF_CAUSE.capacity];
    const next = reasons[reasons.indexOf(fields.get(ABORT_STATUS) ^ nested) + 1];
    this.around.outcome.forked = next !== undefined;
    if (other && next !== undefined) return fields.set(ABORT_STATUS, next | nested);
    this.status = 'ready';
    this.returnToXbegin();
  }

  /** Ends the wait that follows `retry`, if it can. */
  wake(): boolean {
    const { world, peek } = this.around;
    const watch = this.watch!;
    if (!watch.hasChanged(peek)) {
      world.note?.(this.thread, 'wait', `waits for a change to ${watch.describe()}`);
      return false;
    }
    world.note?.(this.thread, 'wait', 'wake: the read set has changed');
    watch.clear();
    this.status = 'ready';
    return true;
  }

  /** Whether `xbegin` started the attempt, and the program may go on to ask why it aborted. */
  private get tellsStatus(): boolean {
    const { code, checkpointPc } = this.locals;
    const start = code[checkpointPc];
    return start.op === 'xbegin' && this.locals.isLive(start.status, checkpointPc + 1);
  }

  private returnToXbegin(): void {
    const { fields, locals } = this;
    const start = locals.next!;
    if (start.op !== 'xbegin') return;
    this.around.world.note?.(this.thread, 'control', 'xbegin is false');
    locals.load();
    locals.registers[start.register] = 0;
    locals.registers[start.status] = fields.get(ABORT_STATUS);
    fields.set(ABORT_STATUS, 0);
    this.runFrom(locals.pc + 1);
  }

  /** Whether the access is part of the attempt. */
  private includes({ transactional }: Access): boolean {
    if (this.fields.get(BLOCKS) > 0) return true;
    return this.running && (transactional === true || !this.around.system.speculation?.explicit);
  }

  private fail(): Progress {
    this.status = 'failed';
    return 'aborted';
  }
}
