import { enumerate, INTERRUPTED, TIMED_OUT, type EnumerateOptions } from '../../engine/enumerate.js';
import { not } from '../../program/expression.js';
import { FindingsCollector, type Findings } from './findings.js';
import { hasTimeToList, NOT_ALL_LISTED, sampleOf } from './listing.js';
import type { CheckOptions } from '../options.js';
import { omissionsOf } from '../parts/one-part.js';
import { notesOn } from '../subject/notes.js';
import { prepare, type Subject } from '../subject/prepare.js';
import type { CheckResult } from '../results.js';
import { StateTable } from './state-table.js';

/** Says whether a test's outcome is allowed, and lists its final states. Throws `InputError`. */
export function check(text: string, options: CheckOptions = {}): CheckResult {
  return checkSubject(prepare(text, options), options.verdictOnly);
}

export function checkSubject(subject: Subject, verdictOnly = false): CheckResult {
  const proposition = subject.program.condition?.proposition;
  // Undefined behaviour is a verdict too, and it can lie in any execution.
  const mayBeUndefined = subject.fitted.specialization.remarks.some(
    ({ role }) => role === 'undefined_unless',
  );
  if (!verdictOnly || !proposition || mayBeUndefined) return resultOf(subject, [search(subject, {})], false);
  const sides = [proposition, not(proposition)].map((goal) => search(subject, { goal }));
  const result = resultOf(subject, sides, true);
  // A goal makes the search warier of what lies past a cut, so the full search may yet settle the verdict.
  const mayDoBetter = result.observation === 'unknown' && !result.incomplete.some(isOutOfTime);
  return mayDoBetter ? resultOf(subject, [search(subject, {})], false) : result;
}

const isOutOfTime = (cause: string): boolean => cause === TIMED_OUT || cause === INTERRUPTED;

export function search(
  { program, fitted, bounds }: Subject,
  options: EnumerateOptions,
): Findings & { isWhole: boolean } {
  const newCollector = (): FindingsCollector =>
    new FindingsCollector(program, options.goal !== undefined, bounds.deadline);
  const enumerated = enumerate(program, fitted, { ...bounds, ...options }, newCollector);
  const { found, notes, isWhole } = enumerated;
  const findings = found.findings(omissionsOf(enumerated, bounds));
  return { ...findings, notes: [...findings.notes, ...notes], isWhole };
}

/** Joins searches that met no execution twice. */
export function resultOf(subject: Subject, parts: readonly Findings[], verdictOnly: boolean): CheckResult {
  const { program, heading, bounds } = subject;
  const all = (field: 'flags' | 'undefinedBy' | 'notes' | 'incomplete'): string[] =>
    [...new Set(parts.flatMap((part) => part[field]))].sort();
  const sum = (field: 'positive' | 'negative'): number =>
    parts.reduce((total, part) => total + part[field], 0);
  const [positive, negative, incomplete] = [sum('positive'), sum('negative'), all('incomplete')];
  const table = new StateTable(program);
  const lists = parts.map((part) => part.rows);
  const count = lists.reduce((total, { length }) => total + length, 0);
  const isSample =
    parts.some((part) => part.isSample) ||
    !hasTimeToList(count, lists.find(({ length }) => length > 0)?.[0], bounds.deadline);
  const rows = table.sorted(isSample ? [sampleOf(table.sorted(lists.map(sampleOf)))] : lists);
  const quantifier = program.condition?.quantifier ?? 'forall';
  return {
    ...heading,
    incomplete: isSample ? [...incomplete, NOT_ALL_LISTED] : incomplete,
    quantifier,
    condition: program.condition?.text ?? 'true',
    ...verdictOf(quantifier, { positive, negative }, incomplete.length === 0),
    states: table.statesOf(rows),
    matching: rows.flatMap(({ matches }, index) => (matches ? index : [])),
    executions: { positive, negative },
    verdictOnly,
    flags: all('flags'),
    undefinedBy: all('undefinedBy'),
    notes: [...all('notes'), ...notesOn(subject)],
  };
}

export function verdictOf(
  quantifier: CheckResult['quantifier'],
  { positive, negative }: CheckResult['executions'],
  complete: boolean,
): Pick<CheckResult, 'observation' | 'holds'> {
  const witnessed = quantifier === 'forall' ? negative > 0 : positive > 0;
  // A search that left executions out can show that an outcome occurs, but not that it never or always does.
  const partial = witnessed && positive > 0 ? 'sometimes' : 'unknown';
  return {
    observation: !complete ? partial : positive === 0 ? 'never' : negative === 0 ? 'always' : 'sometimes',
    holds: witnessed || complete ? witnessed === (quantifier === 'exists') : null,
  };
}
