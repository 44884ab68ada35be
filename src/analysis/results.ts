import type { Dialect } from '../dialects/registry.js';
import type { Quantifier } from '../program/program.js';
import type { State, StateValue } from '../program/state.js';

export interface Result {
  readonly file: string;
  readonly test: string;
  readonly dialect: Dialect;
  readonly model: string;
  /** No model was named, so the dialect picked it. */
  readonly defaultModel: boolean;
  /** Why the search left executions out: a loop cut at its bound, or a time-out. Empty if it left none out. */
  readonly incomplete: readonly string[];
}

export interface CheckResult extends Result {
  /** A test with no condition has `forall` and `true`. */
  readonly quantifier: Quantifier;
  readonly condition: string;
  /** In how many executions the condition's proposition holds. */
  readonly observation: 'never' | 'sometimes' | 'always' | 'unknown';
  /** Whether the condition, with its quantifier, is true; null if that is unknown. */
  readonly holds: boolean | null;
  /** Sorted, each once. */
  readonly states: readonly State[];
  /** The indices of the states in which the proposition holds. */
  readonly matching: readonly number[];
  /** How many executions satisfy the proposition, and how many do not. */
  readonly executions: { readonly positive: number; readonly negative: number };
  /** The search stopped at the verdict, so states, counts and flags are partial. */
  readonly verdictOnly: boolean;
  /** The model's flags that some execution raises. */
  readonly flags: readonly string[];
  /** The model's `undefined_unless` checks that some execution fails. */
  readonly undefinedBy: readonly string[];
  /** Executions with no final state, as sentences: a failed assertion, a deadlock. */
  readonly notes: readonly string[];
}

/** A function of a C or C++ program, and the line that it has reached. */
export interface SourceCall {
  readonly function: string;
  readonly file: string;
  readonly line: number;
}

/** What a place in a C or C++ program has besides its line. */
export interface InProgram {
  readonly file?: string;
  /** The user's own functions that are in progress, the innermost first. */
  readonly calls?: readonly SourceCall[];
}

/** An object that a C or C++ program has made as it ran. `calls` are those that made it. */
export interface WitnessObject {
  readonly name: string;
  readonly storage: 'heap' | 'stack' | 'thread-local';
  /** In bytes. */
  readonly size: number;
  readonly thread: number;
  readonly calls: readonly SourceCall[];
}

/** An event of an execution witness. */
export interface WitnessEvent extends InProgram {
  /** Null for an initial write. */
  readonly thread: number | null;
  /** An `update` both reads and writes; a `mark` is a kernel lock or SRCU event. */
  readonly kind: 'read' | 'write' | 'update' | 'fence' | 'mark';
  readonly location?: string;
  readonly read?: StateValue;
  readonly written?: StateValue;
  /** The order or kind that sets it apart from a plain access, such as `acquire` or `LWSYNC`; else ''. */
  readonly label: string;
  readonly line: number;
  /** The source text that it came from. */
  readonly text: string;
}

/** `from` and `to` index the witness's events. */
export interface WitnessEdge {
  readonly from: number;
  readonly to: number;
  readonly relation: string;
}

/** One execution. A thread's events stand in program order. Edges are `rf`, and immediate `po`, `co` and `fr`. */
export interface Witness {
  readonly events: readonly WitnessEvent[];
  readonly edges: readonly WitnessEdge[];
  /** For a C or C++ program, where the objects that the events name came from. */
  readonly objects?: readonly WitnessObject[];
  /** Absent if there are none. */
  readonly failedStores?: readonly FailedStore[];
}

/** A store-conditional that fails, or a weak compare-and-swap that fails although it finds its value. */
export interface FailedStore {
  readonly thread: number;
  readonly kind: 'store-conditional' | 'compare-and-swap';
  readonly line: number;
  readonly text: string;
  /** In a C or C++ program. */
  readonly file?: string;
  /** The index of the thread's last event before it. */
  readonly after: number | null;
  /** `contended`: another thread writes the variable. `spurious`: none does. `unreserved`: it could not succeed. */
  readonly cause: 'spurious' | 'contended' | 'unreserved';
}

/** An execution, or the part of one that matters, step by step. Numbers index the witness's events. */
export interface Trace {
  readonly witness: Witness;
  /** The threads' events, in the order in which they take effect. */
  readonly trace: readonly number[];
  /** Pairs in program order that took effect the other way round. Empty if the execution is SC. */
  readonly reordered: readonly { readonly earlier: number; readonly later: number }[];
  /** Reads that miss a write which has taken effect, but has not reached their thread yet. */
  readonly stale: readonly { readonly read: number; readonly write: number }[];
}

/** Its witness also has `so` edges, and a `race` edge between the two accesses. */
export interface Race extends Trace {
  readonly location: string;
  readonly accesses: readonly [WitnessEvent, WitnessEvent];
}

/** How a verdict was reached. */
export interface Decided {
  /**
   * `enumeration` went through the model's executions, and `states` through the program's states under SC.
   * `drf-theorem` found no race among those states, so that the model allows nothing else.
   */
  readonly method: 'enumeration' | 'states' | 'drf-theorem';
  /** Absent after an enumeration. */
  readonly statesSearched?: number;
}

export interface RacesResult extends Result, Decided {
  readonly verdict: 'race-free' | 'racy' | 'unknown';
  /** One for each location and pair of source lines in two threads. */
  readonly races: readonly Race[];
  /** Those enumerated. That is all of them only with `allExecutions`. */
  readonly executions: number;
  /** Some synchronization is weaker than `seq_cst`, so freedom from races does not imply SC behaviour. */
  readonly weakOrders: boolean;
  /** The test has a `filter`, and the executions that it rejects were not searched for races. */
  readonly filtered: boolean;
  /** What else the search met, as sentences. */
  readonly notes: readonly string[];
}

export interface Waiting extends InProgram {
  readonly thread: number;
  readonly line: number;
  readonly waitsFor: string;
}

export interface Counterexample extends Trace {
  readonly kind: 'assertion' | 'condition' | 'undefined' | 'deadlock' | 'starvation';
  /** What went wrong, in a sentence. */
  readonly message: string;
  /** For a deadlock or starvation: who waits for what. */
  readonly waiting: readonly Waiting[];
  /** For a C or C++ program: the threads that go wrong, and the calls that they are in. */
  readonly stacks?: readonly { readonly thread: number; readonly calls: readonly SourceCall[] }[];
  /** For a condition: the final state. */
  readonly state?: State;
  /** For starvation: the steps of `trace` from this index on repeat for ever. */
  readonly repeatsFrom?: number;
}

export interface VerifyResult extends Result, Decided {
  /** `starvation` comes only with the option `fairness`. */
  readonly verdict: 'correct' | 'violated' | 'deadlock' | 'starvation' | 'unknown';
  /** Complete executions visited. That is all of them only with `allExecutions`. */
  readonly executions: number;
  /** What there was to check. For a program that can run for ever, `deadlock` stands in for `termination`. */
  readonly checked: readonly (
    'assertions' | 'races' | 'memory' | 'condition' | 'termination' | 'deadlock' | 'starvation'
  )[];
  readonly counterexample?: Counterexample;
  /** Whether some execution meets an `exists` condition; absent if there is none, or the search left it open. */
  readonly reachable?: boolean;
  /** Present if the option was given. */
  readonly fairness?: true;
  /** What else the search met, as sentences. */
  readonly notes: readonly string[];
}
