import { parseTest } from '../dialects/parse-test.js';
import type { Program } from '../program/program.js';
import { errorAt, InputError } from '../source/input-error.js';
import { Source } from '../source/source.js';
import { didYouMean } from '../source/suggest.js';
import { secondsLeft } from '../source/supervision.js';
import { withOpenBarriers } from './open-barriers.js';
import type { TmOptions, TmResult } from './results.js';
import { simulate } from './simulate.js';
import { CATALOGUE, type CatalogueEntry } from './systems/catalogue.js';

const LEAST = { lineSize: 1, capacity: 1, maxStates: 1, runs: 1, seed: 0 } as const;

/** Runs a portable test on transactional-memory systems, and gives a result for each. Throws `InputError`. */
export function tm(text: string, options: TmOptions = {}): TmResult[] {
  checkNumbers(options);
  const named = options.systems && [...new Set(options.systems)].map(systemNamed);
  const program = parseTest(new Source(options.file ?? 'test.litmus', text));
  if (program.dialect !== 'portable') {
    const message = `tm runs portable tests, which begin with 'test'; this one is in ${program.dialect}`;
    throw errorAt(program.source, 0, 'unsupported', message);
  }
  return simulate(withOpenBarriers(program), systemsFor(program, named), {
    ...options,
    timeout: secondsLeft(options.timeout),
  });
}

function checkNumbers(options: TmOptions): void {
  for (const [name, least] of Object.entries(LEAST)) {
    const value = options[name as keyof typeof LEAST];
    if (value === undefined || (Number.isSafeInteger(value) && value >= least)) continue;
    throw new InputError('invalid', `${name} takes a whole number of at least ${least}, not ${value}`);
  }
  if (options.timeout !== undefined && !(options.timeout >= 0)) {
    throw new InputError('invalid', `timeout takes a number of seconds, not ${options.timeout}`);
  }
}

function systemNamed(name: string): CatalogueEntry {
  const entry = CATALOGUE.find((each) => each.name === name);
  if (entry) return entry;
  const names = CATALOGUE.map((each) => each.name);
  const hint = didYouMean(name, names) || `; there are ${names.join(', ')}`;
  throw new InputError('invalid', `there is no system '${name}'${hint}`);
}

function systemsFor(
  program: Program,
  named: readonly CatalogueEntry[] | undefined,
): readonly CatalogueEntry[] {
  const xbegin = program.threads.flatMap(({ code }) => code).find(({ op }) => op === 'xbegin');
  if (!xbegin) return named ?? CATALOGUE;
  const able = CATALOGUE.filter(({ hardware }) => hardware);
  const unable = named?.find(({ hardware }) => !hardware);
  if (!unable) return named ?? able;
  const message = `${unable.name} has no hardware transactions; xbegin runs on ${able.map(({ name }) => name).join(', ')}`;
  throw errorAt(program.source, xbegin.span.start, 'unsupported', message);
}
