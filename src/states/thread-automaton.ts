import { liveRegisters } from '../program/control-flow.js';
import { evaluate, type Expression, type Register } from '../program/expression.js';
import type { Instruction } from '../program/instruction.js';
import type { Program } from '../program/program.js';
import { MEANINGLESS, type Value } from '../program/value.js';
import { Abandoned, type StateLayout } from './state-layout.js';

/** What a thread holds between two of its actions. Equal ones are the same object. */
export interface LocalState {
  /** The first of each thread is 0. */
  readonly id: number;
  readonly pc: number;
  /** A thread is `stopped` by a false assumption, and has `failed` at a false assertion. */
  readonly status: 'running' | 'finished' | 'failed' | 'stopped';
  /** What it does next: an access, a fence or a choice. A jump only interrupts a long computation. */
  readonly action: Instruction | undefined;
  readonly address: Value;
  /** Of the registers that are live at `pc`. */
  readonly values: readonly Value[];
  readonly moves: Map<number, Move>;
}

/** An action and the computation that follows it, up to the next. */
export interface Move {
  readonly next: LocalState;
  /** The number of the value that it writes, or `NOTHING`. */
  readonly written: number;
  /** The least and the greatest `pc` on the way. */
  readonly low: number;
  readonly high: number;
}

export const NOTHING = -1;

/** Backward jumps after which a computation is interrupted, so that an endless one shows as a cycle. */
const LONGEST_COMPUTATION = 1024;

const BYTES_A_LOCAL_STATE = 450;
const BYTES_A_REGISTER = 14;
const BYTES_A_MOVE = 90;

/**
 * One thread as an automaton, built as the search meets its states. Each move is computed once, so a
 * step of the search is a look-up. Dead registers are left out, since they would tell equal states apart.
 */
export class ThreadAutomaton {
  readonly states: LocalState[] = [];
  /** How many instructions it has run. */
  work = 0;
  private readonly code: readonly Instruction[];
  private readonly live: readonly (readonly Register[])[];
  private readonly registers: Value[];
  private readonly known = new Map<string, LocalState>();

  constructor(
    program: Program,
    thread: number,
    private readonly layout: StateLayout,
  ) {
    const { code, registers } = program.threads[thread];
    this.code = code;
    this.live = liveRegisters(program, thread).map((set) => [...set]);
    this.registers = [...registers];
    this.compute(0, 0, NOTHING);
  }

  /**
   * `read` is the number of the value that the action reads. `succeeds` is the outcome of a choice, a
   * store-conditional or a weak update.
   */
  move(from: LocalState, read: number, succeeds: boolean): Move {
    const key = 2 * read + +succeeds;
    let move = from.moves.get(key);
    if (!move) {
      from.moves.set(key, (move = this.act(from, this.layout.valueOf(read), succeeds)));
      this.layout.bytes += BYTES_A_MOVE;
    }
    return move;
  }

  /** The thread's registers in that state, until the next call. Only the live ones have a meaning. */
  registersIn({ pc, values }: LocalState): Value[] {
    this.registers.fill(0);
    this.live[pc].forEach((register, i) => (this.registers[register] = values[i]));
    return this.registers;
  }

  /** The state in which each live register has the value that `change` gives it. */
  withRegisters(state: LocalState, change: (value: Value, register: Register) => Value): LocalState {
    const registers = this.registersIn(state);
    for (const register of this.live[state.pc]) registers[register] = change(registers[register], register);
    return this.stateAt(state.pc, state.status);
  }

  private act(from: LocalState, read: Value, succeeds: boolean): Move {
    const registers = this.registersIn(from);
    const action = from.action!;
    let written: Expression | undefined;
    let succeeded: Register | undefined;
    if (action.op === 'jump' || action.op === 'branch') return this.compute(from.pc, from.pc, NOTHING);
    if (action.op === 'load') registers[action.register] = read;
    else if (action.op === 'choose') registers[action.register] = +succeeds;
    else if (action.op === 'store') written = action.value;
    else if (action.op === 'storeConditional') {
      if (succeeds) written = action.value;
      succeeded = action.succeeded;
    } else if (action.op === 'update') {
      registers[action.register] = read;
      if (!action.conditional || (succeeds && this.holds(action.conditional.when))) written = action.value;
      succeeded = action.conditional?.succeeded;
    }
    const number = written ? this.layout.numberOf(evaluate(written, registers)) : NOTHING;
    if (succeeded !== undefined) registers[succeeded] = written ? 1 : 0;
    return this.compute(from.pc, from.pc + 1, number);
  }

  /** Runs the instructions that touch only registers, from `start` on. */
  private compute(origin: number, start: number, written: number): Move {
    const { code, registers } = this;
    let [low, high, laps] = [origin, origin, 0];
    for (let pc = start; ; this.work++) {
      low = Math.min(low, pc);
      high = Math.max(high, pc);
      const instruction = code.at(pc);
      let next = pc + 1;
      let status: LocalState['status'] | undefined;
      switch (instruction?.op) {
        case undefined:
          status = 'finished';
          break;
        case 'assign':
          registers[instruction.register] = evaluate(instruction.value, registers);
          break;
        case 'jump':
        case 'branch':
          if (instruction.target === next) break;
          if (instruction.op === 'jump' || this.holds(instruction.condition)) next = instruction.target;
          if (next <= pc && laps++ === LONGEST_COMPUTATION) status = 'running';
          break;
        case 'assert':
          if (!this.holds(instruction.condition)) status = 'failed';
          break;
        case 'assume':
          if (this.holds(instruction.condition)) break;
          if (!instruction.stops) throw new Abandoned('an execution had to be discarded');
          status = 'stopped';
          break;
        case 'saveControl':
        case 'restoreControl':
          break;
        default:
          status = 'running';
      }
      if (status) return { next: this.stateAt(pc, status), written, low, high };
      pc = next;
    }
  }

  private holds(condition: Expression): boolean {
    const value = evaluate(condition, this.registers);
    if (value === MEANINGLESS) throw new Abandoned('a test depends on the numeric value of an address');
    return value !== 0;
  }

  private stateAt(pc: number, status: LocalState['status']): LocalState {
    const values = this.live[pc].map((register) => this.registers[register]);
    const numbers = values.map((value) =>
      typeof value === 'object' ? `&${this.layout.numberOf(value)}` : value,
    );
    const key = `${pc} ${numbers.join()}`;
    let state = this.known.get(key);
    if (!state) {
      const action = status === 'running' ? this.code[pc] : undefined;
      const address = action && 'address' in action ? evaluate(action.address, this.registers) : 0;
      state = { id: this.states.length, pc, status, action, address, values, moves: new Map() };
      this.known.set(key, state);
      this.states.push(state);
      this.layout.bytes += BYTES_A_LOCAL_STATE + BYTES_A_REGISTER * values.length;
    }
    return state;
  }
}
