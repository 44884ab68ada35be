import { jsonLine } from '../../report/json-report.js';
import { printable, printableName } from '../../report/printable.js';
import { EXIT, FORMAT_VERSION } from '../../report/result-record.js';
import { counted, grouped } from '../../report/words.js';
import { STATES_NOT_COMPARED, type Difference } from '../../suite/differences.js';
import { pairOutcomes, type Pair } from '../../suite/pair-outcomes.js';
import { readOutcomes } from '../../suite/read-outcomes.js';
import { command } from '../command.js';
import { usageError } from '../options.js';
import { outputStyle, print, printError } from '../terminal.js';

type Names = readonly [string, string];

export const diff = command(
  {
    name: 'diff',
    summary: 'Compare two files of results, logs of herd7 or litmus7, or kinds files',
    operands: 'A B',
    options: {
      common: { type: 'boolean', describe: 'Pass over tests that only one file has' },
      format: { type: 'string', alias: 'f', choices: ['text', 'json'], describe: 'How to print differences' },
    },
    examples: [
      ['before.jsonl after.jsonl', 'What a change to a model did'],
      ['herd7.log results.jsonl', 'Where herd7 and Fencepost disagree'],
      ['hardware.log results.jsonl', "States in litmus7's log that the model forbids"],
    ],
  },
  ({ common, format }, operands) => {
    if (operands.length !== 2) throw usageError(`diff takes two files, not ${operands.length}`);
    const names = operands as unknown as Names;
    const all = pairOutcomes(readOutcomes(names[0]), readOutcomes(names[1]));
    const both = all.filter(({ first, second }) => first && second);
    if (both.length === 0)
      throw usageError(`nothing was compared: ${names.join(' and ')} have no test in common`);
    // A machine is seldom given the very tests that a model is.
    const onlyCommon = common || both.some(({ first, second }) => first!.observed ?? second!.observed);
    const shown = (onlyCommon ? both : all).filter(
      (pair) => !pair.first || !pair.second || pair.differences.length > 0 || pair.undecided,
    );
    for (const pair of shown) print(format === 'json' ? asJson(pair) : asText(pair, names));
    const differing = both.filter(({ differences }) => differences.length > 0).length;
    const alone = all.length > both.length ? `; ${grouped(all.length - both.length)} in one file only` : '';
    const unknown = both.filter(({ undecided }) => undecided).length;
    const counts =
      `${grouped(both.length - differing - unknown)} alike, ${grouped(differing)} different` +
      (unknown > 0 ? `, ${grouped(unknown)} unknown` : '');
    printError(`${counted(both.length, 'result')} compared: ${counts}${alone}.\n`);
    return shown.length > unknown ? EXIT.failed : unknown > 0 ? EXIT.unknown : EXIT.ok;
  },
);

function asJson({ first, second, differences, undecided }: Pair): string {
  const { test, file } = { ...second, ...first };
  const only = first && second ? undefined : first ? 'first' : 'second';
  const models = [first?.subject ?? null, second?.subject ?? null];
  return jsonLine({
    version: FORMAT_VERSION,
    command: 'diff',
    file,
    test,
    models,
    only,
    differences,
    undecided,
  });
}

function asText({ first, second, differences, undecided }: Pair, names: Names): string {
  const file = first?.file ?? second?.file;
  const test = first?.test ?? second?.test;
  const subjects = [...new Set([first?.subject ?? [], second?.subject ?? []].flat())];
  const title =
    (test !== undefined && file !== undefined ? `${test} (${file})` : (test ?? file)) +
    (subjects.length > 0 ? ` under ${subjects.join(' and ')}` : '');
  const lines =
    first && second ? differences.map((one) => describe(one, names)) : [`only in ${names[first ? 0 : 1]}`];
  if (undecided) lines.push(STATES_NOT_COMPARED);
  return `${outputStyle().bold(printableName(title))}\n${lines.map((line) => `  ${printable(line)}\n`).join('')}`;
}

function describe({ what, first, second, observed, forbidden }: Difference, [a, b]: Names): string {
  if (what !== 'state') return `${what}: ${first} in ${a}, ${second} in ${b}`;
  if (forbidden) return `forbidden, but observed ${counted(observed!, 'time')}: ${first ?? second}`;
  return `state only in ${first === undefined ? b : a}: ${first ?? second}`;
}
