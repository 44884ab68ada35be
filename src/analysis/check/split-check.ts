import { FIRST_UNROLL } from '../../engine/enumerate.js';
import { check, resultOf, search } from './check.js';
import type { Findings } from './findings.js';
import type { Options } from '../options.js';
import { prepare } from '../subject/prepare.js';
import type { CheckResult } from '../results.js';

/** Plain data. */
export type CheckPart = Findings & { readonly cutAtUnroll: boolean };

/** Searches one of `count` disjoint parts of a test's executions. */
export function checkPart(text: string, options: Options, part: { index: number; count: number }): CheckPart {
  // The parts agree on who searches what only if they cut loops at the same bound.
  return search(prepare(text, options), { part, unroll: options.unroll ?? FIRST_UNROLL });
}

/** What `check` gives, from all of the parts. */
export function joinParts(text: string, options: Options, parts: readonly CheckPart[]): CheckResult {
  const needsHigherBound = options.unroll === undefined && parts.some((part) => part.cutAtUnroll);
  return needsHigherBound ? check(text, options) : resultOf(prepare(text, options), parts, false);
}
