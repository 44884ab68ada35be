import type { Annotation } from './annotation.js';
import { registersOf, type Expression, type Register } from './expression.js';
import type { Instruction } from './instruction.js';
import type { Program, Thread } from './program.js';

export function successorsOf(code: readonly Instruction[], index: number): number[] {
  const instruction = code[index];
  if (instruction.op === 'jump') return [instruction.target];
  if (instruction.op === 'return' || instruction.op === 'exit') return [];
  return instruction.op === 'branch' ? [index + 1, instruction.target] : [index + 1];
}

export function expressionsOf(instruction: Instruction): Expression[] {
  switch (instruction.op) {
    case 'assign':
      return [instruction.value];
    case 'load':
      return [instruction.address];
    case 'mark':
      return instruction.value ? [instruction.address, instruction.value] : [instruction.address];
    case 'store':
    case 'update': {
      const { address, value, upperValue } = instruction;
      const expressions = upperValue ? [address, value, upperValue] : [address, value];
      if (instruction.op === 'update' && instruction.conditional)
        expressions.push(instruction.conditional.when);
      return expressions;
    }
    case 'storeConditional': {
      const { address, value, second } = instruction;
      return second ? [address, value, second.address, second.value] : [address, value];
    }
    case 'branch':
    case 'assume':
    case 'assert':
      return [instruction.condition];
    case 'xabort':
      return instruction.code ? [instruction.code] : [];
    case 'call':
      return [instruction.callee, ...instruction.operands];
    case 'return':
      return [...instruction.operands];
    case 'allocate':
      return [instruction.size];
    case 'free':
    case 'sizeOf':
      return [instruction.address];
    case 'copy':
      return [instruction.to, instruction.from, instruction.size];
    case 'fill':
      return [instruction.to, instruction.byte, instruction.size];
    case 'spawn':
      return [instruction.callee, instruction.argument];
    case 'join':
      return [instruction.thread];
    case 'exit':
      return [instruction.value];
    default:
      return [];
  }
}

/** Of the events that the instruction can make. */
export function annotationsOf(instruction: Instruction): Annotation[] {
  if (instruction.op !== 'update') return 'annotation' in instruction ? [instruction.annotation] : [];
  const { read, write, fused, conditional } = instruction;
  return [read, write, fused, conditional?.failure].filter((annotation) => annotation !== undefined);
}

export function registersWritten(instruction: Instruction): Register[] {
  if (instruction.op === 'call') return [...instruction.results];
  if (instruction.op === 'xbegin') return [instruction.register, instruction.status];
  if (instruction.op === 'storeConditional') return [instruction.succeeded];
  if (instruction.op === 'update' || instruction.op === 'load') {
    const { register, upperRegister } = instruction;
    const registers = upperRegister === undefined ? [register] : [register, upperRegister];
    if (instruction.op === 'update' && instruction.conditional)
      registers.push(instruction.conditional.succeeded);
    return registers;
  }
  return 'register' in instruction && instruction.register !== undefined ? [instruction.register] : [];
}

export function registersRead(instruction: Instruction): Register[] {
  const read = expressionsOf(instruction).flatMap(registersOf);
  if (instruction.op !== 'update') return read;
  // In `value` and `when`, the update's own register is what it has just read.
  const { address, register, upperRegister } = instruction;
  return [...registersOf(address), ...read.filter((r) => r !== register && r !== upperRegister)];
}

/**
 * For each instruction, and for the end, the registers whose values may still be used.
 * One that only feeds unused ones, as a count of tries does, is not among them.
 * An abort's jump back to the start of a transaction is not followed: a checkpoint covers that.
 */
export function liveRegisters(program: Program, thread: number): Set<Register>[] {
  const atEnd = program.observables.flatMap((o) =>
    o.kind === 'register' && o.thread === thread ? o.register : [],
  );
  return liveIn(program.threads[thread].code, atEnd);
}

/** The same for any code, given the registers that are used after its end. */
export function liveIn(code: readonly Instruction[], atEnd: readonly Register[]): Set<Register>[] {
  const live = code.map((instruction, index) => {
    const idle =
      instruction.op === 'assign' || (instruction.op === 'branch' && instruction.target === index + 1);
    return new Set(idle ? [] : registersRead(instruction));
  });
  live.push(new Set(atEnd));
  for (let changed = true; changed;) {
    changed = false;
    for (let index = code.length - 1; index >= 0; index--) {
      const before = live[index].size;
      const written = registersWritten(code[index]);
      for (const next of successorsOf(code, index)) {
        for (const register of live[next]) if (!written.includes(register)) live[index].add(register);
      }
      if (code[index].op === 'assign' && live[index + 1].has(written[0]))
        for (const register of registersRead(code[index])) live[index].add(register);
      changed ||= live[index].size > before;
    }
  }
  return live;
}

/** The instructions that may run from `start` on. */
export function reachableFrom(code: readonly Instruction[], start: number): Instruction[] {
  const reached = new Set([start]);
  for (const at of reached)
    if (at < code.length) for (const next of successorsOf(code, at)) reached.add(next);
  return code.filter((_, at) => reached.has(at));
}

/** All code of the program: that of its threads, then that of its procedures. */
export function bodiesOf({ threads, procedures = [] }: Program): Thread[] {
  return [...threads, ...procedures];
}
