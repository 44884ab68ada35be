import { appendFileSync, closeSync, openSync, readSync, truncateSync } from 'node:fs';
import type { ResultRecord } from '../report/result-record.js';
import { fingerprintOf, loadTest, type Answer } from './answer.js';
import type { TestFile } from './find-tests.js';
import { errorInLine, parseRecord, resultIn } from './parse-record.js';
import { readLines } from './read-lines.js';
import type { Query } from './query.js';

/** The lines that answer one question. Only their place is held, so that a large file costs little memory. */
interface Group {
  readonly file: string;
  readonly command: string;
  readonly fingerprint?: string;
  readonly start: number;
  end: number;
  linesMissing: number;
}

/** The result file of a run that is being resumed. Opening it cuts off what a kill left unfinished. */
export class EarlierResults<R> {
  private readonly groups: Group[] = [];
  private readonly kept = new Map<number, Group>();
  private readonly descriptor: number;

  constructor(
    path: string,
    tests: readonly TestFile[],
    queries: readonly Query<R>[],
    isSound: (record: ResultRecord) => boolean,
  ) {
    let unended = false;
    for (const line of readLines(path)) {
      if (line.bytes === undefined)
        throw errorInLine(path, line, 'only a result file in UTF-8 can be resumed');
      const record = parseRecord(path, line);
      if (record === undefined) continue;
      // With no fingerprint, a damaged result is asked again.
      this.add(isSound(record) ? record : { ...record, fingerprint: undefined }, line.bytes);
      unended = line.unended;
    }
    if (this.groups.at(-1)?.linesMissing) this.groups.pop();
    else if (unended) {
      appendFileSync(path, '\n');
      this.groups.at(-1)!.end++;
    }
    truncateSync(path, this.groups.at(-1)?.end ?? 0);
    this.descriptor = openSync(path, 'r');
    this.match(tests, queries);
  }

  get size(): number {
    return this.kept.size;
  }

  has(position: number): boolean {
    return this.kept.has(position);
  }

  get(position: number): Answer<R> {
    const group = this.kept.get(position)!;
    const lines = this.textOf(group).trim().split('\n');
    const results = lines.map((line) => resultIn(JSON.parse(line) as ResultRecord) as R);
    return { results, seconds: 0, fingerprint: group.fingerprint };
  }

  /** The lines that a run of these commands on these tests does not replace. */
  *others(tests: readonly TestFile[], commands: ReadonlySet<string>): Generator<string> {
    const files = new Set(tests.map(({ file }) => file));
    for (const group of this.groups) {
      if (!files.has(group.file) || !commands.has(group.command)) yield this.textOf(group);
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private add(
    { file, command, fingerprint, lines = 1 }: ResultRecord,
    [start, end]: readonly [number, number],
  ): void {
    const last = this.groups.at(-1);
    if (last?.linesMissing && last.fingerprint === fingerprint && last.file === file) {
      last.linesMissing--;
      last.end = end;
    } else this.groups.push({ file, command, fingerprint, start, end, linesMissing: lines - 1 });
  }

  private match(tests: readonly TestFile[], queries: readonly Query<R>[]): void {
    // An error has no fingerprint, so it is asked again.
    const whole = this.groups.filter((group) => group.fingerprint !== undefined && group.linesMissing === 0);
    const byQuestion = new Map(whole.map((group) => [group.fingerprint + group.file, group]));
    tests.forEach((test, index) => {
      try {
        const loaded = loadTest(test);
        queries.forEach((query, offset) => {
          const group = byQuestion.get(fingerprintOf(loaded, query) + test.file);
          if (group !== undefined) this.kept.set(index * queries.length + offset, group);
        });
      } catch {
        // The run reports a test that cannot be read.
      }
    });
  }

  private textOf({ start, end }: Group): string {
    const bytes = Buffer.allocUnsafe(end - start);
    readSync(this.descriptor, bytes, 0, bytes.length, start);
    return bytes.toString();
  }
}
