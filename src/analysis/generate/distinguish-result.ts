import type { ExplainResult } from '../explain/explain-result.js';

export interface DistinguishOptions {
  /** The most accesses that a test may have; by default 6. */
  readonly accesses?: number;
  /** `portable`, `C` or an instruction set. By default the one that both models are for, or else `portable`. */
  readonly arch?: string;
  /** What tests may use, of `fences`, `dependencies`, `orders` and `rmw`; by default all. */
  readonly using?: readonly string[];
}

/** A smallest test with an outcome that one model allows and the other forbids. */
export interface DistinguishingTest {
  readonly name: string;
  readonly text: string;
  readonly allowed: ExplainResult;
  readonly forbidden: ExplainResult;
}

/** The search for an outcome that `allowedBy` allows and `forbiddenBy` forbids. */
export interface Direction {
  readonly allowedBy: string;
  readonly forbiddenBy: string;
  /** Of the test; null if none was found. A read-modify-write is one access. */
  readonly accesses: number | null;
  readonly test: DistinguishingTest | null;
}

/** The programs that were searched. */
export interface SearchedPrograms {
  readonly dialect: string;
  /** The search was finished for each number of accesses up to this one. */
  readonly accesses: number;
  /** Up to this many accesses, every outcome was searched. Past it, the coherent ones whose accesses all lie on cycles. */
  readonly inFull: number;
  /** Past this many accesses, only outcomes in which every read-modify-write is atomic were searched. */
  readonly notAtomic: number;
  /** Where given, only the conformance suite of this model was run, and the two fields above are 0. */
  readonly suiteOf?: string;
  /** Without their fences, dependencies and orders; or the tests of the suite. */
  readonly programs: number;
  readonly loads: readonly string[];
  readonly stores: readonly string[];
  readonly updates: readonly string[];
  readonly fences: readonly string[];
  readonly dependencies: readonly string[];
}

export interface DistinguishResult {
  readonly models: readonly [string, string];
  /** Of the smallest test in either direction; null if none was found, which does not make the models equal. */
  readonly accesses: number | null;
  /** One model is for C and the other for a machine, so only outcomes that compiling adds were searched for. */
  readonly compiled: boolean;
  readonly directions: readonly Direction[];
  readonly searched: SearchedPrograms;
  /** Why the search stopped early. */
  readonly incomplete: readonly string[];
}
