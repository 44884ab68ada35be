import { availableParallelism } from 'node:os';
import type { Piece, PieceResult } from '../../analysis/generate/difference-finder.js';
import { DifferenceSearch } from '../../analysis/generate/distinguish.js';
import type { Model } from '../../models/model.js';
import { distinguishText } from '../../report/distinguish-report.js';
import { jsonLine } from '../../report/json-report.js';
import { printableData } from '../../report/printable.js';
import { EXIT, FORMAT_VERSION } from '../../report/result-record.js';
import { replaceFile } from '../../suite/output-file.js';
import type { Query } from '../../suite/query.js';
import { runSuite } from '../../suite/run-suite.js';
import { command, type Command } from '../command.js';
import { chosenModels } from '../model-options.js';
import { usageError, type Values } from '../options.js';
import { ProgressBar } from '../progress-bar.js';
import { SUITE_OPTIONS } from '../suite-options.js';
import { outputStyle, print, printError } from '../terminal.js';
import { GENERATING_OPTIONS, refuseOverwriting } from './generate.js';

const OPTIONS = {
  ...GENERATING_OPTIONS,
  model: { ...GENERATING_OPTIONS.model, describe: 'Another way to name A or B' },
  relax: {
    ...GENERATING_OPTIONS.relax,
    describe: 'In place of A or B, a model that relaxes any of WR,WW,RR,RW,rfe,rfi',
  },
  'skip-check': {
    ...GENERATING_OPTIONS['skip-check'],
    describe: 'Leave the check of this name out of the first model',
  },
  accesses: { type: 'integer', min: 1, describe: 'The most accesses that the test may have; by default 6' },
  output: { type: 'string', value: 'FILE', alias: 'o', describe: 'Write the smallest test to this file' },
  format: { type: 'string', alias: 'f', choices: ['text', 'json'], describe: 'How to print the result' },
  timeout: {
    ...SUITE_OPTIONS.timeout,
    describe: 'Seconds after which the search stops, and says how far it came',
  },
  jobs: SUITE_OPTIONS.jobs,
} as const;

/** `deadline` is as `Date.now()` counts, which all threads share. */
type Settings = Values<typeof OPTIONS> & { readonly deadline?: number };

/** Smaller programs are searched in less time than workers take to start. */
const SHARED_FROM = 6;

function searchOf(settings: Settings): DifferenceSearch {
  const { model = [], relax = [], 'skip-check': skipped, ...shared } = settings;
  const wanted: { model?: string[]; relax?: string[] }[] = [
    ...model.map((name) =>
      name.startsWith('relax:') ? { relax: [name.slice('relax:'.length)] } : { model: [name] },
    ),
    ...relax.map((orders) => ({ relax: [orders] })),
  ];
  if (wanted.length !== 2)
    throw usageError(`distinguish takes two models, not ${wanted.length}: names, .cat files or --relax sets`);
  if (skipped && !wanted[0].model)
    throw usageError('--skip-check is for the first model, which must be a name or a file');
  const [first, second] = wanted.map((one, i) => {
    const files = one.model && { ...shared, 'skip-check': i === 0 ? skipped : undefined };
    return chosenModels({ ...files, ...one })[0].options.model as Model;
  });
  const renamed = (one: Model, name: string | undefined): Model =>
    name && name !== one.name ? { ...one, name } : one;
  if (skipped)
    return new DifferenceSearch(
      renamed(first, `${first.name} without ${skipped.join(', ')}`),
      second,
      settings,
    );
  // Two files of one name are told apart by their paths.
  const paths = first.name === second.name ? model : [];
  return new DifferenceSearch(renamed(first, paths[0]), renamed(second, paths[1]), settings);
}

function queryOf({ finder }: DifferenceSearch, { deadline = Infinity }: Settings): Query<PieceResult> {
  return { ask: ({ text }) => finder.search(JSON.parse(text) as Piece, () => Date.now() > deadline) };
}

async function searchAll(search: DifferenceSearch, settings: Settings): Promise<void> {
  const { jobs = availableParallelism() } = settings;
  const query = queryOf(search, settings);
  const bar = new ProgressBar(1, 0, settings.progress);
  for (const pieces of search.rounds()) {
    const tests = pieces.map((piece) => ({ file: `${piece.size} accesses`, text: JSON.stringify(piece) }));
    const isShort = search.finder.suiteOf === undefined && pieces.every(({ size }) => size < SHARED_FROM);
    if (jobs === 1 || isShort || pieces.length === 0) {
      for (const test of tests) {
        search.add(query.ask(test) as PieceResult);
        bar.show(search.progress);
      }
      continue;
    }
    await runSuite(
      { tests, queries: [query], recipe: { command: 'distinguish', settings }, jobs, workersOnly: true },
      {
        answered(_, [{ results, failure }]) {
          if (failure) search.stop(failure.message);
          else search.add(results[0]);
          bar.show(search.progress);
        },
      },
    );
  }
  bar.clear();
}

export const distinguish: Command = {
  ...command(
    {
      name: 'distinguish',
      summary: 'Find a smallest test that tells two models apart',
      operands: 'A B',
      options: OPTIONS,
      examples: [
        ['tso pc', 'A test that one allows and the other forbids, explained under both'],
        ['power power --skip-check observation', 'A test that needs this check of the model'],
        ['rc11 power', 'An outcome that C forbids and the compiled program has'],
      ],
    },
    async (values, operands) => {
      const { output, force, timeout } = values;
      if (output !== undefined) refuseOverwriting(output, force);
      const deadline = timeout === undefined ? undefined : Date.now() + 1000 * timeout;
      const settings = { ...values, model: [...operands, ...(values.model ?? [])], deadline };
      const search = searchOf(settings);
      await searchAll(search, settings);
      const result = search.result();
      if (values.format === 'json')
        print(jsonLine({ version: FORMAT_VERSION, command: 'distinguish', ...result }));
      else print(distinguishText(printableData(result), outputStyle()));
      if (output !== undefined) {
        const test = result.directions.find(({ accesses }) => accesses === result.accesses)?.test;
        if (test) replaceFile(output, (write) => write(test.text));
        else printError('No test was found, so none was written.\n');
      }
      return result.incomplete.length > 0 ? EXIT.unknown : EXIT.ok;
    },
  ),
  queries: (settings: Settings) => [queryOf(searchOf(settings), settings)],
};
