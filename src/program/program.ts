import type { Source, Span } from '../source/source.js';
import type { Expression, Register } from './expression.js';
import type { Instruction } from './instruction.js';
import type { IntegerType, Value } from './value.js';

/** A test in any dialect, after lowering. */
export interface Program {
  readonly name: string;
  /** The name of an instruction set or a language. dialects/registry.ts lists them. */
  readonly dialect: string;
  readonly source: Source;
  readonly objects: readonly MemoryObject[];
  readonly threads: readonly Thread[];
  /**
   * Present in a compiled program. Its values are all integers, its objects are all `bytes`, and it
   * makes more threads and objects as it runs. See address-space.ts.
   */
  readonly procedures?: readonly Procedure[];
  /** What final states list, in their order, and what else the condition and the filter name. */
  readonly observables: readonly Observable[];
  /** Absent where the test has none. */
  readonly condition?: Condition;
  /** Over `observables`, like a condition. Executions that fail it do not count. */
  readonly filter?: Expression;
  /** Present where a litmus test may access a variable in parts. Its bytes are then little-endian. */
  readonly mixedSizes?: MixedSizes;
  /** Its code makes events for registers and branches. See `Intrinsic`. */
  readonly hasRegisterEvents?: boolean;
}

/** Where architectures with mixed-size accesses differ. */
export interface MixedSizes {
  /** A plain misaligned access is one access for each byte. Otherwise it stays one access. */
  readonly splitsMisaligned?: boolean;
  /** A store-conditional may succeed anywhere in the reserved variable, and not only at the same address. */
  readonly reservesVariable?: boolean;
  /** herd7 runs no such test, so in one a register with no type shows all its bits, and not an `int`. */
  readonly showsWholeRegisters?: boolean;
}

/** A variable or an array. Each cell is one location, unless it is accessed in parts. */
export interface MemoryObject {
  readonly name: string;
  /** A `label` is a code address, and has no cells. */
  readonly kind: 'variable' | 'array' | 'mutex' | 'rwlock' | 'barrier' | 'condvar' | 'label' | 'bytes';
  /** Bytes from one cell to the next. */
  readonly cellSize: number;
  /** One value for each cell. */
  readonly initial: readonly Value[];
  /** How many threads meet at a barrier. */
  readonly parties?: number;
  /** It is one 128-bit integer, whose two cells are its low and its high half. */
  readonly wide?: boolean;
  /** The length of an object of kind `bytes`, which has no cells of its own. */
  readonly size?: number;
  /** Its first bytes at the start. The others are 0. */
  readonly contents?: ArrayLike<number>;
  /** A write to it is an error. */
  readonly constant?: boolean;
  /** Each thread has a copy. */
  readonly threadLocal?: boolean;
  /** Where it is declared or first named. */
  readonly span: Span;
}

export interface Thread {
  readonly code: readonly Instruction[];
  /** The initial value of each register. */
  readonly registers: readonly Value[];
  /** In assembly, the machine's registers and flags. The others hold values within one instruction. */
  readonly registerNames?: ReadonlyMap<Register, string>;
}

export interface Procedure extends Thread {
  readonly name: string;
}

/** `name` is as a state shows it: `0:r1`, `x` or `a[1]`. The final value is converted to `type`. */
export type Observable = { readonly name: string; readonly listed: boolean; readonly type: IntegerType } & (
  | { readonly kind: 'register'; readonly thread: number; readonly register: Register }
  | { readonly kind: 'cell'; readonly object: number; readonly index: number }
  /** A whole array or `wide` variable, shown as one value. Conditions name its cells instead. */
  | { readonly kind: 'array'; readonly object: number }
);

export type Quantifier = 'exists' | '~exists' | 'forall';

export interface Condition {
  readonly quantifier: Quantifier;
  /** Register `i` stands for `observables[i]`. */
  readonly proposition: Expression;
  /** The proposition for people to read, without outer brackets; for herd7's dialects, as herd7 prints it. */
  readonly text: string;
  readonly span: Span;
}
