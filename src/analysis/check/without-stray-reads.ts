import { StrayRead } from '../../engine/threads/stray-read.js';
import { not } from '../../program/expression.js';
import type { CheckOptions } from '../options.js';
import type { CheckResult } from '../results.js';
import { prepare } from '../subject/prepare.js';
import { checkSubject, resultOf, search } from './check.js';

/**
 * `check`, but executions that read beside a variable are left out, as in herd7, and a note says so.
 * Unlike in herd7, it is still an error if the values up to such a read leave room for another observation.
 */
export function checkWithoutStrayReads(text: string, options: CheckOptions): CheckResult {
  const subject = prepare(text, options);
  const proposition = subject.program.condition?.proposition;
  try {
    return checkSubject(subject, options.verdictOnly);
  } catch (error) {
    if (!(error instanceof StrayRead) || !proposition) throw error;
    const rest = search(subject, { skipFaults: (fault) => fault.error() instanceof StrayRead });
    // These searches skip no fault, so they throw if a stray read may give what the rest never does.
    const missing = [
      ...(rest.positive > 0 ? [] : [proposition]),
      ...(rest.negative > 0 ? [] : [not(proposition)]),
    ];
    const incomplete = [
      ...rest.incomplete,
      ...missing.flatMap((goal) => search(subject, { goal }).incomplete),
    ];
    const note = `as in herd7, executions that read beside a variable are left out (line ${error.location?.line}: ${error.message})`;
    return resultOf(subject, [{ ...rest, incomplete, notes: [...rest.notes, note] }], false);
  }
}
