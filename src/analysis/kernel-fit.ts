import type { Outline } from '../cat/outline.js';
import type { LoadedModel } from '../models/model.js';
import { annotationsOf } from '../program/control-flow.js';
import { EVENT_SETS } from '../program/event-sets.js';
import type { Program } from '../program/program.js';
import { errorAt } from '../source/input-error.js';

/**
 * A kernel lock or tag means only what a model says. Under one that says nothing of it, the answer
 * would be that of another program, so the test is refused.
 */
export function checkKernelFit(program: Program, model: LoadedModel, outline: Outline): void {
  if (program.dialect !== 'kernel') return;
  for (const { code } of program.threads) {
    for (const instruction of code) {
      const refuse = (message: string): Error =>
        errorAt(program.source, instruction.span.start, 'unsupported', message);
      const sets = annotationsOf(instruction).flatMap((annotation) => annotation.sets);
      if (instruction.op === 'mark' && !sets.some((set) => outline.mentioned.has(set))) {
        throw refuse(
          `the model '${model.name}' gives no meaning to the kernel's locks and SRCU; use the kernel's own`,
        );
      }
      const unknown = sets.find(
        (set) => outline.tags.size > 0 && !outline.tags.has(set) && !EVENT_SETS.includes(set),
      );
      if (unknown)
        throw refuse(`this has the tag '${unknown}', which the model's bell file does not declare`);
    }
  }
}
