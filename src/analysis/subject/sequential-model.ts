import type { ModelText } from '../../cat/interpreter.js';
import { CompiledModel, type FittedModel } from '../../engine/consistency/compiled-model.js';
import { resolveModel, type Subject } from './prepare.js';

const strengthened = new WeakMap<ModelText, ModelText>();

/**
 * Sequential consistency for a subject's program. Only the kernel's model knows what its locks and
 * RCU mean, so there it is that model with the checks of SC added.
 */
export function sequentialModel({ program, model }: Pick<Subject, 'program' | 'model'>): FittedModel {
  const sc = resolveModel('sc').text;
  if (program.dialect !== 'kernel') return CompiledModel.of(sc).fit(program);
  const { text } = model;
  if (!strengthened.has(text)) strengthened.set(text, { ...text, files: [...text.files, sc.files.at(-1)!] });
  return CompiledModel.of(strengthened.get(text)!).fit(program);
}
