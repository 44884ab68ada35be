import type { Annotation } from '../program/annotation.js';
import type { Access, Instruction } from '../program/instruction.js';
import type { Observable, Program } from '../program/program.js';
import { convert, type Value } from '../program/value.js';
import { LIMITS } from '../source/limits.js';
import { Cells, readCell, writeCell, type Cell } from './cells.js';
import { RaceDetector, type RaceRules } from './race-detector.js';
import { Abandoned, MOST_SLOTS, StateLayout } from './state-layout.js';
import { NOTHING, ThreadAutomaton, type LocalState, type Move } from './thread-automaton.js';

/** How a step changed memory: not at all, only by taking or giving back a lock, or otherwise. */
export const [NO_EFFECT, LOCK_EFFECT, MEMORY_EFFECT] = [0, 1, 2];

/** One step of one thread. */
export interface Step {
  readonly thread: number;
  /** `other` takes the second way at a choice. `spurious` fails a store that could succeed. */
  readonly way: 'usual' | 'other' | 'spurious';
  readonly effect: number;
  /** The least and the greatest `pc` on the way. */
  readonly low: number;
  readonly high: number;
}

/** An access or a fence that a step has made. */
export interface Performed {
  readonly thread: number;
  readonly action: Instruction;
  readonly cell?: Cell;
  readonly read?: Value;
  readonly written?: Value;
}

export interface InterleaverOptions {
  /** Where given, states keep happens-before, and steps report races. */
  readonly races?: RaceRules;
  /** Regular accesses join the step before them. That loses nothing up to the first race. */
  readonly mergesRegular: boolean;
}

/** Runs a program under SC, one step at a time, on a state that the caller saves and restores. */
export class Interleaver {
  readonly layout = new StateLayout();
  /** Its first slots are the threads' local states. */
  readonly state = new Int32Array(MOST_SLOTS);
  readonly threads: readonly ThreadAutomaton[];
  readonly cells: Cells;
  readonly detector: RaceDetector | undefined;
  /** Is told of each access and fence. */
  observer: ((performed: Performed) => void) | undefined;
  /** Of the last step. */
  effect = NO_EFFECT;
  low = 0;
  high = 0;
  /** The last step could also have gone this way. */
  alternative: Step['way'] | undefined;
  /** How many actions all steps have taken. */
  actions = 0;
  /** For each thread that needs it, a slot for one more than the slot of the cell that it has reserved. */
  private readonly reservations = new Map<number, number>();
  /** For each thread that needs it, a slot for the count with which it may leave its barrier. */
  private readonly departures: number[] = [];

  constructor(
    readonly program: Program,
    private readonly options: InterleaverOptions,
  ) {
    this.threads = program.threads.map((_, thread) => {
      this.layout.newSlot();
      return new ThreadAutomaton(program, thread, this.layout);
    });
    this.cells = new Cells(program, this.layout);
    this.detector = options.races && new RaceDetector(program, this.layout, options.races, this.state);
  }

  local(thread: number): LocalState {
    return this.threads[thread].states[this.state[thread]];
  }

  readonly isRunning = (thread: number): boolean => this.local(thread).status === 'running';

  hasFailed(): boolean {
    return this.threads.some((_, thread) => this.local(thread).status === 'failed');
  }

  hasFinished(): boolean {
    return this.threads.every((_, thread) => this.local(thread).status === 'finished');
  }

  /** In a state where every thread has finished. */
  finalValue(observable: Observable): Value {
    if (observable.kind === 'array') return 0;
    const value =
      observable.kind === 'cell'
        ? this.cells.valueIn(this.state, observable.object, observable.index)
        : this.threads[observable.thread].registersIn(this.local(observable.thread))[observable.register];
    return convert(value, observable.type);
  }

  /** The thread takes its next action, and then those that no other thread could tell from it. */
  step(thread: number, way: Step['way']): void {
    const automaton = this.threads[thread];
    const limit = automaton.work + this.actions + LIMITS.steps;
    let local = this.local(thread);
    let seen: Set<LocalState> | undefined;
    this.effect = NO_EFFECT;
    this.low = this.high = local.pc;
    this.alternative = undefined;
    if (this.detector) this.detector.found.length = 0;
    for (;;) {
      const { next, low, high } = this.perform(thread, local, way === 'usual');
      this.state[thread] = next.id;
      this.low = Math.min(this.low, low);
      this.high = Math.max(this.high, high);
      if (!this.isInvisible(next)) break;
      // A loop with no visible action must let the other threads run.
      if (low < local.pc || next.pc <= local.pc) {
        if ((seen ??= new Set([local])).has(next)) break;
        seen.add(next);
      }
      if (automaton.work + ++this.actions > limit)
        throw new Abandoned(`thread ${thread} ran over ${LIMITS.steps} instructions on its own`);
      local = next;
    }
    this.detector?.forget(this.isRunning);
  }

  private isInvisible({ action, address }: LocalState): boolean {
    if (!action) return false;
    if (action.op !== 'load' && action.op !== 'store')
      return !('address' in action) && action.op !== 'choose';
    if (!this.options.mergesRegular || (action.op === 'load' && action.reserve)) return false;
    return !this.detector!.isAtomic(action.annotation, this.cells.at(address, action.size));
  }

  private perform(thread: number, local: LocalState, usual: boolean): Move {
    const action = local.action!;
    if (
      action.op === 'load' ||
      action.op === 'store' ||
      action.op === 'update' ||
      action.op === 'storeConditional'
    ) {
      const cell = this.cells.at(local.address, action.size);
      const isBarrier = this.program.objects[cell.object].kind === 'barrier';
      return isBarrier
        ? this.atBarrier(thread, local, cell)
        : this.access(thread, local, action, cell, usual);
    }
    if (action.op === 'choose') this.alternative = 'other';
    else if (action.op === 'clearReservation') this.reserve(thread, undefined);
    else if (action.op === 'fence') {
      this.detector?.fence(thread, action.annotation);
      this.observer?.({ thread, action });
    } else if (action.op !== 'jump' && action.op !== 'branch')
      throw new Abandoned(`it cannot run '${action.op}'`);
    return this.threads[thread].move(local, 0, usual);
  }

  private access(
    thread: number,
    local: LocalState,
    action: Extract<Instruction, Access>,
    cell: Cell,
    usual: boolean,
  ): Move {
    const { state, layout } = this;
    const old = readCell(state, cell);
    const reads = action.op === 'load' || action.op === 'update';
    let succeeds = true;
    if (action.op === 'storeConditional') {
      succeeds = usual && this.hasReserved(thread, cell);
      this.reserve(thread, undefined);
    } else if (action.op === 'update') succeeds = usual;
    else if (action.op === 'load' && action.reserve) this.reserve(thread, cell);
    const move = this.threads[thread].move(local, reads ? old : 0, succeeds);
    const writes = move.written !== NOTHING;
    let read: Annotation | undefined;
    let write: Annotation | undefined;
    if (action.op === 'load') read = action.annotation;
    else if (action.op !== 'update') write = writes ? action.annotation : undefined;
    else if (writes) [read, write] = [action.read, action.write];
    else read = action.conditional!.failure;
    if (!read && !write) return move;
    if (writes) {
      if (action.op === 'storeConditional' || (action.op === 'update' && action.conditional?.weak))
        this.alternative = 'spurious';
      if (move.written !== old)
        this.effect = Math.max(this.effect, action.holds ? LOCK_EFFECT : MEMORY_EFFECT);
      writeCell(state, cell, move.written);
      if (this.reservations.size > 0) this.breakReservations(thread, cell);
    }
    this.detector?.access(thread, action, cell, read, write, action.op !== 'store');
    this.observer?.({
      thread,
      action,
      cell,
      read: reads ? layout.valueOf(old) : undefined,
      written: writes ? layout.valueOf(move.written) : undefined,
    });
    return move;
  }

  /**
   * A barrier's code counts arrivals for ever. Here each round counts from 0 and every arrival is told
   * that it is the first, so states repeat and do not record the order of arrival. The last arrival
   * gives each waiting thread the full count to read.
   */
  private atBarrier(thread: number, local: LocalState, cell: Cell): Move {
    const { state, layout, departures } = this;
    const automaton = this.threads[thread];
    const slot = (departures[thread] ??= layout.newSlot());
    const action = local.action!;
    const move = automaton.move(local, state[slot], true);
    if (action.op === 'load') {
      this.observer?.({ thread, action, cell, read: layout.valueOf(state[slot]) });
      state[slot] = 0;
      return move;
    }
    const arrived = layout.valueOf(readCell(state, cell)) as number;
    const count = layout.numberOf(arrived + 1);
    const isLast = automaton.move(move.next, count, true).next.pc !== move.next.pc;
    this.observer?.({ thread, action, cell, read: arrived, written: arrived + 1 });
    this.effect = MEMORY_EFFECT;
    writeCell(state, cell, isLast ? 0 : count);
    if (!isLast) return move;
    state[thread] = move.next.id;
    const leaving = this.threads.flatMap((_, other) => {
      const { action: next, address } = this.local(other);
      const waits =
        next?.op === 'load' && state[departures[other]] === 0 && this.cells.at(address, next.size) === cell;
      return waits ? other : [];
    });
    for (const other of leaving) state[departures[other]] = count;
    this.detector?.meet(leaving);
    return move;
  }

  private hasReserved(thread: number, { slot }: Cell): boolean {
    const own = this.reservations.get(thread);
    return own !== undefined && this.state[own] === slot + 1;
  }

  private reserve(thread: number, cell: Cell | undefined): void {
    if (!this.reservations.has(thread)) this.reservations.set(thread, this.layout.newSlot());
    this.state[this.reservations.get(thread)!] = cell ? cell.slot + 1 : 0;
  }

  private breakReservations(writer: number, cell: Cell): void {
    for (const [thread, slot] of this.reservations) {
      if (!this.hasReserved(thread, cell)) continue;
      // The release sequence would have to skip the thread's own write, and the detector keeps only the last.
      if (thread === writer) throw new Abandoned('a thread writes to a location that it has reserved');
      this.state[slot] = 0;
    }
  }
}
