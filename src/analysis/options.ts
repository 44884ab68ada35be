import type { Model } from '../models/model.js';

/** What every question about a test takes. */
export interface Options {
  /** The name that results and errors give for the text. */
  readonly file?: string;
  /** The name of a shipped model, or one from `loadModel`. By default the test's dialect picks it. */
  readonly model?: string | Model;
  /**
   * How often a loop that is neither a spin nor of fixed length may repeat. By default the bound
   * rises for as long as the search stays small.
   */
  readonly unroll?: number;
  /** Seconds after which the answer is `unknown`. */
  readonly timeout?: number;
}

export interface CheckOptions extends Options {
  /** Stop once the observation is known. States, counts and flags are then only those met on the way. */
  readonly verdictOnly?: boolean;
}

/** For the questions that ask only whether something can go wrong. */
export interface VerdictOptions extends Options {
  /** Enumerate and count every execution, and take none of the shortcuts that keep only the verdict. */
  readonly allExecutions?: boolean;
}

export interface VerifyOptions extends VerdictOptions {
  /** Also ask, under SC and a fair scheduler, whether a thread can wait for ever while others get through. */
  readonly fairness?: boolean;
}

export interface RaceOptions extends VerdictOptions {
  /** More variables whose accesses synchronize. */
  readonly sync?: readonly string[];
}
