import { operandsOf, type Expression } from '../program/expression.js';
import type { Program } from '../program/program.js';
import { rewrite } from '../program/rewrite.js';
import { isAddress } from '../program/value.js';

/**
 * Drops the assumption that ends a `wait`: that the thread saw no arrival of the next round. It is
 * there for the order that weak models derive, and here would only waste most random runs.
 */
export function withOpenBarriers(program: Program): Program {
  const namesBarrier = (expression: Expression): boolean =>
    expression.kind === 'constant'
      ? isAddress(expression.value) && program.objects[expression.value.object].kind === 'barrier'
      : operandsOf(expression).some(namesBarrier);
  const waits = new Set(
    program.threads
      .flatMap(({ code }) => code)
      .flatMap((step) => (step.op === 'load' && namesBarrier(step.address) ? step.span.start : [])),
  );
  if (waits.size === 0) return program;
  return rewrite(program, (instruction, builder) => {
    if (instruction.op !== 'assume' || !waits.has(instruction.span.start)) builder.emit(instruction);
  });
}
