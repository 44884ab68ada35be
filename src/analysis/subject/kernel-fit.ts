import type { Specialization } from '../../cat/specialize.js';
import { EVENT_SETS } from '../../dialects/registry.js';
import { isLibrarySource } from '../../models/library.js';
import type { LoadedModel } from '../../models/model.js';
import { annotationsOf } from '../../program/control-flow.js';
import type { Instruction } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';
import { errorAt } from '../../source/input-error.js';

/** The tags that stand for an order or a fence of the textbook models, or for none. */
const TEXTBOOK_TAG = /^(?:once|acquire|release|noreturn|mb|rmb|wmb|barrier)$/i;

/**
 * A kernel lock or tag means only what a model says. Under one that says nothing of it, the answer
 * would be that of another program, so the test is refused.
 */
export function checkKernelFit(program: Program, model: LoadedModel, specialization: Specialization): void {
  if (program.dialect !== 'kernel') return;
  // A bell file names every tag, so for a shipped model `specialization` cannot tell which have a meaning.
  const shipped = isLibrarySource(model.text.files.at(-1)!.source);
  const lacks = (what: string): string =>
    `the model '${model.name}' gives no meaning to ${what}; use the kernel's own`;

  function misfit(instruction: Instruction): string | undefined {
    const sets = annotationsOf(instruction).flatMap((annotation) => annotation.sets);
    if (instruction.op === 'mark' && (shipped || !sets.some((set) => specialization.mentioned.has(set))))
      return lacks("the kernel's locks and SRCU");
    for (const tag of sets) {
      if (EVENT_SETS.includes(tag)) continue;
      if (shipped && !TEXTBOOK_TAG.test(tag)) return lacks(`the kernel's tag '${tag}'`);
      if (model.architecture !== undefined && (shipped || model.architecture !== 'C'))
        return `${lacks("the kernel's primitives")}, or a textbook one such as 'tso'`;
      if (specialization.tags.size === 0 || specialization.tags.has(tag)) continue;
      const advice = specialization.tags.has(tag.toUpperCase())
        ? '; these files may need the variant lkmmv2'
        : '';
      return `this has the tag '${tag}', which the model's bell file does not declare${advice}`;
    }
    return undefined;
  }

  for (const { code } of program.threads) {
    for (const instruction of code) {
      const message = misfit(instruction);
      if (message) throw errorAt(program.source, instruction.span.start, 'unsupported', message);
    }
  }
}
