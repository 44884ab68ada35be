import type { LoadedModel, Model } from '../../models/model.js';
import { listModels } from '../../models/shipped-models.js';
import { architectureNamed, familyOf } from '../../dialects/registry.js';
import type { State } from '../../program/state.js';
import { InputError } from '../../source/input-error.js';
import { secondsLeft } from '../../source/supervision.js';
import { check } from './check.js';
import type { Options } from '../options.js';
import { prepare, resolveModel } from '../subject/prepare.js';
import type { CheckResult } from '../results.js';

export interface CompareOptions extends Omit<Options, 'model'> {
  /** By default, the shipped models that suit the test. They share `timeout`. */
  readonly models?: readonly (string | Model)[];
}

export interface ComparedResult extends CheckResult {
  /** The final states that SC does not have; null if SC's own are not all known. */
  readonly added: readonly State[] | null;
}

export interface Comparison {
  readonly results: readonly ComparedResult[];
  /** The models that give this test no meaning, such as another instruction set's. */
  readonly refused: readonly { readonly model: string; readonly reason: string }[];
}

/** Checks one test under several models. Throws `InputError`, also if every model refuses the test. */
export function compare(text: string, options: CompareOptions = {}): Comparison {
  const { models: named, file = 'test.litmus', unroll } = options;
  const timeout = secondsLeft(options.timeout);
  const sc = resolveModel('sc');
  const models = named?.map(resolveModel) ?? modelsFor(prepare(text, { file, model: sc }).heading.dialect);
  if (models.length === 0) throw new InputError('invalid', "'models' names no model");
  const answers = new Map<LoadedModel, CheckResult | InputError>();
  const queue = new Set([sc, ...models]);
  const start = Date.now();
  for (const model of queue) {
    // Each has an equal share of what is left, so that one slow model does not starve the rest.
    const share = timeout && Math.max(0, timeout - (Date.now() - start) / 1000) / (queue.size - answers.size);
    answers.set(model, checkOrRefuse(text, { file, model, unroll, timeout: share }));
  }
  const baseline = answers.get(sc)!;
  const isKnown = !(baseline instanceof InputError) && baseline.incomplete.length === 0;
  const known = isKnown ? new Set(baseline.states.map(keyOf)) : undefined;
  const results: ComparedResult[] = [];
  const refused: Comparison['refused'][number][] = [];
  for (const model of models) {
    const answer = answers.get(model)!;
    if (answer instanceof InputError) refused.push({ model: model.name, reason: answer.message });
    else
      results.push({
        ...answer,
        added: known ? answer.states.filter((state) => !known.has(keyOf(state))) : null,
      });
  }
  if (results.length === 0) throw answers.get(models[0]) as InputError;
  return { results, refused };
}

const keyOf = (state: State): string => JSON.stringify(state);

/** A fault in a model's own text, or a limit, is no refusal. */
function checkOrRefuse(text: string, options: Options): CheckResult | InputError {
  try {
    return check(text, options);
  } catch (error) {
    if (error instanceof InputError && error.kind !== 'limit' && error.location?.file === options.file)
      return error;
    throw error;
  }
}

function modelsFor(dialect: string): LoadedModel[] {
  const own = familyOf(dialect);
  return listModels()
    .map(({ name }) => resolveModel(name))
    .filter(({ name, architecture }) => {
      const machine = architectureNamed(architecture);
      if (machine && architecture !== own) {
        const isLanguage = dialect === 'portable' || dialect === 'C';
        return isLanguage && !!machine.hardware && machine.compared !== false && name === machine.models[0];
      }
      // To a language's model, a portable test's plain accesses would only be data races.
      if (dialect === 'portable') return architecture !== 'C';
      // Of the models of C, the default stands for the rest.
      if (architecture === 'C') return dialect === 'C' && name === 'rc11';
      return dialect === 'C' || architecture === undefined || architecture === own;
    });
}
