import { defaultModel, resolveModel } from '../../analysis/subject/prepare.js';
import { Specializer } from '../../cat/specialize.js';
import { parseTest } from '../../dialects/parse-test.js';
import type { NamedText } from '../../models/model-options.js';
import type { Model } from '../../models/model.js';
import { shippedModel } from '../../models/shipped-models.js';
import { Source } from '../../source/source.js';
import { findModel } from '../find-model.js';
import { usageError } from '../options.js';
import type { HerdSettings } from './herd-options.js';
import { checkVariants } from './herd-variants.js';

/** Gives each test its model, or none where the library's default will do. */
export function herdModels(settings: HerdSettings): (test: NamedText) => Model | undefined {
  const { model: name, bell, macros, variants, skipChecks } = settings;
  const named = name === undefined ? undefined : load(name, settings);
  if (named || (!bell && !macros && variants.length + skipChecks.length === 0)) {
    checkVariants(variants);
    return () => named;
  }
  // These options go with the default model, and only the test can say which that is.
  const reading = { macros: resolveModel(findModel('rc11', settings).model).macros, variants };
  checkVariants(variants);
  const defaults = new Map<string, Model>();
  return ({ file, text }) => {
    const own = defaultModel(parseTest(new Source(file, text), reading)).name;
    if (!defaults.has(own)) defaults.set(own, load(own, settings));
    return defaults.get(own);
  };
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
