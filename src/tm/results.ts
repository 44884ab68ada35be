import type { Quantifier } from '../program/program.js';
import type { State } from '../program/state.js';

export type TmSystem =
  'lock' | 'tl2' | 'tl2-unchecked' | 'lazy' | 'undo' | '2pl' | 'htm' | 'hle' | 'asf' | 'lsq' | 'ostm';

export interface TmOptions {
  /** The name that results and errors give for the text. */
  readonly file?: string;
  /** The systems to run. By default, all that can run the program. */
  readonly systems?: readonly string[];
  /** Cells in a cache line, or under one lock of a software system. Cells lie in the order of declaration. */
  readonly lineSize?: number;
  /** Lines that a hardware transaction can hold, or accesses under `lsq`. By default there is no limit. */
  readonly capacity?: number;
  /** States after which a search stops, and its answers are unknown. */
  readonly maxStates?: number;
  /** Seconds, for the whole call, after which what is not yet answered is unknown. */
  readonly timeout?: number;
  /** Run this many random schedules instead of all. */
  readonly runs?: number;
  /** Picks the random schedules. */
  readonly seed?: number;
  /** False leaves traces out, which saves the search for the shortest. */
  readonly traces?: boolean;
}

/**
 * `conflict`: another holds or asks for the line. `validation`: what was read is out of date.
 * `deadlock`: waiting for a lock would close a cycle. `explicit`: `xabort`. `irrevocable`: the
 * attempt reached an irrevocable block, and starts again as one.
 */
export type AbortCause =
  'conflict' | 'validation' | 'deadlock' | 'capacity' | 'spurious' | 'explicit' | 'retry' | 'irrevocable';

export type BusMessage = 'BusRd' | 'BusRdX' | 'BusUpgr' | 'Flush';

export interface TmEvent {
  /** Whom it happens to. One thread's step can abort another, or change its cache. */
  readonly thread: number;
  readonly kind:
    | 'begin'
    | 'commit'
    | 'abort'
    | 'read'
    | 'write'
    | 'log'
    | 'lock'
    | 'version'
    | 'cache'
    | 'wait'
    | 'control';
  readonly text: string;
}

/** A part of the machine, such as a cell, a lock, a log or a cached line. `value` is '' where it is empty. */
export interface TmPart {
  readonly name: string;
  readonly value: string;
}

export interface TmStep {
  readonly thread: number;
  readonly line: number;
  readonly events: readonly TmEvent[];
  /** The parts that the step changes, with their new values. */
  readonly changes: readonly TmPart[];
}

export interface TmTrace {
  /** The parts that are not empty at the start. */
  readonly initial: readonly TmPart[];
  readonly steps: readonly TmStep[];
  /** The steps from this index on repeat for ever. */
  readonly loop?: number;
  /** No fewer steps lead to such a failure, or where it ends in a loop, into the states that it stays in. False where that is not known. */
  readonly shortest: boolean;
}

export interface TmFailure {
  /** `sla` and `tsc`: a final state that the reference lacks. `capacity`: a block that never fits. */
  readonly kind: 'assertion' | 'condition' | 'deadlock' | 'capacity' | 'sla' | 'tsc' | 'opacity' | 'livelock';
  /** What went wrong, in a sentence. */
  readonly message: string;
  /** Absent where traces are not asked for, or it is too long to keep. */
  readonly trace?: TmTrace;
  /** The final state, where the trace ends in one. */
  readonly state?: State;
}

export interface TmSample {
  readonly runs: number;
  readonly seed: number;
  /** Runs that reached a final state. The others failed, were cut or broke an assumption. */
  readonly finished: number;
  readonly steps: number;
  readonly commits: number;
  readonly aborts: Readonly<Record<AbortCause, number>>;
  /** On the hardware systems. */
  readonly bus?: Readonly<Record<BusMessage, number>>;
}

/** One test on one system. An answer is null where the search could not settle it. */
export interface TmResult {
  readonly file: string;
  readonly test: string;
  readonly system: TmSystem;
  readonly threads: number;
  /** Of the assertions, the final condition and termination. */
  readonly verdict: 'correct' | 'violated' | 'deadlock' | 'unknown';
  /** A test with no condition has `forall` and `true`. */
  readonly quantifier: Quantifier;
  readonly condition: string;
  /** Sorted, each once. Where a search is incomplete, those that it met. */
  readonly states: readonly State[];
  /** The indices of the states in which the condition's proposition holds. */
  readonly matching: readonly number[];
  readonly slaStates: readonly State[];
  readonly tscStates: readonly State[];
  /** Every final state is one of the reference's. */
  readonly sla: boolean | null;
  readonly tsc: boolean | null;
  readonly opaque: boolean | null;
  /** It can reach a state from which it cannot finish. */
  readonly deadlock: boolean | null;
  /** Transactions can abort each other for ever. It is no part of the verdict. */
  readonly livelock: boolean | null;
  /** Threads whose blocks can be starved by a block that never ends: here, and under each reference. */
  readonly heldUp: readonly number[] | null;
  readonly slaHeldUp: readonly number[] | null;
  readonly tscHeldUp: readonly number[] | null;
  /** At most one of each kind. */
  readonly failures: readonly TmFailure[];
  /** Why some answer is unknown. */
  readonly incomplete: readonly string[];
  /** Likely mistakes in the program, if there are any. They change no answer. */
  readonly hints?: readonly string[];
  /** States that the exhaustive search visited. */
  readonly visited: number;
  readonly sample?: TmSample;
}
