import type { InstructionSet } from '../assembly/instruction-set.js';
import { x86Registers } from './registers.js';
import { x86Instructions } from './x86-instructions.js';

/** 32-bit x86, with operands in Intel's order. */
export function x86(): InstructionSet {
  return { architecture: 'X86', word: 32, registers: x86Registers(32), ...x86Instructions() };
}
