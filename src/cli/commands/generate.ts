import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { generateCycle, generateSuite } from '../../analysis/generate/generate.js';
import {
  INGREDIENTS,
  languageNamed,
  ownModel,
  usualLanguage,
  type Language,
} from '../../analysis/generate/vocabulary.js';
import type { LoadedModel } from '../../models/model.js';
import { printableName } from '../../report/printable.js';
import { EXIT } from '../../report/result-record.js';
import { counted, grouped } from '../../report/words.js';
import { holdsData, replaceFile } from '../../suite/output-file.js';
import { fileError } from '../../suite/read-text.js';
import { command } from '../command.js';
import { chosenModels, MODEL_OPTIONS } from '../model-options.js';
import { usageError, type Values } from '../options.js';
import { ProgressBar } from '../progress-bar.js';
import { SUITE_OPTIONS } from '../suite-options.js';
import { print } from '../terminal.js';

/** The options that `generate` shares with `distinguish`. */
export const GENERATING_OPTIONS = {
  model: MODEL_OPTIONS.model,
  relax: MODEL_OPTIONS.relax,
  arch: {
    type: 'string',
    value: 'DIALECT',
    describe: 'Write tests in this dialect: portable, C, or an instruction set',
  },
  using: {
    type: 'list',
    value: 'KINDS',
    choices: INGREDIENTS,
    describe: 'What may order the accesses; by default all',
  },
  bell: MODEL_OPTIONS.bell,
  include: MODEL_OPTIONS.include,
  variant: MODEL_OPTIONS.variant,
  'skip-check': MODEL_OPTIONS['skip-check'],
  force: { type: 'boolean', describe: 'Overwrite what --output names' },
  progress: SUITE_OPTIONS.progress,
} as const;

const OPTIONS = {
  cycle: {
    type: 'string',
    value: 'EDGES',
    describe: "Write the test whose outcome is this cycle, in diy7's edge names",
  },
  ...GENERATING_OPTIONS,
  model: { ...MODEL_OPTIONS.model, describe: "The model of the suite, and of each test's Result: comment" },
  accesses: { type: 'integer', min: 2, describe: 'The most accesses in a cycle of the suite; by default 4' },
  allowed: { type: 'boolean', describe: 'Add the weakened neighbours of the forbidden tests to the suite' },
  output: {
    type: 'string',
    value: 'PATH',
    alias: 'o',
    describe: "The suite's directory, or a file for the one test",
  },
} as const;

export function refuseOverwriting(path: string, force: boolean | undefined): void {
  if (!force && holdsData(path)) throw usageError(`${path} exists; --force overwrites it`);
}

export const generate = command(
  {
    name: 'generate',
    summary: "Write the litmus test for a cycle, or a model's conformance suite",
    options: OPTIONS,
    examples: [
      ['--cycle "PodWW Rfe DpAddrdR Fre"', 'Message passing with an address dependency'],
      ['--cycle "LwSyncdWW Rfe DpAddrdR Fre" --arch PPC', "The same in Power's assembly, with a fence"],
      ['--model tso --arch X86_64 --accesses 5 --output suite', 'The minimal tests that tso forbids'],
    ],
  },
  (values, operands) => {
    if (operands.length > 0)
      throw usageError(
        `generate takes no file, but was given '${operands[0]}'; put a cycle in quotes after --cycle`,
      );
    const named = chosenModels(values).flatMap(
      ({ options }) => (options.model as LoadedModel | undefined) ?? [],
    );
    if (values.cycle === undefined && named.length === 0 && values.arch === undefined)
      throw usageError('name a cycle with --cycle, or a model for a suite with --model');
    const language = languageNamed(values.arch ?? usualLanguage(named));
    const models = named.length > 0 ? named : [ownModel(language)];
    if (values.cycle === undefined) writeSuite(values, language, models);
    else writeCycle(values.cycle, values, language, models);
    return EXIT.ok;
  },
);

function writeCycle(
  cycle: string,
  values: Values<typeof OPTIONS>,
  language: Language,
  models: readonly LoadedModel[],
): void {
  const stray = (['accesses', 'allowed', 'using'] as const).find((name) => values[name] !== undefined);
  if (stray) throw usageError(`--${stray} is for a suite, and --cycle writes one test`);
  const { name, text } = generateCycle(cycle, language, models);
  const { output = '-' } = values;
  if (output === '-') return print(text);
  const path = /[\\/]$/.test(output) || testsIn(output, 'file') ? join(output, `${name}.litmus`) : output;
  refuseOverwriting(path, values.force);
  replaceFile(path, (write) => write(text));
}

function writeSuite(
  values: Values<typeof OPTIONS>,
  language: Language,
  models: readonly LoadedModel[],
): void {
  const { output, accesses = 4, allowed, using } = values;
  if (models.length > 1) throw usageError(`a suite is for one model, not ${models.length}`);
  if (!output) throw usageError('name the directory for the suite with --output');
  if (testsIn(output, 'refuse')?.length && !values.force)
    throw usageError(
      `${output} holds tests already; --force adds to them, and overwrites those of the same name`,
    );
  const bar = new ProgressBar(1, 0, values.progress);
  let [all, forbidden] = [0, 0];
  const progress = (fraction: number): void => bar.show(fraction);
  for (const { name, text, observations } of generateSuite(models[0], language, {
    accesses,
    allowed,
    using,
    progress,
  })) {
    replaceFile(join(output, `${name}.litmus`), (write) => write(text));
    all++;
    if (observations[0] === 'never') forbidden++;
  }
  bar.clear();
  const model = printableName(models[0].name);
  const kinds = allowed
    ? `${grouped(forbidden)} that ${model} forbids, and ${grouped(all - forbidden)} that it allows`
    : `${model} forbids each`;
  if (all === 0) print(`${model} forbids no cycle of up to ${accesses} accesses, so no test was written.\n`);
  else print(`Wrote ${counted(all, `${language.name} test`)} to ${printableName(output)}: ${kinds}.\n`);
}

/** The tests in a directory, or nothing if there is no directory of that name. */
function testsIn(path: string, ifFile: 'file' | 'refuse'): string[] | undefined {
  let isDirectory: boolean | undefined;
  try {
    isDirectory = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    if (isDirectory) return readdirSync(path).filter((name) => name.endsWith('.litmus'));
  } catch (error) {
    throw fileError(error, path);
  }
  if (isDirectory === false && ifFile === 'refuse')
    throw usageError(`${path} is a file, and a suite needs a directory`);
  return undefined;
}
