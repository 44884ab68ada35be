import type { Instruction } from './instruction.js';
import type { Program, Thread } from './program.js';
import { ThreadBuilder } from './thread-builder.js';

/**
 * Replaces each instruction by what `replace` emits for it. Label `i` stands before the
 * replacement of instruction `i`, so jumps and branches can be emitted as they are.
 * Procedures are numbered after the threads.
 */
export function rewrite(
  program: Program,
  replace: (instruction: Instruction, builder: ThreadBuilder, thread: number, index: number) => void,
): Program {
  return mapBodies(program, ({ code, registers }, thread) => {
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
}

/** The program with the code of each thread and procedure changed. */
export function mapBodies(program: Program, change: (body: Thread, index: number) => Thread): Program {
  const threads = program.threads.map(change);
  const procedures = program.procedures?.map((body, i) => ({ ...body, ...change(body, threads.length + i) }));
  return { ...program, threads, ...(procedures && { procedures }) };
}
