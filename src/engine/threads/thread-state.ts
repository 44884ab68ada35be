import type { Annotation } from '../../program/annotation.js';
import type { Value } from '../../program/value.js';
import type { InputError } from '../../source/input-error.js';
import type { Span } from '../../source/source.js';
import type { Datum } from './datum.js';
import { NO_DEPENDENCIES, type Dependencies, type Located } from '../graph/event.js';

/** Why a thread is not running. */
export type Halt =
  | Stall
  | { readonly kind: 'finished' }
  /** Both ways are to be tried: a store-conditional or a `choose`. */
  | { readonly kind: 'choosing' }
  /** It would repeat an iteration that changed nothing. `reads` are what kept it there. */
  | { readonly kind: 'waiting'; readonly reads: readonly Located[]; readonly span: Span }
  /** It met a bound, which `cause` names. */
  | { readonly kind: 'cut'; readonly cause: string; readonly atUnroll: boolean }
  | { readonly kind: 'failed'; readonly assertion: Assertion }
  /** It did what has no meaning. That is an error in the test, if the model allows it to happen. */
  | { readonly kind: 'fault'; readonly error: () => InputError }
  /** The execution does not count, or another one stands for it. */
  | { readonly kind: 'discarded' };

/** The thread needs a value to go on. */
export interface Stall {
  readonly kind: 'stalled';
  readonly need: Datum;
  /** The values to try if no read can supply it first; any other value counts as one more. */
  readonly candidates: () => readonly Value[];
  /** The reads that every later write of the thread will depend on. */
  readonly ordering: Dependencies;
  /** For a conditional update's own read: the annotations it may get, or none if it gives a control dependency. */
  readonly ownRead?: readonly Annotation[];
}

/** That a guessed value is the real one. `expected` is absent for "none of the candidates". */
export interface Guard {
  readonly datum: Datum;
  readonly expected: Value | undefined;
  readonly candidates: readonly Value[];
  readonly span: Span;
}

export interface Assertion {
  readonly condition: Datum;
  readonly message: string;
  readonly span: Span;
  /** How many events the thread had made. */
  readonly events: number;
}

/** A thread's arrival at the start of a loop. */
export interface Visit {
  readonly pc: number;
  /** The loop's first iteration, before which no state is compared. */
  readonly entry: boolean;
  /** Of the live registers. */
  readonly values: readonly Datum[];
  readonly independent: readonly boolean[];
  readonly events: number;
  readonly spuriousFailures: number;
  readonly reservation: readonly Located[];
  /** The iteration before it changed nothing but the reservation. */
  readonly renewed: boolean;
  readonly assertions: number;
  /** Iterations so far that count towards the bound. */
  readonly iterations: number;
  readonly earlier: Visit | undefined;
}

/** A thread between two runs. The search keeps each state that it may come back to, and runs a copy. */
export class ThreadState {
  halt: Halt = { kind: 'choosing' };
  pc = 0;
  /** The instruction that ran last. */
  from = -1;
  /** The start of the loop at `pc` has been handled. */
  arrived = false;
  steps = 0;
  /** Counts runs of source instructions. */
  instance = 0;
  control = NO_DEPENDENCIES;
  reservation: readonly Located[] = [];
  /** What the present instruction has been told so far, so that it can start over after a stall. */
  answers: readonly Value[] = [];
  /** The read of a conditional update that has not yet learnt its outcome. */
  pending: Located | undefined = undefined;
  guards: readonly Guard[] = [];
  /** Those whose conditions had no value yet. */
  assertions: readonly Assertion[] = [];
  visits: Visit | undefined = undefined;
  /** Failures for no reason so far. A spin with one in it is not a wait. */
  spuriousFailures = 0;
  /** Loops that have passed an exit test that depends on no read, in their present iteration. */
  counting: readonly number[] = [];
  keptSpin = false;
  /** For each open C operator: where its operands, and its present operand, start among the thread's events. */
  operands: readonly (readonly [number, number])[] = [];

  constructor(
    readonly thread: number,
    readonly values: Datum[],
    readonly dependencies: Dependencies[],
  ) {}

  copy(): ThreadState {
    const copy = new ThreadState(this.thread, this.values.slice(), this.dependencies.slice());
    copy.pc = this.pc;
    copy.from = this.from;
    copy.arrived = this.arrived;
    copy.steps = this.steps;
    copy.instance = this.instance;
    copy.control = this.control;
    copy.reservation = this.reservation;
    copy.answers = this.answers;
    copy.pending = this.pending;
    copy.guards = this.guards;
    copy.assertions = this.assertions;
    copy.visits = this.visits;
    copy.spuriousFailures = this.spuriousFailures;
    copy.counting = this.counting;
    copy.keptSpin = this.keptSpin;
    copy.operands = this.operands;
    return copy;
  }
}
