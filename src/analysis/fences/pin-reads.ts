import { resolve } from '../../engine/threads/datum.js';
import { FIRST_UNROLL } from '../../engine/enumerate.js';
import type { Execution } from '../../engine/execution.js';
import { bodiesOf } from '../../program/control-flow.js';
import { binary, constant, register } from '../../program/expression.js';
import type { Instruction, Load, Update } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';
import { rewrite } from '../../program/rewrite.js';
import type { Value } from '../../program/value.js';

/** What the reads of one execution saw. Fences add no reads, so this fits every repair of the test. */
export interface Readings {
  /** For each thread and procedure, for each of its instructions that read. */
  readonly values: readonly (readonly (readonly Value[])[])[];
  /** A bound on loops that the execution keeps. */
  readonly unroll: number;
}

/** A plain load of a compiled program may make no event, so what it saw is not known. */
const readsIn =
  ({ procedures }: Program) =>
  (instruction: Instruction): instruction is Instruction & (Load | Update) =>
    instruction.op === 'update' ||
    (instruction.op === 'load' &&
      !(procedures && (instruction.annotation.order === 'plain' || instruction.handshake)));

export function readingsOf({ graph }: Execution): Readings {
  let unroll = FIRST_UNROLL;
  const { program } = graph;
  const values = bodiesOf(program).map(({ code }, thread) =>
    code.filter(readsIn(program)).map(({ span }) => {
      const reads = (program.procedures ? graph.events : graph.threads[thread]).filter(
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
  const counts = values.map(() => 0);
  const isRead = readsIn(program);
  return rewrite(program, (instruction, builder, thread) => {
    builder.emit(instruction);
    if (!isRead(instruction)) return;
    const condition = values[thread][counts[thread]++]
      .map((value) => binary('equal', register(instruction.register), constant(value)))
      .reduce((a, b) => binary('either', a, b), constant(0));
    builder.emit({ op: 'assume', condition, stops: program.procedures !== undefined });
  });
}
