import type { Instruction } from './instruction.js';
import type { Program } from './program.js';
import { ThreadBuilder } from './thread-builder.js';

/**
 * Replaces each instruction by what `replace` emits for it. Label `i` stands before the
 * replacement of instruction `i`, so jumps and branches can be emitted as they are.
 */
export function rewrite(
  program: Program,
  replace: (instruction: Instruction, builder: ThreadBuilder, thread: number, index: number) => void,
): Program {
  const threads = program.threads.map(({ code, registers }, thread) => {
    const builder = new ThreadBuilder(program.source, registers);
    for (let label = 0; label <= code.length; label++) builder.newLabel();
    code.forEach((instruction, index) => {
      builder.place(index);
      builder.span = instruction.span;
      replace(instruction, builder, thread, index);
    });
    builder.place(code.length);
    return builder.build();
  });
  return { ...program, threads };
}
