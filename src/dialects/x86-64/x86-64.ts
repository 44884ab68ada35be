import type { InstructionSet } from '../assembly/instruction-set.js';
import { x86Registers } from '../x86/registers.js';
import { x86Instructions } from '../x86/x86-instructions.js';

/** 64-bit x86, with operands in AT&T's order. */
export function x86_64(): InstructionSet {
  return { architecture: 'X86_64', word: 64, registers: x86Registers(64), ...x86Instructions() };
}
