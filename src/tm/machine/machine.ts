import type { Program } from '../../program/program.js';
import { convert } from '../../program/value.js';
import type { TmPart } from '../results.js';
import { Core } from './core.js';
import type { Observer } from './observer.js';
import { Outcome } from './outcome.js';
import { SerialUndo } from './serial-undo.js';
import type { System } from './system.js';
import { NOBODY, World, type Geometry } from './world.js';

/** A step goes the usual way, or the other way where it forks, or is an abort for no reason. */
export type Way = 'usual' | 'other' | 'spurious';

export interface Move {
  readonly thread: number;
  readonly way: Way;
}

/** A program on a system. */
export interface Setup extends Geometry {
  readonly program: Program;
  readonly build: (world: World) => System;
}

/** Takes small steps on the state in `world.slots`. */
export class Machine<O extends Observer | undefined = Observer | undefined> {
  readonly program: Program;
  readonly world: World;
  readonly system: System;
  readonly observer: O;
  readonly outcome = new Outcome();
  readonly initial: Int32Array;
  readonly threads: readonly number[];
  /** The value that a read outside any transaction would get. */
  readonly peek: (cell: number) => number;
  private readonly cores: readonly Core[];
  private readonly serialUndo: SerialUndo;

  constructor(setup: Setup, observe: (world: World) => O) {
    const program = (this.program = setup.program);
    const world = (this.world = new World(program, setup));
    const system = (this.system = setup.build(world));
    const observer = (this.observer = observe(world));
    const serialUndo = (this.serialUndo = new SerialUndo(program, world));
    const peek = (this.peek = (cell) => system.speculation?.peek?.(cell) ?? world.memory.get(cell));
    const around = { world, system, observer, serialUndo, peek, outcome: this.outcome };
    this.threads = program.threads.map((_, thread) => thread);
    this.cores = program.threads.map((_, thread) => new Core(program, thread, around));
    world.abort = (thread, cause, by, reason) => {
      world.note?.(thread, 'abort', `abort (${cause}): ${reason()}`);
      this.outcome.aborts.push({ thread, cause, by });
      this.cores[thread].attempt.abort(cause);
      return 'aborted';
    };
    this.initial = world.slots.values = new Int32Array(world.slots.size);
    world.cells.initial.forEach((value, cell) => world.memory.set(cell, value));
    for (const { attempt } of this.cores) attempt.runFrom(0);
    this.state = this.initial.slice();
  }

  /** Steps change it in place. */
  get state(): Int32Array {
    return this.world.slots.values;
  }

  set state(state: Int32Array) {
    this.world.slots.values = state;
  }

  /** False, with the state unchanged, if the thread cannot move. */
  step(thread: number, way: Way): boolean {
    const { world } = this;
    const core = this.cores[thread];
    const { attempt } = core;
    this.outcome.reset();
    world.touched.length = 0;
    world.touchedAll = false;
    if (this.stopped(thread) || !core.locals.next) return false;
    const alone = world.alone.thread;
    if (alone !== NOBODY && alone !== thread) {
      world.note?.(thread, 'wait', `waits for the bus, which thread ${alone} has locked`);
      return false;
    }
    if (way === 'spurious') world.abort(thread, 'spurious', NOBODY, () => 'for no reason');
    else if (attempt.status === 'waiting') return attempt.wake();
    else if (attempt.status === 'rollingBack') attempt.rollBack();
    else if (attempt.status === 'blaming') attempt.blame(way === 'other');
    else return core.step(way === 'other') !== 'blocked';
    return true;
  }

  /** Maps states that behave alike to one. */
  normalise(): void {
    this.system.normalise?.();
    this.observer?.normalise?.();
  }

  mayAbortSpuriously(thread: number): boolean {
    return this.system.speculation?.active(thread) === true && !this.stopped(thread);
  }

  finished(thread: number): boolean {
    return this.cores[thread].locals.next === undefined && !this.stopped(thread);
  }

  /** It has failed an assertion or an assumption. */
  stopped(thread: number): boolean {
    const { status } = this.cores[thread].attempt;
    return status === 'failed' || status === 'discarded';
  }

  discarded(thread: number): boolean {
    return this.cores[thread].attempt.status === 'discarded';
  }

  inAttempt(thread: number): boolean {
    return this.cores[thread].attempt.running;
  }

  /** It waits in `retry`. */
  retrying(thread: number): boolean {
    return this.cores[thread].attempt.status === 'waiting';
  }

  /** Whether the execution may yet turn out not to count: see `SerialUndo`. */
  get provisional(): boolean {
    return this.serialUndo.exposed && !this.failed(this.world.serial.thread);
  }

  /** The earliest instruction that the thread can be sent back to without a jump. */
  resumePoint(thread: number): number {
    const { attempt, locals } = this.cores[thread];
    return attempt.running ? Math.min(locals.pc, locals.checkpointPc) : locals.pc;
  }

  lineOf(thread: number): number {
    const { code, pc } = this.cores[thread].locals;
    return this.program.source.position(code[Math.min(pc, code.length - 1)].span.start).line;
  }

  failed(thread: number): boolean {
    return this.cores[thread].attempt.status === 'failed';
  }

  /** What a failed thread did wrong. */
  fault(thread: number): string {
    const { next } = this.cores[thread].locals;
    if (!next) return 'the thread ends inside a hardware transaction';
    if (next.op === 'assert') return next.message;
    return next.op === 'xend'
      ? 'xend outside a hardware transaction'
      : `${next.op} after an irrevocable block began`;
  }

  get final(): boolean {
    return this.cores.every((_, thread) => this.finished(thread));
  }

  /** The values of the program's observables, in a final state. */
  observe(): number[] {
    return this.program.observables.map((observable) => {
      if (observable.kind === 'array') throw new Error('a portable test lists the cells of an array');
      if (observable.kind === 'cell')
        return this.peek(this.world.cells.of(observable.object, observable.index));
      const { locals } = this.cores[observable.thread];
      locals.load();
      return Number(convert(locals.registers[observable.register], observable.type));
    });
  }

  describe(): TmPart[] {
    const { cells } = this.world;
    const memory = Array.from({ length: cells.lock }, (_, cell) => ({
      name: cells.name(cell),
      value: String(this.peek(cell)),
    }));
    return [...memory, ...(this.system.describe?.() ?? [])];
  }
}
