// Under `c11` a plain read sees only a write that happens before it. That check lets the search leave out no
// spin, and few incoherent choices. The model's variant "race-free" has coherence in its place, and finds
// undefined behaviour where the two differ. docs/herd7.md has the argument.
import type { CheckResult } from '../../analysis/results.js';
import { prepare } from '../../analysis/subject/prepare.js';
import { hasLoops } from '../../engine/search/searches.js';
import type { NamedText } from '../../models/model-options.js';
import type { Model } from '../../models/model.js';
import { annotationsOf } from '../../program/control-flow.js';
import { findModel } from '../find-model.js';
import type { HerdSettings } from './herd-options.js';

/** Gives the model to try first, for a test whose model is `model`. */
export function firstModels(settings: HerdSettings): (test: NamedText, model?: Model) => Model | undefined {
  let raceFree: Model | undefined;
  return ({ file, text }, model) => {
    if (model?.name !== 'c11' || settings.skipChecks.length > 0) return model;
    const { program } = prepare(text, { file, model });
    const isAllAtomic = program.threads.every(({ code }) =>
      code.flatMap(annotationsOf).every(({ order }) => order !== 'plain'),
    );
    if (!isAllAtomic && !hasLoops(program)) return model;
    return (raceFree ??= findModel('c11', {
      ...settings,
      variants: [...settings.variants, 'race-free'],
    }).model);
  };
}

/** Whether a result under the variant is also that of the model itself. */
export const carriesOver = ({ undefinedBy }: CheckResult): boolean => undefinedBy.length === 0;
