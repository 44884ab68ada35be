import { EXTENDS_BASE } from '../../cat/interpreter.js';
import { architectureNamed } from '../../dialects/registry.js';
import { CompiledModel } from '../../engine/consistency/compiled-model.js';
import { isLibrarySource } from '../../models/library.js';
import { annotationsOf } from '../../program/control-flow.js';
import type { Subject } from './prepare.js';

/** What may surprise the reader in this pairing of a test and a model, whatever the search finds. */
export function notesOn({ written, model }: Subject): readonly string[] {
  if (isLibrarySource(model.text.files.at(-1)!.source)) {
    const notes = architectureNamed(written.dialect)?.notes;
    if (!notes) return [];
    const annotations = written.threads.flatMap(({ code }) => code.flatMap(annotationsOf));
    return notes(new Set(annotations.flatMap(({ sets }) => sets)), model.name);
  }
  const { axioms, exact } = CompiledModel.of(model.text).general;
  const checks = !exact || axioms.some(({ name }) => name !== EXTENDS_BASE);
  return checks ? [] : [`the model '${model.name}' has no checks, so it allows every execution`];
}
