import { resolveModel } from '../../analysis/subject/prepare.js';
import { Specializer } from '../../cat/specialize.js';
import { firstWord } from '../../dialects/parse-test.js';
import { architectureOfHeader } from '../../dialects/registry.js';
import type { NamedText } from '../../models/model-options.js';
import type { Model } from '../../models/model.js';
import { shippedModel } from '../../models/shipped-models.js';
import { Source } from '../../source/source.js';
import { findModel } from '../find-model.js';
import { usageError } from '../options.js';
import type { HerdSettings } from './herd-options.js';
import { checkVariants } from './herd-variants.js';

/** Gives each test its model, or none if the text is no test. */
export function herdModels(settings: HerdSettings): (test: NamedText) => Model | undefined {
  const { model: name, bell, macros, variants } = settings;
  if (name !== undefined) {
    const named = load(name, settings);
    checkVariants(variants);
    return () => named;
  }
  // A fault in these files is told once, and not for each test.
  if (bell ?? macros) findModel('sc', settings);
  const defaults = new Map<string, Model>();
  return (test) => {
    const own = defaultModelFile(test);
    if (own === undefined) return undefined;
    if (!defaults.has(own)) {
      const model = load(own, settings);
      checkVariants(variants);
      defaults.set(own, model);
    }
    return defaults.get(own);
  };
}

/** The file that herd7 would look for on its search path. A shipped model stands in where there is none. */
function defaultModelFile({ file, text }: NamedText): string | undefined {
  const { word } = firstWord(new Source(file, text));
  if (word === 'test') return 'sc';
  if (word.toUpperCase() === 'C') return 'c11_partialSC.cat';
  const architecture = architectureOfHeader(word);
  return architecture && (architecture.herdModel ?? `${architecture.models[0]}.cat`);
}

function load(name: string, settings: HerdSettings): Model {
  const { model } = findModel(name, settings);
  if (settings.skipChecks.length === 0 || shippedModel(model.name)?.name !== model.name) return model;
  // herd7 ignores a name that the model lacks. But its file of this name may have the check, where ours does not.
  const { axioms } = Specializer.of(resolveModel(model.name).text).general;
  const checks = [...new Set(axioms.map((axiom) => axiom.name))];
  const unknown = settings.skipChecks.find((check) => !checks.includes(check));
  if (unknown === undefined) return model;
  throw usageError(
    `-skipcheck ${unknown}: the checks of the shipped model '${model.name}' are ${checks.join(', ')}`,
  );
}
