import type { Execution } from '../../engine/execution.js';
import type { Instruction } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';
import { mapBodies } from '../../program/rewrite.js';
import type { Source, Span } from '../../source/source.js';

/** Lowering has assumptions of its own, which discard wrong guesses. */
const isWritten = (source: Source, span: Span): boolean =>
  /^(__VERIFIER_)?assume\s*\(/.test(source.slice(span));

export const isWrittenAssumption = (
  { source }: Program,
  instruction: Instruction,
): instruction is Instruction & { op: 'assume' } =>
  instruction.op === 'assume' && isWritten(source, instruction.span);

/**
 * The program in which a false `assume` stops its thread, and leaves the others running. To discard the
 * execution would hide a race or a violation that came first, or that is why the assumption is false.
 */
export function withStoppingAssumptions(program: Program): Program {
  if (program.procedures) return program;
  return mapBodies(program, (body) => ({
    ...body,
    code: body.code.map((each) => (isWrittenAssumption(program, each) ? { ...each, stops: true } : each)),
  }));
}

/** Whether the execution only looks like a deadlock, because a thread has stopped at an assumption. */
export const isAssumedAway = ({ ending, threads }: Execution): boolean =>
  ending === 'deadlock' && threads.some(({ halt }) => halt.kind === 'stopped');
