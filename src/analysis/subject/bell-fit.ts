import type { Specialization } from '../../cat/specialize.js';
import { isTag } from '../../dialects/lisa/tags.js';
import { isLibrarySource } from '../../models/library.js';
import type { LoadedModel } from '../../models/model.js';
import { annotationsOf } from '../../program/control-flow.js';
import type { Program } from '../../program/program.js';
import { scopesOf } from '../../program/tags.js';
import { errorAt } from '../../source/input-error.js';

/** Refuses, as herd7 does, tags and scopes that the model's bell file does not declare, and a missing scope tree. */
export function checkBellFit(program: Program, model: LoadedModel, general: Specialization): void {
  const { tags } = general;
  if (tags.size === 0 || program.dialect === 'kernel') return;
  const shipped = isLibrarySource(model.text.files.at(-1)!.source);
  const declaresScopes = [...tags].some(isScopeSet);
  let hasTree = false;
  for (const instruction of program.threads.flatMap(({ code }) => code)) {
    for (const set of annotationsOf(instruction).flatMap(({ sets }) => sets)) {
      const [inner, outer] = scopesOf(set);
      hasTree ||= inner !== undefined;
      // Under a shipped model, an unknown tag gets a note.
      const matters =
        inner === undefined ? program.dialect === 'LISA' && isTag(set) && !shipped : declaresScopes;
      if (!matters || tags.has(set)) continue;
      const fault =
        inner === undefined
          ? `this has the tag '${set[0].toLowerCase()}${set.slice(1)}'`
          : `the scope tree puts this thread in a '${inner}'${outer === undefined ? '' : ` inside a '${outer}'`}`;
      const message = `${fault}, which the model '${model.name}' does not declare`;
      throw errorAt(program.source, instruction.span.start, 'invalid', message);
    }
  }
  if (hasTree || shipped || !declaresScopes || !usesScopes(general)) return;
  const message = `the model '${model.name}' uses scopes, so it needs a LISA test with a tree such as 'scopes: (gpu (cta P0) (cta P1))'`;
  throw errorAt(program.source, 0, 'invalid', message);
}

const isScopeSet = (name: string): boolean => scopesOf(name).length > 0;

function usesScopes({ axioms, exact }: Specialization): boolean {
  const reached = new Set(axioms.map(({ term }) => term));
  for (const term of reached) for (const operand of term.operands) reached.add(operand);
  return !exact || [...reached].some(({ name }) => isScopeSet(name));
}
