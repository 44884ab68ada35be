import type { Specialization } from '../../cat/specialize.js';
import { isLibrarySource } from '../../models/library.js';
import type { LoadedModel } from '../../models/model.js';
import { annotationsOf } from '../../program/control-flow.js';
import type { Program } from '../../program/program.js';
import { scopesOf, setOfTag, tagsIn } from '../../program/tags.js';
import { errorAt } from '../../source/input-error.js';

/** Refuses, as herd7 does, tags and scopes that the model's bell file does not declare, and a missing scope tree. */
export function checkBellFit(program: Program, model: LoadedModel, general: Specialization): void {
  const { tags } = general;
  if (tags.size === 0 || program.dialect === 'kernel') return;
  const shipped = isLibrarySource(model.text.files.at(-1)!.source);
  const declaresScopes = [...tags].some(isScopeSet);
  let hasTree = false;
  for (const instruction of program.threads.flatMap(({ code }) => code)) {
    const refuse = (fault: string): never => {
      const message = `${fault}, which the model '${model.name}' does not declare`;
      throw errorAt(program.source, instruction.span.start, 'invalid', message);
    };
    const sets = annotationsOf(instruction).flatMap((annotation) => annotation.sets);
    // Under a shipped model, an unknown tag gets a note.
    for (const tag of shipped ? [] : tagsIn(sets))
      if (!tags.has(setOfTag(tag))) refuse(`this has the tag '${tag}'`);
    for (const set of sets.filter(isScopeSet)) {
      hasTree = true;
      if (!declaresScopes || tags.has(set)) continue;
      const [inner, outer] = scopesOf(set);
      refuse(`the scope tree puts this thread in a '${inner}'${outer ? ` inside a '${outer}'` : ''}`);
    }
  }
  if (hasTree || shipped || !declaresScopes || !usesScopes(general)) return;
  const message = `the model '${model.name}' uses scopes, so it needs a test with a tree such as 'scopes: (gpu (cta P0) (cta P1))'`;
  throw errorAt(program.source, 0, 'invalid', message);
}

const isScopeSet = (name: string): boolean => scopesOf(name).length > 0;

function usesScopes({ axioms, exact }: Specialization): boolean {
  const reached = new Set(axioms.map(({ term }) => term));
  for (const term of reached) for (const operand of term.operands) reached.add(operand);
  return !exact || [...reached].some(({ name }) => isScopeSet(name));
}
