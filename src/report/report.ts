import type { Presentation } from './presentation.js';
import { printableData } from './printable.js';
import type { ResultRecord, Status } from './result-record.js';
import { describeFailure } from './describe-failure.js';
import { PLAIN, type Style } from './style.js';

/** One result, judged. */
export interface Entry {
  readonly record: ResultRecord;
  readonly verdict: string;
  readonly status: Status;
  readonly seconds: number;
  /** How it differs from what was expected, a sentence each. Absent if nothing was expected. */
  readonly unmet?: readonly string[];
  /** Why it could not be held against what was expected. */
  readonly uncompared?: string;
  readonly explanation?: Explanation;
}

export interface Explanation {
  readonly text?: string;
  readonly svg?: string;
}

/** A format. Each call gives the next piece of the output. */
export interface Report {
  readonly start?: string;
  /** Takes the entries of one test. */
  add(entries: readonly Entry[]): string;
  end?(summary: string): string;
}

export interface ReportContext {
  readonly command: string;
  readonly presentation: Presentation<never>;
  readonly style: Style;
  /** How many tests are to come. */
  readonly tests: number;
  /** Leave out what is as it should be. */
  readonly quiet: boolean;
}

export type Format = (context: ReportContext) => Report | Promise<Report>;

/** The command's text for the entries of one test that have results. */
export function textOf(entries: readonly Entry[], presentation: Presentation<never>, style: Style): string {
  const results = entries.map(({ record }) => record).filter(({ error }) => error === undefined);
  return results.length === 0 ? '' : presentation.text(printableData(results) as never[], style);
}

/** All that there is to say of one entry, without colour. */
export function detailOf(entry: Entry, presentation: Presentation<never>): string {
  const { error, file } = entry.record;
  return error ? describeFailure(error, file, PLAIN) : textOf([entry], presentation, PLAIN);
}

/** What is wrong with an entry, in a line; '' if nothing is. */
export function remarkOn({ record, unmet, uncompared }: Entry): string {
  const { error, incomplete = [] } = record as ResultRecord & { incomplete?: readonly string[] };
  const place = error?.location
    ? `${error.location.file}:${error.location.line}:${error.location.column}: `
    : '';
  return [
    ...(error ? [place + error.message] : []),
    ...(unmet ?? []),
    ...(uncompared ? [uncompared] : []),
    ...incomplete,
  ].join('; ');
}
