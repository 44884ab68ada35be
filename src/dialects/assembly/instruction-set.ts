import type { AssemblyThread } from './assembly-thread.js';
import type { RegisterName } from './register-file.js';
import type { Unmodelled } from './unmodelled.js';

/** Takes an instruction's operands from the thread, and emits its meaning. */
export type Definition = (thread: AssemblyThread) => void;

/** An architecture's registers and instructions. Keys are lower-case. */
export interface InstructionSet {
  readonly registers: ReadonlyMap<string, RegisterName>;
  readonly definitions?: ReadonlyMap<string, Definition>;
  /** For mnemonics that are a listed one with a prefix or a suffix. */
  readonly derive?: (mnemonic: string) => Definition | undefined;
  /** For a syntax that is not a mnemonic and a list of operands. It replaces `definitions`. Throws `PieceError`. */
  readonly parse?: (text: string) => Definition;
  readonly trailer?: Trailer;
  /** The flag that most branches test. It is always computed; the others only in threads that read them. */
  readonly usualFlag?: string;
  /** Consulted once an instruction or a register has failed, to give the true cause. */
  readonly unmodelled: readonly Unmodelled[];
  /** Blanks out each `;` or `|` that is part of an instruction, so that it ends no row or cell. */
  readonly hideSeparators?: (table: string) => string;
}

/** What an architecture's tests may have between the threads and the condition. */
export interface Trailer {
  /** A sticky pattern. */
  readonly begins: RegExp;
  /** Gives how much of the text it takes, and each thread's `Column.sets`. Throws `PieceError`. */
  readonly read: (text: string, threads: number) => { length: number; sets: readonly string[][] };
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
