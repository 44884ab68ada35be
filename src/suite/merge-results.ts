import { subjectOf, type ResultRecord, type ShardMark } from '../report/result-record.js';
import { counted } from '../report/words.js';
import { SplitQuestion, type JoinParts } from './merge-parts.js';
import { damagedLine, parseRecord } from './parse-record.js';
import { readLines } from './read-lines.js';

export interface Merged {
  /** The lines of each test, in the order of an unsplit run. They stay text, which takes less memory. */
  readonly tests: readonly (readonly string[])[];
  readonly commands: readonly string[];
  /** What is missing or doubled, a sentence each. */
  readonly problems: readonly string[];
}

const MOST_PROBLEMS = 1000;

/** The results of one test in one file. */
interface Piece {
  readonly lines: string[];
  readonly path: string;
  readonly file: string;
  /** How often the run had named this test before. */
  readonly repeat: number;
  readonly mark: ShardMark;
}

/** The shards of one suite under one set of options. */
class SplitRun {
  private readonly pieces = new Map<string, Piece>();
  /** By shard, the files that hold a test of it that another holds too. */
  private readonly doubled = new Map<number, Set<string>>();

  constructor(private readonly first: Piece) {}

  /** Takes a piece once it has all the lines that it will get. */
  add(piece: Piece): void {
    const { index, results = 1 } = piece.mark;
    if (piece.lines.length < results) return;
    // Shards that were given the tests in different orders may use one position for two tests.
    const key = `${index} ${piece.file} ${piece.repeat}`;
    const earlier = this.pieces.get(key);
    if (earlier === undefined) this.pieces.set(key, piece);
    else
      this.doubled.set(
        index,
        (this.doubled.get(index) ?? new Set<string>()).add(earlier.path).add(piece.path),
      );
  }

  get tests(): string[][] {
    return [...this.pieces.values()]
      .sort((a, b) => a.mark.position - b.mark.position)
      .map(({ lines }) => lines);
  }

  problems(amongOthers: boolean): string[] {
    const { count, total } = this.first.mark;
    const name = (index: number): string =>
      `shard ${index}/${count}${amongOthers ? ` of the run in ${this.first.path}` : ''}`;
    const present = new Map<number, number>();
    for (const { mark } of this.pieces.values()) present.set(mark.index, (present.get(mark.index) ?? 0) + 1);
    const problems = [...this.doubled].map(
      ([index, paths]) => `${name(index)} is doubled, in ${[...paths].join(' and ')}`,
    );
    for (let index = 1; index <= Math.min(count, total); index++) {
      if (problems.length >= MOST_PROBLEMS)
        return [...problems, `shards from ${index} on were not looked at`];
      const [found, wanted] = [present.get(index) ?? 0, Math.ceil((total - index + 1) / count)];
      if (found === 0) problems.push(`${name(index)} is missing`);
      else if (found > wanted)
        problems.push(`${name(index)} is doubled: it has ${found} results of ${counted(wanted, 'test')}`);
      else if (found < wanted)
        problems.push(`${name(index)} is unfinished: it has ${found} of ${counted(wanted, 'test')}`);
    }
    return problems;
  }
}

/** Joins result files. Of two answers to one question, the first is kept. */
export function mergeResults(
  paths: readonly string[],
  isSound: (record: ResultRecord) => boolean,
  join: JoinParts,
): Merged {
  const searches = new Map<string, SplitQuestion>();
  const runs = new Map<string, SplitRun>();
  const unsplit: string[][] = [];
  const problems: string[] = [];
  const commands = new Set<string>();
  const seen = new Map<string, { path: string; reading: number }>();
  const close = (piece: Piece): void => {
    const key = `${piece.mark.suite} ${piece.mark.count}`;
    if (!runs.has(key)) runs.set(key, new SplitRun(piece));
    runs.get(key)!.add(piece);
  };
  paths.forEach((path, reading) => {
    let piece: Piece | undefined;
    let lastFile: string | undefined;
    const positions = new Map<string, number[]>();
    for (const line of readLines(path)) {
      const record = parseRecord(path, line);
      if (record && !isSound(record)) throw damagedLine(path, line);
      if (record) commands.add(record.command);
      if (record === undefined) {
        if (line.text.trim() !== '') problems.push(`the last line of ${path} is torn`);
      } else if (record.part) {
        const { part } = record;
        const key = `${part.search} ${part.count} ${record.file}`;
        if (!searches.has(key)) searches.set(key, new SplitQuestion({ ...record, part }));
        searches.get(key)!.add(record, part, path);
      } else if (record.shard) {
        const { shard: mark } = record;
        const goesOn = piece?.mark.position === mark.position && piece.lines.length < (mark.results ?? 1);
        if (piece && !goesOn) close(piece);
        if (!goesOn) {
          const { file } = record;
          const own = [...new Set(positions.get(file)).add(mark.position)];
          positions.set(file, own);
          piece = { lines: [], path, mark, file, repeat: own.indexOf(mark.position) };
        }
        piece!.lines.push(line.text);
      } else {
        const earlier = seen.get(questionOf(record));
        if (earlier && earlier.reading !== reading) {
          problems.push(`the result of ${record.file} is doubled, in ${earlier.path} and ${path}`);
          continue;
        }
        seen.set(questionOf(record), { path, reading });
        if (record.file !== lastFile) unsplit.push([]);
        unsplit.at(-1)!.push(line.text);
        lastFile = record.file;
      }
    }
    if (piece) close(piece);
  });
  if (runs.size > 1)
    problems.push(
      `these are shards of ${runs.size} runs, which differ in their tests, models, options or number of shards`,
    );
  const names = new Set<string>();
  for (const search of searches.values()) {
    const own = search.problems();
    if (names.has(search.name) && own.length > 0)
      problems.push(`the parts of ${search.name} differ in their test, model, options, version or number`);
    names.add(search.name);
    problems.push(...own);
  }
  const joined = [...searches.values()]
    .map((search) => search.lines(join))
    .filter(({ length }) => length > 0);
  return {
    tests: [...[...runs.values()].flatMap((run) => run.tests), ...joined, ...unsplit],
    commands: [...commands],
    problems: [...new Set(problems), ...[...runs.values()].flatMap((run) => run.problems(runs.size > 1))],
  };
}

const questionOf = (record: ResultRecord): string =>
  JSON.stringify([record.command, record.file, subjectOf(record), record.fingerprint]);
