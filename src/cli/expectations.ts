import type { Entry } from '../report/report.js';
import { counted } from '../report/words.js';
import { loadTest } from '../suite/answer.js';
import { differences, lacksStates, STATES_NOT_COMPARED, type Difference } from '../suite/differences.js';
import type { TestFile } from '../suite/find-tests.js';
import { OutcomeIndex } from '../suite/outcome-index.js';
import { outcomeOf, type Outcome } from '../suite/outcome.js';
import { readOutcomes } from '../suite/read-outcomes.js';
import { resultComments } from '../suite/result-comments.js';

/** Judges the entries of one test again. Throws an `InputError` for a comment that cannot be read. */
export type Expectations = (test: TestFile, entries: readonly Entry[]) => Entry[];

const MOST_LINES = 20;

/** `source` is a file, or `comments` for the tests' own. */
export function expectationsFrom(source: string): Expectations {
  const index = source === 'comments' ? undefined : new OutcomeIndex(readOutcomes(source));
  return (test, entries) => {
    const answered = entries.some(({ record }) => record.error === undefined);
    const comments =
      index === undefined && answered ? resultComments(loadTest({ file: test.file, text: test.text })) : [];
    return entries.map((entry) => {
      if (entry.record.error) return entry;
      const actual = outcomeOf(entry.record);
      const expected = index
        ? [index.find(actual, entries.length === 1) ?? []].flat()
        : applicable(comments, actual);
      return judged(entry, actual, expected);
    });
  };
}

/** A comment that names the model counts; only if there is none does one that names no model. */
function applicable(comments: readonly Outcome[], actual: Outcome): Outcome[] {
  const own = comments.filter(({ command }) => command === actual.command);
  const named = own.filter(({ subject }) => subject === actual.subject);
  return named.length > 0 ? named : own.filter(({ subject }) => subject === undefined);
}

function judged(entry: Entry, actual: Outcome, expected: readonly Outcome[]): Entry {
  if (expected.length === 0) return entry;
  // An unknown answer contradicts nothing, and nothing contradicts an unknown one.
  if ([actual, ...expected].some(({ verdict }) => verdict === 'unknown')) {
    const foreseen = [actual, ...expected].every(({ verdict }) => verdict === 'unknown');
    return foreseen ? { ...entry, status: 'ok', unmet: [] } : entry;
  }
  const unmet = expected.flatMap((outcome) => differences(outcome, actual)).map(describe);
  if (unmet.length === 0 && expected.some((outcome) => lacksStates(outcome, actual)))
    return { ...entry, status: 'unknown', uncompared: STATES_NOT_COMPARED };
  if (unmet.length > MOST_LINES)
    unmet.splice(MOST_LINES, Infinity, `and ${counted(unmet.length - MOST_LINES, 'more difference')}`);
  return { ...entry, status: unmet.length > 0 ? 'failed' : 'ok', unmet };
}

function describe({ what, first, second, observed }: Difference): string {
  if (what !== 'state') return `${what === 'verdict' ? '' : `${what}: `}expected ${first}, got ${second}`;
  if (observed !== undefined) return `forbidden, but observed ${counted(observed, 'time')}: ${first}`;
  return first === undefined ? `unexpected state: ${second}` : `missing state: ${first}`;
}
