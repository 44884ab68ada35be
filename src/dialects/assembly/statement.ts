import type { Span } from '../../source/source.js';
import type { Operand } from './operand.js';

/** An instruction as written. Offsets are into `text`. */
export interface Statement {
  readonly text: string;
  readonly mnemonic: string;
  readonly operands: readonly Operand[];
}

/** A statement in its place in a test. */
export interface Step<S extends Statement = Statement> {
  readonly statement: S;
  readonly span: Span;
  readonly labelled: boolean;
}

/** One thread's code. A label stands for the index of the step after it. */
export interface Column<S extends Statement = Statement> {
  readonly steps: Step<S>[];
  readonly labels: Map<string, number>;
  /** A number may label several places, which `1b` and `1f` tell apart. */
  readonly numbered: { readonly label: number; readonly index: number }[];
  /** The sets that the test puts all of the thread's events in, such as its scopes. */
  sets?: readonly string[];
}
