import type { Options } from '../options.js';
import type { Result } from '../results.js';

export interface FencesOptions extends Options {
  /** Remove every outcome that sequential consistency lacks, whatever the condition says. */
  readonly sc?: boolean;
}

/** `failure` is a compare-and-swap that fails, which has an order of its own. */
export type OrderedOperation = 'load' | 'store' | 'update' | 'failure' | 'fence';

/** One change to one thread. Text that several threads run gives one for each. */
export interface Fence {
  /** -1 in a C or C++ program, where a change is to the source and holds for every thread. */
  readonly thread: number;
  /** These three are present for such a program, whose changes are all to memory orders. */
  readonly file?: string;
  readonly sourceLine?: string;
  readonly operation?: OrderedOperation;
  /** In the test as it was given. A new fence goes before this place. */
  readonly line: number;
  readonly column: number;
  /** A fence as the dialect writes it, or `acquire`, `release` or `acq_rel` for a form of an access. */
  readonly kind: string;
  /** The fence or access that is made stronger; absent for a new fence. */
  readonly replaces?: string;
}

/** A fence of the test that is stronger than the repaired test needs. */
export interface SpareFence extends Omit<Fence, 'replaces'> {
  /** The lightest fence that will do in its place; null if none is needed. */
  readonly weaker: string | null;
}

export interface FencesResult extends Result {
  readonly sc: boolean;
  /**
   * `correct`: the test needs no change. `impossible`: no fences help. With `unknown`, any `fences`
   * were shown to be enough only as far as the search went.
   */
  readonly verdict: 'correct' | 'repaired' | 'impossible' | 'unknown';
  /** What goes wrong in the test as it is, as a phrase; for `impossible`, what still does with every fence. */
  readonly problem?: string;
  /** Sequential consistency has the problem too. */
  readonly scAllows: boolean;
  /** The test has no condition and no assertion, and `sc` is not set, so nothing can be wrong with it. */
  readonly vacuous: boolean;
  /** Where the verdict is `repaired`, as few as there can be, and of those the lightest. */
  readonly fences: readonly Fence[];
  /** These can all be dropped or weakened together. */
  readonly spare: readonly SpareFence[];
  /** The test with the fences in it. Absent if no repair was found, and for a C or C++ program. */
  readonly repaired?: string;
  /** From the test to `repaired`, as a unified diff; '' if they are the same. */
  readonly diff: string;
  /** The model's `undefined_unless` checks that the repaired test fails, such as for a data race. */
  readonly undefinedBy: readonly string[];
  /** The model's flags that the repaired test was seen to raise. `check` searches for them in full. */
  readonly flags: readonly string[];
  /** What may surprise the reader in this pairing of a test and a model, such as a model with no checks. */
  readonly notes: readonly string[];
}
