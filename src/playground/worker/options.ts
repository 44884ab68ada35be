import { InputError, loadModel, type Model, type Options } from '../../index.js';
import type { Failure } from '../../report/result-record.js';
import { OWN_MODEL, PROGRAM_FILE, type Workspace } from '../workspace.js';

let latest: { cat: string; model: Model } | undefined;

/** Throws `InputError`. */
export function ownModel(cat: string): Model {
  if (latest?.cat !== cat) latest = { cat, model: loadModel(cat, { file: OWN_MODEL }) };
  return latest.model;
}

export function optionsOf(question: Pick<Workspace, 'cat' | 'model' | 'unroll' | 'timeout'>): Options {
  const { cat, model, unroll, timeout } = question;
  return {
    file: PROGRAM_FILE,
    model: model === OWN_MODEL ? ownModel(cat) : model || undefined,
    unroll: unroll ?? undefined,
    timeout: timeout ?? undefined,
  };
}

export function failureOf(error: unknown): Failure {
  if (!(error instanceof InputError)) return { kind: 'crash', message: String(error) };
  const { kind, message, location } = error;
  return { kind, message, location };
}
