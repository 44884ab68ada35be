import { resultOf, search } from './check.js';
import type { Findings } from './findings.js';
import { hasTimeToList, sampleOf } from './listing.js';
import type { Row } from './state-table.js';
import type { Options } from '../options.js';
import { prepare } from '../subject/prepare.js';
import type { CheckResult } from '../results.js';

/** Plain data. Its `rows` are a sample, for when there is no time to list them all. */
export interface CheckPart extends Findings {
  /** It has searched the shares of the other parts too. */
  readonly isWhole: boolean;
  /** Every row, as JSON: a text passes between threads many times faster than objects do. */
  readonly allRows: string;
  readonly rowCount: number;
}

/** Searches one of `count` disjoint parts of a test's executions. */
export function checkPart(text: string, options: Options, part: { index: number; count: number }): CheckPart {
  const found = search(prepare(text, options), { part });
  const { rows } = found;
  return { ...found, rows: sampleOf(rows), allRows: JSON.stringify(rows), rowCount: rows.length };
}

/** What `check` gives, from all of the parts. */
export function joinParts(text: string, options: Options, all: readonly CheckPart[]): CheckResult {
  const whole = all.find(({ isWhole }) => isWhole);
  const parts = whole ? [whole] : all;
  const subject = prepare(text, options);
  const count = parts.reduce((total, { rowCount }) => total + rowCount, 0);
  const example = parts.find(({ rowCount }) => rowCount > 0)?.rows[0];
  const isSample =
    parts.some((part) => part.isSample) || !hasTimeToList(count, example, subject.bounds.deadline);
  const findings = parts.map((part) => ({
    ...part,
    isSample,
    rows: isSample ? part.rows : (JSON.parse(part.allRows) as Row[]),
  }));
  return resultOf(subject, findings, false);
}
