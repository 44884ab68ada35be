import type { Quantifier } from '../../program/program.js';
import type { StateValue } from '../../program/state.js';
import type { Model } from '../../models/model.js';
import type { Options } from '../options.js';
import type { Result, Witness, WitnessEdge } from '../results.js';

export interface ExplainOptions extends Options {
  /** How many reasons to give in full; by default 5. The others are only counted. */
  readonly reasons?: number;
  /** A second model. Where just one of the two allows the outcome, the result says why the other rejects that execution. */
  readonly versus?: string | Model;
}

/** An edge of one of the model's relations, opened through its definition. */
export interface Step extends WitnessEdge {
  /**
   * The steps that lead from `from` to `to` and so make the edge. There is no path for `po`, `rf`,
   * `co`, `fr` or a dependency, and one for each side of an intersection. A side that is an inverse
   * leads back from `to` to `from`.
   */
  readonly paths: readonly (readonly Step[])[];
}

/** A check of a model, as it is written. */
export interface ModelCheck {
  readonly name: string;
  readonly text: string;
  readonly file: string;
  readonly line: number;
}

/** Why the model forbids some candidate executions. */
export interface Reason {
  /**
   * What the check finds: a `cycle`, a `pair` of events or one `event`. It finds `nothing` if it is
   * negated, and so needs one of those. For `no-choice`, a `with ... from` had nothing to choose from.
   */
  readonly kind: 'cycle' | 'pair' | 'event' | 'nothing' | 'no-choice';
  /** The first check that they fail; null for `no-choice`. */
  readonly axiom: ModelCheck | null;
  readonly candidates: number;
  /** One of the candidates. */
  readonly witness: Witness;
  /** The first event of the cycle, the two of the pair, or the one event. */
  readonly events: readonly number[];
  /** A shortest way round the cycle, or from one event of the pair to the other. */
  readonly steps: readonly Step[];
  /** The accesses on those steps that count there for being an acquire, a release, `seq_cst` or atomic. */
  readonly reliesOn?: readonly number[];
  /**
   * Its candidates break the coherence or atomicity of one location, where an earlier reason's do not. The text
   * only counts such a reason. Never set if the options give a number of `reasons`.
   */
  readonly minor?: boolean;
}

/** Parts of an outcome that no candidate execution has together, whatever the model. */
export interface Impossibility {
  /** None of them can be left out. Empty if no candidate reaches a final state at all. */
  readonly parts: readonly string[];
  /** The values that the registers and variables in those parts can end with. */
  readonly values: Readonly<Record<string, readonly StateValue[]>>;
  /** `values` may not list all: there were too many candidates, or some take values out of thin air. */
  readonly partial: boolean;
  /** What the test has that leaves some executions without a final state. */
  readonly guards: readonly ('assertion' | 'assumption' | 'filter')[];
}

/**
 * One way in which a model departs from sequential consistency. By its kind, `events` are:
 * - `reordering`: two accesses of a thread, which a second thread can see in the other order;
 * - `forwarding`: a write, and a read of its thread that takes it before other threads can;
 * - `propagation`: a write, an access that it has not reached, and perhaps a read that it has;
 * - `atomicity`: the read of a read-modify-write, a write that comes between, and its write;
 * - `unordered`: the ends of an edge that the model does not enforce, for none of those causes.
 */
export interface Cause {
  readonly kind: 'reordering' | 'forwarding' | 'propagation' | 'atomicity' | 'unordered';
  readonly events: readonly number[];
}

/** What a model allows that sequential consistency does not. */
export interface Relaxation {
  /** A shortest cycle of `po`, `rf`, `co` and `fr` in the witness; or, if there is none, a broken read-modify-write. */
  readonly cycle: readonly WitnessEdge[];
  /** The edges of the cycle that the model does not enforce. */
  readonly unenforced: readonly WitnessEdge[];
  /** Why it does not. Result files of older releases lack it. */
  readonly causes?: readonly Cause[];
}

/** What a second model says of the outcome. */
export interface Versus {
  readonly model: string;
  readonly verdict: ExplainResult['verdict'];
  readonly incomplete: readonly string[];
  /** If it alone allows the outcome, its execution, and why that is not sequentially consistent. */
  readonly witness?: Witness;
  readonly relaxation?: Relaxation;
  /**
   * If just one model allows the outcome, why the other rejects that execution. If both forbid the outcome,
   * the second model's first reason.
   */
  readonly reason?: Reason;
  /** The reason is about the very execution that the other model allows, and not another with its outcome. */
  readonly sameExecution: boolean;
  /** Steps of the reason whose relation the allowing model also defines, but without that edge. */
  readonly lacking: readonly WitnessEdge[];
}

export interface ExplainResult extends Result {
  /** Null for a test with no condition. */
  readonly quantifier: Quantifier | null;
  /** What is explained: the condition, its negation for `forall`, or else that an assertion fails. */
  readonly outcome: string;
  readonly verdict: 'allowed' | 'forbidden' | 'unknown';
  /** The model's `undefined_unless` checks that the test was seen to fail, such as for a data race. */
  readonly undefinedBy: readonly string[];
  /** The model's flags that the test was seen to raise. `check` searches for them in full. */
  readonly flags: readonly string[];
  /** What may surprise the reader in this pairing of a test and a model, such as a model with no checks. */
  readonly notes: readonly string[];
  /** For an allowed outcome, an execution that has it. */
  readonly witness?: Witness;
  /** For an allowed outcome, what sequential consistency says of it. */
  readonly underSc?: 'allowed' | 'forbidden' | 'unknown';
  /** Absent if the witness is sequentially consistent. */
  readonly relaxation?: Relaxation;
  /** How many candidate executions with the outcome were examined. */
  readonly candidates: number;
  /** Not all were examined. That bounds `reasons` and `impossible`, and not the verdict. */
  readonly moreCandidates: boolean;
  /** The most telling first. */
  readonly reasons: readonly Reason[];
  /** The candidates of the reasons that are left out, by the check that they fail. */
  readonly otherReasons: readonly { readonly axiom: string | null; readonly candidates: number }[];
  readonly impossible?: Impossibility;
  /** Present if the options name a second model. */
  readonly versus?: Versus;
}
