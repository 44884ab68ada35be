import type { Place, X86Instruction } from './x86-operands.js';

/** An instruction that takes a size suffix. */
export interface Sized {
  /** How many operands it takes: the least and the most. */
  readonly operands: readonly [number, number];
  readonly lower: (x: X86Instruction, first: Place, second: Place) => void;
  readonly lockable?: boolean;
}

export type Add = (mnemonics: string, entry: Sized) => void;

export const unary = (lower: Sized['lower'], lockable = false): Sized => ({
  operands: [1, 1],
  lower,
  lockable,
});
export const binary = (lower: Sized['lower'], lockable = false): Sized => ({
  operands: [2, 2],
  lower,
  lockable,
});
