import { resolve } from '../../engine/threads/datum.js';
import { FIRST_UNROLL } from '../../engine/enumerate.js';
import type { Execution } from '../../engine/execution.js';
import { binary, constant, register } from '../../program/expression.js';
import type { Instruction, Load, Update } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';
import { rewrite } from '../../program/rewrite.js';
import type { Value } from '../../program/value.js';

/** What the reads of one execution saw. Fences add no reads, so this fits every repair of the test. */
export interface Readings {
  /** For each thread, for each of its instructions that read. */
  readonly values: readonly (readonly (readonly Value[])[])[];
  /** A bound on loops that the execution keeps. */
  readonly unroll: number;
}

const isRead = (instruction: Instruction): instruction is Instruction & (Load | Update) =>
  instruction.op === 'load' || instruction.op === 'update';

export function readingsOf({ graph }: Execution): Readings {
  let unroll = FIRST_UNROLL;
  const values = graph.program.threads.map(({ code }, thread) =>
    code.filter(isRead).map(({ span }) => {
      const reads = graph.threads[thread].filter(
        (event) => event.reads && event.span.start === span.start && event.span.end === span.end,
      );
      unroll = Math.max(unroll, reads.length);
      return [...new Set(reads.flatMap(({ result }) => resolve(result) ?? []))];
    }),
  );
  return { values, unroll };
}

/** The program with only those executions whose reads see such values: a few, however large the test. */
export function pinReads(program: Program, { values }: Readings): Program {
  const counts = program.threads.map(() => 0);
  return rewrite(program, (instruction, builder, thread) => {
    builder.emit(instruction);
    if (!isRead(instruction)) return;
    const condition = values[thread][counts[thread]++]
      .map((value) => binary('equal', register(instruction.register), constant(value)))
      .reduce((a, b) => binary('either', a, b), constant(0));
    builder.emit({ op: 'assume', condition });
  });
}
