import type { Execution } from '../../engine/execution.js';
import type { Instruction } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';
import { mapBodies, rewrite } from '../../program/rewrite.js';
import type { Source, Span } from '../../source/source.js';

/** Lowering has assumptions of its own, which discard wrong guesses. */
const isWritten = (source: Source, span: Span): boolean =>
  /^(__VERIFIER_)?assume\s*\(/.test(source.slice(span));

export const isWrittenAssumption = (
  { source }: Program,
  instruction: Instruction,
): instruction is Instruction & { op: 'assume' } =>
  instruction.op === 'assume' && isWritten(source, instruction.span);

/** The program in which each `assume` of the text is marked to stop its thread. */
export function withStoppingAssumptions(program: Program): Program {
  return mapBodies(program, (body) => ({
    ...body,
    code: body.code.map((each) => (isWrittenAssumption(program, each) ? { ...each, stops: true } : each)),
  }));
}

/**
 * The program in which a false `assume` stops its thread, and leaves the others running. To discard the
 * execution would hide a race or a violation that came first, or that is why the assumption is false.
 */
export function stoppingAtAssumptions(program: Program): Program {
  const stops = (instruction: Instruction): instruction is Instruction & { op: 'assume' } =>
    isWrittenAssumption(program, instruction);
  if (!program.threads.some(({ code }) => code.some(stops))) return program;
  return rewrite(program, (instruction, builder) => {
    if (!stops(instruction)) return builder.emit(instruction);
    const [stopped, next] = [builder.newLabel(), builder.newLabel()];
    builder.branch(instruction.condition, next, false);
    builder.place(stopped);
    builder.jump(stopped);
    builder.place(next);
  });
}

/** Whether the execution only looks like a deadlock, because a thread has stopped at an assumption. */
export function isAssumedAway({ ending, threads, graph: { program } }: Execution): boolean {
  if (ending !== 'deadlock') return false;
  return threads.some(({ thread, pc, halt }) => {
    const instruction = program.threads[thread].code[pc];
    return (
      halt.kind === 'waiting' && instruction.op === 'jump' && isWritten(program.source, instruction.span)
    );
  });
}
