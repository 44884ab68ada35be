import { isLlvm, parseLlvm } from '../../dialects/llvm/parse-llvm.js';
import { parseTest } from '../../dialects/parse-test.js';
import { architectureNamed, type Dialect } from '../../dialects/registry.js';
import { CompiledModel, type FittedModel } from '../../engine/consistency/compiled-model.js';
import { lockTransactions } from '../../mapping/lock-transactions.js';
import { mapProgram } from '../../mapping/map-program.js';
import { withRegisterEvents } from '../../mapping/register-events.js';
import { isLibrarySource } from '../../models/library.js';
import type { LoadedModel, Model } from '../../models/model.js';
import { listModels, shippedModel } from '../../models/shipped-models.js';
import { ALL_PAIRS } from '../../program/annotation.js';
import type { Program } from '../../program/program.js';
import { errorAt, InputError } from '../../source/input-error.js';
import { Source } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import { secondsLeft, supervision, type Supervision } from '../../source/supervision.js';
import { checkBellFit } from './bell-fit.js';
import { checkKernelFit } from './kernel-fit.js';
import type { Options } from '../options.js';
import type { Result } from '../results.js';

/** A test and a model, ready for the engine. */
export interface Subject {
  /** As it was written. */
  readonly written: Program;
  /** As the model sees it. */
  readonly program: Program;
  readonly model: LoadedModel;
  readonly fitted: FittedModel;
  /** What every result says. */
  readonly heading: Omit<Result, 'incomplete'>;
  /** For `enumerate`. */
  readonly bounds: Pick<Supervision, 'interrupt' | 'part'> & {
    readonly unroll?: number;
    /** In the time of `performance.now()`. */
    readonly deadline?: number;
  };
}

const LANGUAGE_MODELS: Readonly<Record<string, string | undefined>> = {
  C: 'rc11',
  portable: 'sc',
  LLVM: 'rc20',
};

/** Throws `InputError`. `fallback` names the model where the options name none, in place of the dialect's. */
export function prepare(text: string, options: Options, fallback?: string): Subject {
  const { file = 'test.litmus', unroll, timeout } = options;
  checkNumber('unroll', unroll, Number.isInteger(unroll));
  checkNumber('timeout', timeout, typeof timeout === 'number');
  const seconds = secondsLeft(timeout);
  const deadline = seconds === undefined ? undefined : performance.now() + 1000 * seconds;
  const { interrupt, part } = supervision();
  const named = options.model === undefined ? undefined : resolveModel(options.model);
  const source = new Source(file, text);
  const written = isLlvm(text)
    ? parseLlvm(source)
    : parseTest(source, { macros: named?.macros, variants: named?.text.variants });
  const model = named ?? defaultModel(written, fallback);
  return subjectOf(written, model, { unroll, deadline, interrupt, part }, !named);
}

/** The same for a program that is parsed already. */
export function subjectOf(
  written: Program,
  model: LoadedModel,
  bounds: Subject['bounds'],
  defaultModel = false,
): Subject {
  const { source, name: test } = written;
  const dialect = written.dialect as Dialect;
  const compiled = CompiledModel.of(model.text);
  // A model that may have been written for herd7 must see a C test as herd7 shows it, whatever its title.
  const isOurs = (): boolean =>
    isLibrarySource(model.text.files.at(-1)!.source) ||
    ALL_PAIRS.some((pair) => compiled.general.mentioned.has(`F.${pair}`));
  const mapped = mapProgram(
    dialect === 'portable' ? lockTransactions(written) : written,
    model.architecture ?? (dialect === 'C' && !isOurs() ? 'C' : undefined),
    model.name,
  );
  const program = compiled.general.usesRegisters ? withRegisterEvents(mapped) : mapped;
  checkKernelFit(program, model, compiled.general);
  checkBellFit(program, model, compiled.general);
  const heading = { file: source.file, test, dialect, model: model.name, defaultModel };
  return { written, program, model, fitted: compiled.fit(program), heading, bounds };
}

export function resolveModel(model: string | Model): LoadedModel {
  const found = typeof model === 'string' ? shippedModel(model) : model;
  if (found && 'text' in found) return found as LoadedModel;
  if (typeof model !== 'string')
    throw new InputError('invalid', "a model is a name, or what 'loadModel' returns");
  const names = listModels().map(({ name }) => name);
  throw new InputError(
    'invalid',
    `there is no model '${model}'${didYouMean(model, names) || `; the models are ${names.join(', ')}`}`,
  );
}

export function defaultModel({ dialect, source }: Program, fallback?: string): LoadedModel {
  const name = fallback ?? architectureNamed(dialect)?.models[0] ?? LANGUAGE_MODELS[dialect];
  if (name) return resolveModel(name);
  throw errorAt(
    source,
    0,
    'invalid',
    "a kernel test needs the kernel's model: name it with --conf linux-kernel.cfg",
  );
}

function checkNumber(name: string, value: number | undefined, fits: boolean): void {
  if (value === undefined || (fits && value >= 0)) return;
  throw new InputError(
    'invalid',
    `'${name}' must be a ${name === 'unroll' ? 'whole ' : ''}number, and not negative`,
  );
}
