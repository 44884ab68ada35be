import { expressionsOf } from '../program/control-flow.js';
import { operandsOf, type Expression, type Register } from '../program/expression.js';
import type { Instruction } from '../program/instruction.js';
import type { Program } from '../program/program.js';

/** Intel's `_xbegin()` gives -1 when it starts. To compare ours with that is valid, but surely not what is meant. */
export function xbeginHints({ threads, source }: Program): string[] {
  const lines = threads.flatMap(({ code }) => {
    const results = resultsOfXbegin(code);
    if (results.size === 0) return [];
    const isResult = (operand: Expression): boolean =>
      operand.kind === 'register' && results.has(operand.register);
    const compares = (expression: Expression): boolean => {
      const operands = operandsOf(expression);
      const isTest = expression.kind === 'binary' && ['equal', 'notEqual'].includes(expression.operator);
      return (isTest && operands.some(isResult) && operands.some(isMinusOne)) || operands.some(compares);
    };
    return code
      .filter((instruction) => expressionsOf(instruction).some(compares))
      .map(({ span }) => source.position(span.start).line);
  });
  return [...new Set(lines)].map(
    (line) =>
      `Line ${line} compares xbegin() with -1, which it never is. Write 'if (xbegin())', and ask xstatus() why it aborted.`,
  );
}

const isMinusOne = (operand: Expression): boolean => operand.kind === 'constant' && operand.value === -1;

/** The registers that get the value of an `xbegin`, directly or as a copy, and otherwise only constants but -1. */
function resultsOfXbegin(code: readonly Instruction[]): Set<Register> {
  const results = new Set(code.flatMap((each) => (each.op === 'xbegin' ? each.register : [])));
  const assignments = code.filter((each) => each.op === 'assign');
  const isHarmless = (value: Expression): boolean =>
    value.kind === 'register' ? results.has(value.register) : value.kind === 'constant' && !isMinusOne(value);
  for (const result of results) {
    for (const { register, value } of assignments) {
      if (value.kind !== 'register' || value.register !== result) continue;
      if (assignments.every((other) => other.register !== register || isHarmless(other.value)))
        results.add(register);
    }
  }
  return results;
}
