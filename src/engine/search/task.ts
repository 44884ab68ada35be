import type { Expression } from '../../program/expression.js';
import type { Program } from '../../program/program.js';
import type { InputError } from '../../source/input-error.js';
import type { FittedModel } from '../consistency/compiled-model.js';
import type { SpinRules } from '../consistency/spin-rules.js';
import type { Visitor } from '../execution.js';
import type { Learned } from './learned.js';
import type { Part } from './partition.js';
import type { Limits, Progress } from './progress.js';

export interface SearchOptions extends Limits {
  /** Without it, a loop is cut only when it stops making progress. */
  readonly unroll?: number;
  /** Only executions whose final state satisfies it, or that have no final state, are wanted. */
  readonly goal?: Expression;
  /** The caller looks for races, so spins that may hold one are kept. */
  readonly keepSpins?: boolean;
  /**
   * Only whether some execution has a race, a failure, a deadlock or a given final state matters, and not
   * how many do. An execution may then stand for others that differ from it in nothing of that.
   */
  readonly verdictOnly?: boolean;
  /** Which to leave out of the executions that do what has no meaning, which are otherwise errors in the test. */
  readonly skipFaults?: (fault: { readonly error: () => InputError }) => boolean;
  readonly part?: Part;
}

/** All that one search needs. */
export interface Task {
  readonly program: Program;
  readonly model: FittedModel;
  readonly options: SearchOptions;
  readonly spins: SpinRules;
  readonly learned: Learned;
  readonly progress: Progress;
  /** The search ends at the first execution that is cut, since another bound will be tried. */
  readonly stopsAtCut: boolean;
  readonly visit: Visitor;
}

/** Why executions were left out. */
export class Omissions {
  readonly causes = new Set<string>();
  /** Those that a larger `unroll` would help with. */
  readonly loops = new Set<string>();
  anyCut = false;

  noteCut({ cause, atUnroll }: { readonly cause: string; readonly atUnroll: boolean }): void {
    this.causes.add(cause);
    if (atUnroll) this.loops.add(cause);
    this.anyCut = true;
  }
}
