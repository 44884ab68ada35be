import { liveRegisters } from '../../program/control-flow.js';
import { evaluate, type Expression, type Register } from '../../program/expression.js';
import type { Instruction } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';
import type { Value } from '../../program/value.js';
import type { SlotArray, Slots } from './slots.js';

/** Backward jumps in one step. A longer loop on locals takes several, so an endless one is a cycle of states. */
const JUMPS_PER_STEP = 64;

/** Slots below this hold the index of a value that is no plain 32-bit integer. */
const BOXED_BELOW = -(2 ** 31) + 2 ** 24;

/** A thread's place and registers. Only live registers are kept, so dead ones never tell states apart. */
export class Locals {
  readonly code: readonly Instruction[];
  /** Scratch: valid from `load` to the end of the step. */
  readonly registers: Value[];
  private readonly live: readonly (readonly Register[])[];
  /** The place, then the registers that are live there. */
  private readonly current: SlotArray;
  private readonly checkpoint: SlotArray;
  private readonly boxes: Value[] = [];
  private readonly boxOf = new Map<string, number>();

  constructor(program: Program, thread: number, slots: Slots) {
    this.code = program.threads[thread].code;
    this.registers = [...program.threads[thread].registers];
    this.live = liveRegisters(program, thread).map((set) => [...set]);
    const room = 1 + this.live.reduce((most, { length }) => Math.max(most, length), 0);
    this.current = slots.array(room);
    this.checkpoint = slots.array(this.code.some(({ op }) => op === 'begin' || op === 'xbegin') ? room : 1);
  }

  get pc(): number {
    return this.current.get();
  }

  get checkpointPc(): number {
    return this.checkpoint.get();
  }

  /** Undefined at the end. */
  get next(): Instruction | undefined {
    return this.code[this.pc];
  }

  load(): void {
    const live = this.live[this.pc];
    for (let index = 0; index < live.length; index++) {
      const slot = this.current.get(index + 1);
      this.registers[live[index]] = slot < BOXED_BELOW ? this.boxes[BOXED_BELOW - 1 - slot] : slot;
    }
  }

  isLive(register: Register, pc: number): boolean {
    return this.live[pc].includes(register);
  }

  evaluate(expression: Expression): Value {
    return evaluate(expression, this.registers);
  }

  /** Runs on from `pc` up to the next instruction that others can notice. False if a check fails first. */
  runFrom(pc: number): boolean {
    let passed = true;
    for (let jumps = 0; passed && pc < this.code.length && jumps < JUMPS_PER_STEP;) {
      const next = this.runLocally(this.code[pc], pc);
      if (next === undefined) break;
      if (next === 'failed') passed = false;
      else {
        if (next <= pc) jumps++;
        pc = next;
      }
    }
    const live = this.live[pc];
    this.current.set(0, pc);
    for (let index = 0; index < live.length; index++) {
      this.current.set(index + 1, this.pack(this.registers[live[index]]));
    }
    this.current.clear(live.length + 1);
    return passed;
  }

  save(): void {
    for (let index = 0; index < this.current.length; index++)
      this.checkpoint.set(index, this.current.get(index));
  }

  restore(): void {
    for (let index = 0; index < this.current.length; index++)
      this.current.set(index, this.checkpoint.get(index));
    this.forget();
  }

  forget(): void {
    this.checkpoint.clear();
  }

  /** Gives the next instruction's index, or undefined if this one needs a step of its own. */
  private runLocally(instruction: Instruction, pc: number): number | 'failed' | undefined {
    switch (instruction.op) {
      case 'assign':
        this.registers[instruction.register] = this.evaluate(instruction.value);
        return pc + 1;
      case 'jump':
        return instruction.target;
      case 'branch':
        return this.evaluate(instruction.condition) === 0 ? pc + 1 : instruction.target;
      case 'assert':
      case 'assume':
        return this.evaluate(instruction.condition) === 0 ? 'failed' : pc + 1;
      // Memory is sequentially consistent, so these order nothing.
      case 'fence':
      case 'saveControl':
      case 'restoreControl':
        return pc + 1;
      default:
        return undefined;
    }
  }

  private pack(value: Value): number {
    if (typeof value === 'number' && (value | 0) === value && value >= BOXED_BELOW) return value;
    const key = typeof value === 'object' ? JSON.stringify(value) : String(value);
    let box = this.boxOf.get(key);
    if (box === undefined) this.boxOf.set(key, (box = this.boxes.push(value) - 1));
    return BOXED_BELOW - 1 - box;
  }
}
