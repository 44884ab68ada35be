import { copyFileSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { jsonLine } from '../report/json-report.js';
import type { Presentation } from '../report/presentation.js';
import type { ResultRecord } from '../report/result-record.js';
import { EarlierResults } from '../suite/earlier-results.js';
import type { TestFile } from '../suite/find-tests.js';
import { holdsData, OutputFile } from '../suite/output-file.js';
import { fileError, sharedTexts } from '../suite/read-text.js';
import type { Query } from '../suite/query.js';
import { isSound } from './entry-of.js';
import { usageError } from './options.js';

export interface DestinationOptions {
  readonly path: string;
  readonly isJson: boolean;
  readonly presentation: Presentation<never>;
  readonly resume?: boolean;
  readonly force?: boolean;
}

/**
 * The file of `--output`, such that a kill at any moment loses nothing that was finished. New results
 * are appended to a journal of JSON lines. For JSON that is the file itself, which is replaced in
 * one step at the end if the run was resumed or saved results out of order; other formats have
 * `FILE.partial` until the run is over.
 */
export class Destination<R> {
  readonly earlier: EarlierResults<R> | undefined;
  private report: OutputFile;
  private journal: OutputFile | undefined;
  private journalPath: string;
  private draftPath: string | undefined;
  /** Positions whose records are in the journal ahead of their turn. */
  private readonly early = new Set<number>();
  private readonly commands = new Set<string>();

  constructor(
    { path, isJson, presentation, resume, force }: DestinationOptions,
    private readonly tests: readonly TestFile[],
    queries: readonly Query<R>[],
  ) {
    if (holdsData(path)) refuseInput(path, tests);
    const journalPath = (this.journalPath = isJson ? path : `${path}.partial`);
    const unfinished = holdsData(journalPath);
    if (!force && (unfinished ? !resume : holdsData(path))) {
      const existing = holdsData(path) ? path : journalPath;
      const advice = unfinished
        ? '--resume goes on with it, and '
        : resume
          ? 'only JSON can be resumed once it is complete; '
          : '';
      throw usageError(`${existing} exists; ${advice}--force overwrites it`);
    }
    this.earlier =
      resume && unfinished
        ? new EarlierResults(journalPath, tests, queries, (record) => isSound(record, presentation))
        : undefined;
    if (isJson && this.earlier) {
      this.journalPath = realpathSync(path);
      this.draftPath = `${this.journalPath}.resuming`;
    }
    this.report = new OutputFile(this.draftPath ?? path);
    const needsJournal = isJson ? this.earlier !== undefined : statSync(path).isFile();
    this.journal = needsJournal ? new OutputFile(journalPath, this.earlier ? 'a' : 'w') : undefined;
  }

  write(text: string): void {
    this.report.write(text);
  }

  /** Takes the records that answer one question. */
  note(records: readonly ResultRecord[], position: number): void {
    for (const { command } of records) this.commands.add(command);
    if (!this.earlier?.has(position) && !this.early.delete(position))
      this.journal?.write(records.map(jsonLine).join(''));
  }

  /** The same ahead of their turn, so that a kill does not lose what waits behind a slow test. */
  noteEarly(records: readonly ResultRecord[], position: number): void {
    if (!this.journal && statSync(this.journalPath, { throwIfNoEntry: false })?.isFile()) this.startDraft();
    this.note(records, position);
    this.early.add(position);
  }

  flush(): void {
    this.journal?.flush();
    this.report.flush();
  }

  /** Gives the number of earlier results that are not of this run, and stay at the end of the file. */
  close(): number {
    let others = 0;
    for (const lines of (this.draftPath && this.earlier?.others(this.tests, this.commands)) || []) {
      this.report.write(lines);
      others++;
    }
    for (const file of [this.earlier, this.journal, this.report]) file?.close();
    if (this.draftPath) renameSync(this.draftPath, this.journalPath);
    else if (this.journal) rmSync(this.journalPath);
    return others;
  }

  /** The JSON file becomes the journal, and the results in order go on in a copy. */
  private startDraft(): void {
    const path = (this.journalPath = realpathSync(this.journalPath));
    this.draftPath = `${path}.resuming`;
    this.report.flush();
    try {
      copyFileSync(path, this.draftPath);
    } catch (error) {
      throw fileError(error, this.draftPath);
    }
    [this.journal, this.report] = [this.report, new OutputFile(this.draftPath, 'a')];
  }
}

/** In `--output *.litmus` the name of the output was forgotten, and not even `--force` should cost a test. */
function refuseInput(path: string, tests: readonly TestFile[]): void {
  const isSame = (other: string): boolean =>
    basename(other) === basename(path) && holdsData(other) && realpathSync(other) === realpathSync(path);
  if (
    /\.(litmus|cat)$/i.test(path) ||
    tests.some(({ file }) => isSame(file)) ||
    [...sharedTexts.keys()].some(isSame)
  ) {
    throw usageError(`--output takes the file for the results, but ${path} is a test or a model`);
  }
}
