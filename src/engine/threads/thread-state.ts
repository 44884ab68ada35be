import type { Annotation } from '../../program/annotation.js';
import type { Register } from '../../program/expression.js';
import type { Value } from '../../program/value.js';
import type { InputError } from '../../source/input-error.js';
import type { Span } from '../../source/source.js';
import {
  NO_DEPENDENCIES,
  OUTERMOST,
  type Dependencies,
  type Event,
  type Frame,
  type Located,
  type Location,
} from '../graph/event.js';
import type { Allocation, Stored } from '../memory/allocation.js';
import type { Change } from '../memory/memory.js';
import type { Datum } from './datum.js';
import type { List, LoopRun } from './visit.js';

/** Why a thread is not running. */
export type Halt =
  | Stall
  /** It has not started. */
  | { readonly kind: 'ready' }
  | { readonly kind: 'finished' }
  /** Both ways are to be tried: a store-conditional or a `choose`. */
  | { readonly kind: 'choosing' }
  /** In the causal search, its pending reads need sources. */
  | { readonly kind: 'reading' }
  | { readonly kind: 'joining'; readonly thread: number; readonly span: Span }
  /** It would repeat an iteration that changed nothing. `reads` are what kept it there, and `since` is the size that the graph had at its start. */
  | {
      readonly kind: 'waiting';
      readonly reads: readonly Located[];
      readonly span: Span;
      readonly since?: number;
    }
  /** It met a bound, which `cause` names. */
  | { readonly kind: 'cut'; readonly cause: string; readonly atUnroll: boolean }
  | { readonly kind: 'failed'; readonly assertion: Assertion }
  /** It ended at a false assumption. */
  | { readonly kind: 'stopped' }
  /** It did what has no meaning. That is an error in the test, if the model allows it to happen. */
  | { readonly kind: 'fault'; readonly error: () => InputError }
  /**
   * The execution does not count, or another one stands for it. With `atChoice`, the thread has made
   * no write since a failure for no reason, and the other execution is the one without that failure.
   */
  | { readonly kind: 'discarded'; readonly atChoice?: boolean };

export const READY: Halt = { kind: 'ready' };
export const FINISHED: Halt = { kind: 'finished' };
export const CHOOSING: Halt = { kind: 'choosing' };
export const READING: Halt = { kind: 'reading' };
export const DISCARDED: Halt = { kind: 'discarded' };

/** The thread needs a value to go on. */
export interface Stall {
  readonly kind: 'stalled';
  readonly need: Datum;
  /** The values to try if no read can supply it first; any other value counts as one more. Absent if it may be anything. */
  readonly candidates: (() => readonly Value[]) | undefined;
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

/** An assertion that is false, or an error in the use of memory. */
export interface Assertion {
  readonly message: string;
  readonly span: Span;
  readonly frame: Frame;
  /** How many events the thread had made. */
  readonly events: number;
  readonly memory?: { readonly address: number; readonly size?: number; readonly object?: Allocation };
}

/** A store-conditional or a weak compare-and-swap that failed. */
export interface FailedStore {
  readonly span: Span;
  /** How many events the thread had made. */
  readonly events: number;
  readonly location: Location;
  /** It could have succeeded. */
  readonly spurious: boolean;
}

/** A frame, with what its caller needs to go on. */
export interface Call extends Frame {
  readonly parent: Call | undefined;
  readonly depth?: number;
  readonly caller?: {
    readonly body: number;
    readonly pc: number;
    readonly results: readonly Register[];
    readonly values: readonly Datum[];
    readonly dependencies: readonly Dependencies[];
    readonly loops: readonly (LoopRun | undefined)[];
    readonly counting: readonly number[];
    readonly locals: List<Allocation> | undefined;
  };
}

/** For a set of threads. Those past the first 31 are in no such set. */
export const threadBit = (thread: number): number => (thread < 31 ? 1 << thread : 0);

export const NONE: readonly never[] = [];

/** A thread between two runs. The search keeps each state that it may come back to, and runs a copy. */
export class ThreadState {
  halt = READY;
  /** The code that it is in: see `Learned.facts`. */
  body: number;
  pc = 0;
  /** The instruction that ran last. */
  from = -1;
  /** The start of the loop at `pc` has been handled. */
  arrived = false;
  steps = 0;
  /** Counts runs of source instructions. */
  instance = 0;
  control = NO_DEPENDENCIES;
  reservation: readonly Located[] = NONE;
  /** What the present instruction has been told so far, so that it can start over after a stall. */
  answers: readonly Value[] = NONE;
  /** The reads of the present instruction, while they are not yet in the graph. */
  pending: readonly Located[] = NONE;
  guards: readonly Guard[] = NONE;
  /** For each open C operator: where its operands, and its present operand, start among the thread's events. */
  operands: readonly (readonly [number, number])[] = NONE;
  /** See `{ op: 'tentative' }`. */
  tentative: 'off' | 'mayWait' | 'mustEnd' = 'off';
  /** The checkpoint since which the search may change this state in place. */
  version = -1;
  /** What changes seldom, so that a copy of the state is small. */
  history = NO_HISTORY;

  /** The latest run of each loop of its code. */
  loops: readonly (LoopRun | undefined)[] = NONE;
  /** Loops that have passed an exit test that depends on no read, in their present iteration. */
  counting: readonly number[] = NONE;
  /** The branches that it has taken since it first entered a loop, if spins need to know. */
  loopsEntered = false;
  path: List<number> | undefined = undefined;
  /** A digest of the values that it has loaded from private memory to steer by. */
  steering = 0;

  frame: Call = OUTERMOST;
  /** The stack objects of the present frame. */
  locals: List<Allocation> | undefined = undefined;
  /** Its latest change to private memory. */
  changes: Change | undefined = undefined;
  /** What a `copy` from shared memory has read so far, the last part first. */
  copied: List<Stored & { readonly end: number }> | undefined = undefined;
  /** The threads that it has joined, itself or through others: see `threadBit`. */
  joined = 0;
  joins = 0;
  /** The procedure that a spawned thread was given, and the value that a thread has ended with. */
  entry = -1;
  result: Datum = 0;

  constructor(
    readonly thread: number,
    public values: Datum[],
    public dependencies: Dependencies[],
  ) {
    this.body = thread;
  }

  get failedStores(): readonly FailedStore[] {
    return this.history.failedStores;
  }

  note(news: Partial<History>): void {
    this.history = { ...this.history, ...news };
  }

  copy(withDependencies: boolean): ThreadState {
    const dependencies = withDependencies ? this.dependencies.slice() : this.dependencies;
    const copy = new ThreadState(this.thread, this.values.slice(), dependencies);
    copy.halt = this.halt;
    copy.body = this.body;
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
    copy.operands = this.operands;
    copy.tentative = this.tentative;
    copy.history = this.history;
    copy.loops = this.loops;
    copy.counting = this.counting;
    copy.loopsEntered = this.loopsEntered;
    copy.path = this.path;
    copy.steering = this.steering;
    copy.frame = this.frame;
    copy.locals = this.locals;
    copy.changes = this.changes;
    copy.copied = this.copied;
    copy.joined = this.joined;
    copy.joins = this.joins;
    copy.entry = this.entry;
    copy.result = this.result;
    return copy;
  }
}

/** The thread has halted for the search to choose something, and will then go on. */
export const isOpen = ({ halt }: ThreadState): boolean => halt.kind === 'stalled' || halt.kind === 'choosing';

export interface History {
  readonly failedStores: readonly FailedStore[];
  /** Failures for no reason so far, and how many events the thread had made at the last. A spin with one in it is not a wait. */
  readonly spuriousFailures: number;
  readonly lastSpuriousAt: number;
  /** How many events it had made at its first choice between two ways. */
  readonly firstChoiceAt: number;
  /** For each nest of spins that it has gone on after, the events that all of them share. */
  readonly keptSpins: readonly (readonly Event[])[];
  /** A write-back in a spin that it has gone on after only to read from it, and then the read that does. */
  readonly forwarding: Located | undefined;
  readonly forwarded: Located | undefined;
  /** Uses of bytes that it copied from shared memory before their source was known. Each fails if they were unwritten. */
  readonly copiesUsed: readonly { readonly read: Event; readonly assertion: Assertion }[];
  /** Those that it has passed before their values were known. */
  readonly deferredAssertions: readonly {
    readonly holds: Datum;
    readonly span: Span;
    readonly events: number;
  }[];
  /** The address of its copy of each thread-local object. */
  readonly threadLocals: ReadonlyMap<number, number>;
  /** How many threads it has spawned. */
  readonly spawns: number;
  /** A thread that started just as this one did, and so has the same executions. */
  readonly twin: number;
  /** What its last spawn was given, and how things stood then. */
  readonly lastSpawn: Spawn | undefined;
}

export interface Spawn {
  readonly thread: number;
  readonly entry: number;
  readonly argument: Datum;
  readonly events: number;
}

const NO_HISTORY: History = {
  failedStores: NONE,
  spuriousFailures: 0,
  lastSpuriousAt: 0,
  firstChoiceAt: Infinity,
  keptSpins: NONE,
  forwarding: undefined,
  forwarded: undefined,
  copiesUsed: NONE,
  deferredAssertions: NONE,
  threadLocals: new Map(),
  spawns: 0,
  twin: -1,
  lastSpawn: undefined,
};
