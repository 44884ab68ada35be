import type { Dialect, Quantifier } from '../program/program.js';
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

/** An event of an execution witness. */
export interface WitnessEvent {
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
}

export interface Race {
  readonly location: string;
  readonly accesses: readonly [WitnessEvent, WitnessEvent];
  /** With its `so` edges, and a `race` edge between the two accesses. */
  readonly witness: Witness;
  /** Indices of the witness's events, in an order that leads to the race. */
  readonly trace: readonly number[];
}

export interface RacesResult extends Result {
  readonly verdict: 'race-free' | 'racy' | 'unknown';
  readonly races: readonly Race[];
  readonly executions: number;
  /** Some synchronization is weaker than `seq_cst`, so freedom from races does not imply SC behaviour. */
  readonly weakOrders: boolean;
}

export interface Counterexample {
  readonly kind: 'assertion' | 'condition' | 'undefined' | 'deadlock';
  /** What went wrong, in a sentence. */
  readonly message: string;
  readonly witness: Witness;
  /** Indices of the witness's events, in the order in which they take effect. */
  readonly trace: readonly number[];
  /** Pairs in program order that took effect the other way round. Empty if the execution is SC. */
  readonly reordered: readonly { readonly earlier: number; readonly later: number }[];
  /** For a deadlock: who waits for what. */
  readonly waiting: readonly { readonly thread: number; readonly line: number; readonly waitsFor: string }[];
  readonly state?: State;
}

export interface VerifyResult extends Result {
  readonly verdict: 'correct' | 'violated' | 'deadlock' | 'unknown';
  /** Complete executions visited. */
  readonly executions: number;
  readonly counterexample?: Counterexample;
}
