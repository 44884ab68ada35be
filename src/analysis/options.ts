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

export interface RaceOptions extends Options {
  /** More variables whose accesses synchronize. */
  readonly sync?: readonly string[];
}
