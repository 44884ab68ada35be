import { expressionsOf, registersWritten } from '../../../program/control-flow.js';
import type { Expression, Register } from '../../../program/expression.js';
import type { Instruction } from '../../../program/instruction.js';
import { forEachRegister } from './algebra.js';
import type { FlowGraph } from './graph.js';

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** Changes an instruction's expressions in place. A graph shares no instruction with another. */
export function changeOperands(instruction: Instruction, change: (value: Expression) => Expression): void {
  const it: Mutable<Instruction> = instruction;
  if ('address' in it) it.address = change(it.address);
  if ('upperValue' in it && it.upperValue) it.upperValue = change(it.upperValue);
  switch (it.op) {
    case 'update':
      if (it.conditional) it.conditional = { ...it.conditional, when: change(it.conditional.when) };
      it.value = change(it.value);
      return;
    case 'assign':
    case 'store':
    case 'exit':
      it.value = change(it.value);
      return;
    case 'assume':
    case 'assert':
      it.condition = change(it.condition);
      return;
    case 'call':
      it.callee = change(it.callee);
      it.operands = it.operands.map(change);
      return;
    case 'return':
      it.operands = it.operands.map(change);
      return;
    case 'allocate':
      it.size = change(it.size);
      return;
    case 'copy':
      [it.to, it.from, it.size] = [it.to, it.from, it.size].map(change);
      return;
    case 'fill':
      [it.to, it.byte, it.size] = [it.to, it.byte, it.size].map(change);
      return;
    case 'spawn':
      [it.callee, it.argument] = [it.callee, it.argument].map(change);
      return;
    case 'join':
      it.thread = change(it.thread);
  }
}

/** The same for the registers that it writes. */
export function changeResults(instruction: Instruction, change: (register: Register) => Register): void {
  const it: Mutable<Instruction> = instruction;
  if (it.op === 'call') it.results = it.results.map(change);
  else if ('register' in it && it.register !== undefined) it.register = change(it.register);
  if ('upperRegister' in it && it.upperRegister !== undefined) it.upperRegister = change(it.upperRegister);
  if (it.op === 'update' && it.conditional)
    it.conditional = { ...it.conditional, succeeded: change(it.conditional.succeeded) };
}

export function forEachRead(instruction: Instruction, visit: (register: Register) => void): void {
  for (const value of expressionsOf(instruction)) forEachRegister(value, visit);
}

/** How many places write and read each register. */
export function countUses({ blocks, registers, parameters }: FlowGraph): {
  writes: Int32Array;
  reads: Int32Array;
} {
  const [writes, reads] = [new Int32Array(registers).fill(1, 0, parameters), new Int32Array(registers)];
  const read = (register: Register): number => reads[register]++;
  for (const { code, condition } of blocks) {
    for (const instruction of code) {
      forEachRead(instruction, read);
      for (const register of registersWritten(instruction)) writes[register]++;
    }
    if (condition) forEachRegister(condition, read);
  }
  return { writes, reads };
}
