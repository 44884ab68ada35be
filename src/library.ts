// The library's functions: the questions of analysis/, behind a check of their arguments.
import { check as checkTest } from './analysis/check/check.js';
import { compare as compareModels, type CompareOptions, type Comparison } from './analysis/check/compare.js';
import type { ExplainOptions, ExplainResult } from './analysis/explain/explain-result.js';
import { explain as explainTest } from './analysis/explain/explain.js';
import type { FencesOptions, FencesResult } from './analysis/fences/fences-result.js';
import { fences as placeFences } from './analysis/fences/fences.js';
import type { CheckOptions, RaceOptions, VerifyOptions } from './analysis/options.js';
import { races as findRaces } from './analysis/races/races.js';
import type { CheckResult, RacesResult, VerifyResult } from './analysis/results.js';
import { verify as verifyTest } from './analysis/verify/verify.js';
import { loadModel as loadCat } from './models/load-model.js';
import type { ModelOptions } from './models/model-options.js';
import type { Model } from './models/model.js';
import { checkArguments, type OptionNames } from './source/check-arguments.js';
import type { TmOptions, TmResult } from './tm/results.js';
import { tm as simulate } from './tm/tm.js';

const SEARCH = { file: true, unroll: true, timeout: true } as const;
const QUESTION = { ...SEARCH, model: true } as const;

const CHECK: OptionNames<CheckOptions> = { ...QUESTION, verdictOnly: true };
const COMPARE: OptionNames<CompareOptions> = { ...SEARCH, models: true };
const EXPLAIN: OptionNames<ExplainOptions> = { ...QUESTION, reasons: true, versus: true };
const RACES: OptionNames<RaceOptions> = { ...QUESTION, allExecutions: true, sync: true };
const VERIFY: OptionNames<VerifyOptions> = { ...QUESTION, allExecutions: true, fairness: true };
const FENCES: OptionNames<FencesOptions> = { ...QUESTION, sc: true };
const TM: OptionNames<TmOptions> = {
  file: true,
  systems: true,
  lineSize: true,
  capacity: true,
  maxStates: true,
  timeout: true,
  runs: true,
  seed: true,
  traces: true,
};
const MODEL: OptionNames<ModelOptions> = {
  file: true,
  name: true,
  include: true,
  bell: true,
  macros: true,
  variants: true,
  skipChecks: true,
};
const EVERY_NAME = { ...CHECK, ...COMPARE, ...EXPLAIN, ...RACES, ...VERIFY, ...FENCES, ...TM, ...MODEL };

/**
 * A result whose fields `Present` are certain to be there when `Key` is one of `Verdicts`. The results themselves
 * stay interfaces, so that programs can go on extending them.
 */
type Narrowing<
  Result,
  Key extends keyof Result,
  Verdicts extends Result[Key],
  Present extends keyof Result,
> = Result &
  (
    | ({ readonly [Name in Key]: Verdicts } & { readonly [Name in Present]-?: NonNullable<Result[Name]> })
    | { readonly [Name in Key]: Exclude<Result[Key], Verdicts> }
  );

type Checked = Narrowing<CheckResult, 'observation', 'never' | 'always', 'holds'>;
type Explained = Narrowing<ExplainResult, 'verdict', 'allowed', 'witness'>;
type Verified = Narrowing<VerifyResult, 'verdict', 'violated' | 'deadlock' | 'starvation', 'counterexample'>;
type Fenced = Narrowing<FencesResult, 'verdict', 'repaired', 'repaired'>;
type Raced = RacesResult &
  (
    | { readonly verdict: 'racy'; readonly races: { readonly 0: RacesResult['races'][number] } }
    | { readonly verdict: 'race-free' | 'unknown' }
  );

/** Says whether a test's outcome is allowed, and lists its final states. Throws `InputError`. */
export function check(text: string, options?: CheckOptions): Checked {
  checkArguments(text, options, CHECK, EVERY_NAME);
  return checkTest(text, options) as Checked;
}

/** Checks one test under several models. Throws `InputError`, also if every model refuses the test. */
export function compare(text: string, options?: CompareOptions): Comparison {
  checkArguments(text, options, COMPARE, EVERY_NAME);
  return compareModels(text, options);
}

/** Says why a model allows or forbids a test's outcome. Throws `InputError`. */
export function explain(text: string, options?: ExplainOptions): Explained {
  checkArguments(text, options, EXPLAIN, EVERY_NAME);
  return explainTest(text, options) as Explained;
}

/** Searches a test's executions for data races: those of SC, unless a model is named. Throws `InputError`. */
export function races(text: string, options?: RaceOptions): Raced {
  checkArguments(text, options, RACES, EVERY_NAME);
  return findRaces(text, options) as Raced;
}

/** Checks assertions, the final condition and termination in every execution. Throws `InputError`. */
export function verify(
  text: string,
  options?: Omit<VerifyOptions, 'fairness'> & { readonly fairness?: false },
): Verified & { readonly verdict: Exclude<VerifyResult['verdict'], 'starvation'> };
/** With `fairness`, it also asks whether a thread can starve. */
export function verify(text: string, options?: VerifyOptions): Verified;
export function verify(text: string, options?: VerifyOptions): VerifyResult {
  checkArguments(text, options, VERIFY, EVERY_NAME);
  return verifyTest(text, options);
}

/** Finds the fewest fences that make a test right. Throws `InputError`. */
export function fences(text: string, options?: FencesOptions): Fenced {
  checkArguments(text, options, FENCES, EVERY_NAME);
  return placeFences(text, options) as Fenced;
}

/** Runs a program on transactional-memory systems, with a result for each. Throws `InputError`. */
export function tm(text: string, options?: TmOptions): TmResult[] {
  checkArguments(text, options, TM, EVERY_NAME);
  return simulate(text, options);
}

/** Reads a model from its cat text. Throws `InputError`. */
export function loadModel(text: string, options?: ModelOptions): Model {
  checkArguments(text, options, MODEL, EVERY_NAME);
  return loadCat(text, options);
}
