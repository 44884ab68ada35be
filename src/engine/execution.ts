import type { Axiom } from '../cat/axiom.js';
import type { Event } from './graph/event.js';
import type { FinalValues } from './graph/final-values.js';
import type { Graph } from './graph/graph.js';
import type { TermEvaluator } from './relations/term-evaluator.js';
import type { Assertion, ThreadState } from './threads/thread-state.js';

/** An execution that the model allows. It is a view of the search, valid only until the visitor returns. */
export interface Execution {
  /**
   * `failed`: an assertion is false. `cut`: a thread met a bound. `deadlock`: every unfinished
   * thread waits on the last write, waits to join another, or has stopped at a false assumption.
   */
  readonly ending: 'complete' | 'failed' | 'cut' | 'deadlock';
  readonly failure: { readonly thread: number; readonly assertion: Assertion } | undefined;
  readonly graph: Graph;
  readonly threads: readonly ThreadState[];
  readonly finalValues: FinalValues;
  readonly relations: TermEvaluator;
  /** The flags that it raises, and the `undefined_unless` checks that it fails. */
  readonly remarks: readonly Axiom[];
  /** Two events that the model's check for races has found, where the search knows them. */
  readonly race?: readonly [Event, Event];
  /**
   * Reads whose values come out of thin air, and could be anything. They hold an example. The same
   * graph may be visited with further examples, for which `repeated` is true.
   */
  readonly unconstrained: readonly Event[];
  readonly repeated: boolean;
}

/** Returns true to stop the search. */
export type Visitor = (execution: Execution) => boolean | void;
