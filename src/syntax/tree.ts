import type { Span } from '../source/source.js';

/**
 * A node of a parse tree. `rule` is the Ohm rule with its case (`Sum_plus`), `_iter` for a
 * repetition or option, or `_terminal`. A lexical rule whose name ends in `Token` is a leaf.
 */
export interface Tree extends Span {
  readonly rule: string;
  readonly text: string;
  readonly children: readonly Tree[];
}
