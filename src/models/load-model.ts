import { Specializer } from '../cat/specialize.js';
import { architectureNamed, EVENT_SETS, familyOf } from '../dialects/registry.js';
import { Source } from '../source/source.js';
import { Includes } from './includes.js';
import { libraryFile, type ModelFile } from './library.js';
import type { LoadedModel, Model } from './model.js';
import type { ModelOptions } from './model-options.js';

/** Reads a model from its cat text. Throws `InputError`. */
export function loadModel(text: string, options: ModelOptions = {}): Model {
  const { file = 'model.cat' } = options;
  const includes = new Includes(options.include);
  const name = options.name ?? file.replace(/^.*[\\/]/, '');
  const model = assemble(name, includes.parse({ file, text }), includes, options);
  // One run finds its faults now, and every file that it includes.
  Specializer.of(model.text);
  return model;
}

export function assemble(
  name: string,
  main: ModelFile,
  includes: Includes,
  options: ModelOptions,
): LoadedModel {
  const { bell, macros, variants = [], skipChecks = [] } = options;
  const { heading } = main;
  const files = [libraryFile('lib/stdlib.cat')!, ...(bell ? [includes.parse(bell)] : []), main];
  return {
    name,
    architecture: heading === 'C' || architectureNamed(heading) ? familyOf(heading) : undefined,
    text: { files, include: includes.include, eventSets: EVENT_SETS, variants, skipChecks },
    macros: macros && new Source(macros.file, macros.text),
  };
}
