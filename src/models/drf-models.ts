import { isLibrarySource } from './library.js';
import type { LoadedModel } from './model.js';

/**
 * Under these files, a program with no race under SC, whose synchronization is all seq_cst, locks and
 * barriers, behaves as under SC. test/portable/theory.test.js holds them to it. A new model must be added by hand.
 */
const DRF_MODELS = 'sc tso pc pso wo rc arm power aarch64 riscv rc11 rc20'.split(' ');

/** Whether it is a shipped model that nothing has changed: no bell file, variant or skipped check. */
export const isUnchangedShipped = ({ files, variants, skipChecks }: LoadedModel['text']): boolean =>
  variants.length + skipChecks.length === 0 && files.every(({ source }) => isLibrarySource(source));

function unchangedName({ text }: LoadedModel): string | undefined {
  if (!isUnchangedShipped(text)) return undefined;
  return /^models\/(.*)\.cat$/.exec(text.files.at(-1)!.source.file)?.[1];
}

export const isSequential = (model: LoadedModel): boolean => unchangedName(model) === 'sc';

export const promisesScToRaceFree = (model: LoadedModel): boolean =>
  DRF_MODELS.includes(unchangedName(model) ?? '');
