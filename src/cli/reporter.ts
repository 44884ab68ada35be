import { describeFailure } from '../report/describe-failure.js';
import { textOf, type Entry, type Report } from '../report/report.js';
import { FORMAT_VERSION, type ResultRecord, type TestResult } from '../report/result-record.js';
import { PLAIN } from '../report/style.js';
import { Tally } from '../report/tally.js';
import { describeUnknown, describeUnmet } from '../report/text-report.js';
import { printableName } from '../report/printable.js';
import { counted, duration, grouped } from '../report/words.js';
import { loadTest, now, type Answer } from '../suite/answer.js';
import { failureOf } from '../suite/failure.js';
import type { TestFile } from '../suite/find-tests.js';
import type { Shard } from '../suite/shard.js';
import type { Stopped, SuiteListener } from '../suite/suite.js';
import type { Query } from '../suite/query.js';
import type { Destination } from './destination.js';
import { entryOf, failureRecord } from './entry-of.js';
import type { Expectations } from './expectations.js';
import type { OptionTable } from './options.js';
import { percentage, ProgressBar } from './progress-bar.js';
import { errorStyle, flushOutput, print, printError } from './terminal.js';
import type { Settings, TestCommand } from './command.js';

/** Each explanation is a search and a picture, and nobody reads more of them than this. */
const MOST_EXPLANATIONS = 200;

interface Run<T extends OptionTable, R extends TestResult> {
  readonly spec: TestCommand<T, R>;
  readonly settings: Settings<T>;
  readonly tests: readonly TestFile[];
  readonly queries: readonly Query<R>[];
  readonly report: Report;
  /** By default, standard output. */
  readonly destination?: Destination<R>;
  readonly expectations?: Expectations;
  readonly shard?: Shard;
  readonly explains: boolean;
  /** The report itself puts unmet expectations before the user's eyes. */
  readonly showsUnmet: boolean;
  /** Print lines of progress where no bar can be drawn. */
  readonly logsProgress?: boolean;
}

/** Turns a suite's answers into its report, its messages and its summary. */
export class Reporter<T extends OptionTable, R extends TestResult> implements SuiteListener<R> {
  private readonly tally = new Tally();
  private readonly bar: ProgressBar;
  private readonly start = now();
  private explanations = 0;

  constructor(private readonly run: Run<T, R>) {
    const kept = (run.destination?.earlier?.size ?? 0) / run.queries.length;
    this.bar = new ProgressBar(run.tests.length, kept, run.logsProgress);
    this.write(run.report.start ?? '');
  }

  async answered(test: TestFile, answers: readonly Answer<R>[], index: number): Promise<void> {
    const { spec, queries, report, destination, explains } = this.run;
    const groups = this.recordsOf(test, answers, index);
    groups.forEach((records, query) => destination?.note(records, index * queries.length + query));
    const queryOf = groups.flatMap((records, query) => records.map(() => query));
    let entries = groups.flatMap((records, query) =>
      records.map((record) => entryOf(record, spec.presentation, answers[query].seconds / records.length)),
    );
    entries = this.judge(test, entries);
    if (explains)
      entries = await Promise.all(entries.map((entry, i) => this.explain(entry, test, queryOf[i])));
    this.write(report.add(entries));
    this.warn(entries);
    this.tally.add(entries);
    if (spec.afterTest)
      for (const result of answers.flatMap(({ results }) => results)) await this.writeFiles(result);
  }

  heldBack(test: TestFile, answers: readonly Answer<R>[], index: number): void {
    const { queries, destination } = this.run;
    this.recordsOf(test, answers, index).forEach((records, query) =>
      destination?.noteEarly(records, index * queries.length + query),
    );
  }

  tick(): void {
    flushOutput();
    this.run.destination?.flush();
  }

  progress(testsDone: number): void {
    this.bar.show(testsDone);
  }

  /** What a stopped search found is shown, but never saved, since `--resume` must ask that again. */
  interrupted(stopped: readonly Stopped<R>[]): void {
    const { spec, tests, queries, report, destination, showsUnmet } = this.run;
    const { tally } = this;
    const lines = [`Interrupted after ${duration(now() - this.start)}.`];
    if (tests.length > 1)
      lines.push(`${grouped(tally.tests)} of ${counted(tests.length, 'test')} were finished.`);
    if (tally.tests > 0) lines.push(tally.summary(errorStyle()));
    for (const { test, query, answer } of stopped) {
      const entries = answer.results.map((result) => entryOf(this.recordOf(result), spec.presentation));
      if (showsUnmet) this.write(report.add(entries));
      else printError(textOf(entries, spec.presentation, errorStyle()));
      const { name } = queries[query];
      const question = printableName(test.file + (name === undefined ? '' : ` under ${name}`));
      const share = answer.covered! >= 0 ? `; about ${percentage(answer.covered!)} of it was covered` : '';
      lines.push(`The search of ${question} was stopped${share}.`);
    }
    if (!destination) this.write(report.end?.(`Interrupted. ${tally.summary(PLAIN)}`) ?? '');
    else if (tests.length * queries.length > 1)
      lines.push('The same command with --resume keeps what was finished.');
    this.tick();
    this.bar.clear();
    printError(`${lines.join('\n')}\n`);
  }

  finish(): Tally {
    const { report, destination, expectations, shard } = this.run;
    const { tally } = this;
    this.bar.clear();
    this.write(report.end?.(tally.summary(PLAIN)) ?? '');
    const others = destination?.close();
    if (tally.tests > 1 || destination || expectations || shard) {
      const kept = destination?.earlier?.size;
      const notes = [
        tally.summary(errorStyle(), now() - this.start),
        ...(kept ? [`Kept ${counted(kept, 'answer')} of the earlier run.`] : []),
        ...(others
          ? [`${counted(others, 'earlier answer')} of other tests or commands stay at the end of the file.`]
          : []),
      ];
      printError(`${notes.join(' ')}\n`);
    }
    return tally;
  }

  private write(text: string): void {
    if (this.run.destination) this.run.destination.write(text);
    else print(text);
  }

  /** A picture or a repair that cannot be written fails the run, but does not end it. */
  private async writeFiles(result: R): Promise<void> {
    const { spec, settings, tests, queries } = this.run;
    try {
      await spec.afterTest!([result], settings, { questions: tests.length * queries.length });
    } catch (error) {
      printError(describeFailure(failureOf(error), undefined, errorStyle()));
      this.tally.addFault();
    }
  }

  private recordOf(result: R): ResultRecord {
    return { version: FORMAT_VERSION, command: this.run.spec.name, ...result };
  }

  /** The records of each answer. */
  private recordsOf({ file }: TestFile, answers: readonly Answer<R>[], index: number): ResultRecord[][] {
    const { spec, queries, shard } = this.run;
    const count = answers.reduce((sum, { results, failure }) => sum + (failure ? 1 : results.length), 0);
    const mark = shard && { shard: { ...shard.markOf(index), ...(count > 1 && { results: count }) } };
    return answers.map(({ results, failure, fingerprint }, query) => {
      const added = { fingerprint, ...(results.length > 1 && { lines: results.length }), ...mark };
      return failure
        ? [{ ...failureRecord(spec.name, file, queries[query].name, failure), ...mark }]
        : results.map((result) => ({ ...this.recordOf(result), ...added }));
    });
  }

  private judge(test: TestFile, entries: Entry[]): Entry[] {
    const { spec, expectations } = this.run;
    try {
      return expectations?.(test, entries) ?? entries;
    } catch (error) {
      const failure = failureOf(error);
      return entries.map(({ record }) => entryOf({ ...record, error: failure }, spec.presentation));
    }
  }

  private async explain(entry: Entry, test: TestFile, query: number): Promise<Entry> {
    if (entry.status !== 'failed' || ++this.explanations > MOST_EXPLANATIONS) return entry;
    const { spec, settings } = this.run;
    try {
      return {
        ...entry,
        explanation: await spec.explain!(entry.record as never, loadTest(test), settings, query),
      };
    } catch (error) {
      return { ...entry, explanation: { text: `No explanation: ${failureOf(error).message}` } };
    }
  }

  /** A fault in the test is told once, though every model meets it. */
  private warn(entries: readonly Entry[]): void {
    const messages = new Set<string>();
    for (const entry of entries) {
      const { error, file } = entry.record;
      if (error) messages.add(describeFailure(error, file, errorStyle()));
      else if (entry.uncompared || (entry.status === 'unknown' && this.run.destination)) {
        messages.add(describeUnknown(entry, errorStyle()));
      }
      if (entry.unmet?.length && !this.run.showsUnmet) messages.add(describeUnmet(entry, errorStyle()));
    }
    for (const message of messages) printError(message);
  }
}
