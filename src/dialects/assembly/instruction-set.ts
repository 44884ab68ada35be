import type { Architecture } from '../../program/program.js';
import type { WordBits } from '../litmus/declared-type.js';
import type { AssemblyThread } from './assembly-thread.js';
import type { Bits } from './integers.js';

/** One way to name a register, or a part of one. */
export interface RegisterName {
  /** The whole register, as final states show it. */
  readonly name: string;
  /** Names of one register have one index. States list registers by it. */
  readonly index: number;
  readonly bits: Bits;
  /** It reads as 0, and drops what is written to it. */
  readonly zero?: boolean;
  /** The lowest bit of the part, where that is not 0. */
  readonly shift?: number;
}

/** Takes an instruction's operands from the thread, and emits its meaning. */
export type Definition = (thread: AssemblyThread) => void;

/** A pattern on an instruction's lower-case text, and the feature that it belongs to, with its verb. */
export type Unmodelled = readonly [RegExp, string];

/** All that the frame needs of an architecture. Keys are lower-case. */
export interface InstructionSet {
  readonly architecture: Architecture;
  readonly word: WordBits;
  readonly registers: ReadonlyMap<string, RegisterName>;
  readonly definitions: ReadonlyMap<string, Definition>;
  /** For mnemonics that are a listed one with a prefix or a suffix. */
  readonly derive?: (mnemonic: string) => Definition | undefined;
  /** The flag that most branches test. It is always computed; the others only in threads that read them. */
  readonly usualFlag?: string;
  /** Consulted once an instruction or a register has failed, to give the true cause. */
  readonly unmodelled: readonly Unmodelled[];
}

/** Collects definitions. */
export class Definitions extends Map<string, Definition> {
  /** `mnemonics` are synonyms, separated by blanks. */
  add(mnemonics: string, definition: Definition): void {
    for (const mnemonic of mnemonics.split(' ')) this.set(mnemonic, definition);
  }

  /** Defines each key of `table` from its value. */
  addEach<T>(table: Record<string, T>, define: (thread: AssemblyThread, entry: T) => void): void {
    for (const [mnemonics, entry] of Object.entries(table)) this.add(mnemonics, (t) => define(t, entry));
  }
}

/** For instructions with no effect on registers or memory, such as hints and prefetches. */
export const NO_EFFECT: Definition = (thread) => thread.operands.skipAll();
