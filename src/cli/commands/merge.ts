import { joinChecks, joinRaces, joinVerifications } from '../../analysis/parts/join-results.js';
import { describeFailure } from '../../report/describe-failure.js';
import { combinedPresentation, type Presentation } from '../../report/presentation.js';
import { printableName } from '../../report/printable.js';
import type { Entry } from '../../report/report.js';
import { EXIT, type ResultRecord } from '../../report/result-record.js';
import { PLAIN } from '../../report/style.js';
import { Tally } from '../../report/tally.js';
import { mergeResults } from '../../suite/merge-results.js';
import { holdsData, replaceFile } from '../../suite/output-file.js';
import { command, type CommandTable } from '../command.js';
import { entryOf, isSound } from '../entry-of.js';
import { formatOfFile, FORMATS } from '../formats.js';
import { usageError } from '../options.js';
import { SUITE_OPTIONS } from '../suite-options.js';
import { errorStyle, outputStyle, print, printError } from '../terminal.js';

export const merge = command(
  {
    name: 'merge',
    summary: 'Join files of JSON results, and report missing or doubled shards or parts',
    operands: 'FILE...',
    options: {
      format: {
        ...SUITE_OPTIONS.format,
        describe:
          "Any format of the results' command; by default json, or what the name of --output asks for",
      },
      output: { ...SUITE_OPTIONS.output, describe: 'Write to this file' },
      force: SUITE_OPTIONS.force,
      quiet: SUITE_OPTIONS.quiet,
    },
    examples: [
      ['shard-*.jsonl --output all.jsonl', 'The results that one run would have given'],
      ['part-*.jsonl --format text', 'The answer of a search that was run with --part'],
      ['all.jsonl --output report.html', 'The same results as a page'],
    ],
  },
  async ({ output, force, quiet = false, ...values }, operands, table) => {
    if (operands.length === 0) throw usageError("no file is named; 'fencepost merge --help' has examples");
    const path = output === '-' ? undefined : output;
    if (path !== undefined && !force && holdsData(path))
      throw usageError(`${path} exists; --force overwrites it`);
    const presentation = combinedPresentation(await allPresentations(table));
    const { tests, commands, problems } = mergeResults(
      operands,
      (record) => isSound(record, presentation),
      joinParts,
    );
    if (tests.length === 0 && problems.length > 0) throw usageError(problems.join('; '));
    if (commands.length === 0) throw usageError('these files hold no results');
    const name = commands.length === 1 ? commands[0] : 'merge';
    const formats = (await table.get(name)?.())?.formats ?? FORMATS;
    const format = values.format ?? (path === undefined ? 'json' : formatOfFile(path, formats));
    if (!Object.hasOwn(formats, format)) {
      throw usageError(
        `--format takes one of ${Object.keys(formats).join(', ')} for these results, not '${format}'`,
      );
    }
    const style = path === undefined ? outputStyle() : PLAIN;
    const report = await formats[format]({ command: name, presentation, style, tests: tests.length, quiet });
    const tally = new Tally();
    const writeAll = (write: (text: string) => void): void => {
      write(report.start ?? '');
      for (const lines of tests) {
        const entries = lines.map((line) => entryIn(line, presentation));
        tally.add(entries);
        write(report.add(entries));
        for (const { error, file } of format === 'text' ? entries.map(({ record }) => record) : []) {
          if (error) printError(describeFailure(error, file, errorStyle()));
        }
      }
      write(report.end?.(tally.summary(PLAIN)) ?? '');
    };
    if (path === undefined) writeAll(print);
    else replaceFile(path, writeAll);
    for (const message of problems)
      printError(describeFailure({ kind: 'invalid', message }, undefined, errorStyle()));
    printError(`${tally.summary(errorStyle())}\n`);
    return problems.length > 0 ? EXIT.badInput : tally.exitCode;
  },
);

const JOINS = new Map<string, (parts: never) => object>([
  ['check', joinChecks],
  ['races', joinRaces],
  ['verify', joinVerifications],
]);

function joinParts(parts: readonly ResultRecord[]): ResultRecord {
  const { command, file } = parts[0];
  const join = JOINS.get(command);
  if (join && parts.every((part) => part.command === command && !part.error))
    return join(parts as never) as ResultRecord;
  throw usageError(`the parts of ${printableName(file)} are not results that can be joined`);
}

async function allPresentations(table: CommandTable): Promise<Map<string, Presentation<never>>> {
  const presentations = new Map<string, Presentation<never>>();
  for (const [name, load] of table) {
    const { presentation } = await load();
    if (presentation) presentations.set(name, presentation);
  }
  return presentations;
}

function entryIn(line: string, presentation: Presentation<never>): Entry {
  const { unmet, ...record } = JSON.parse(line) as ResultRecord & Pick<Entry, 'unmet'>;
  const entry = entryOf({ ...record, shard: undefined }, presentation);
  return unmet === undefined ? entry : { ...entry, unmet, status: unmet.length > 0 ? 'failed' : 'ok' };
}
