import { staticAddress } from '../program/address-space.js';
import { binary, constant, register, type Expression } from '../program/expression.js';
import type { Access } from '../program/instruction.js';
import type { MemoryObject, Program } from '../program/program.js';
import { rewrite } from '../program/rewrite.js';
import { ThreadBuilder } from '../program/thread-builder.js';
import { LIMITS } from '../source/limits.js';

const START = 0;
const END = 1;

/**
 * Gives a compiled program the order that making and joining threads promise. A parent releases a
 * flag that the new thread acquires first, and a thread ends by releasing one that its joiner acquires.
 * These are ordinary accesses, so every model and every mapping gives them their meaning.
 */
export function synchronizeThreads(program: Program): Program {
  const { objects, procedures = [], source } = program;
  const span = { start: 0, end: 0 };
  const flags: MemoryObject = {
    name: '(threads)',
    kind: 'bytes',
    cellSize: 1,
    initial: [],
    size: 2 * LIMITS.threads,
    span,
  };
  const flag = (thread: Expression, which: number): Access => ({
    address: binary('add', binary('add', thread, thread), constant(staticAddress(objects.length) + which)),
    size: 1,
    handshake: true,
  });
  const release = (builder: ThreadBuilder, at: Access): void =>
    builder.emit({ op: 'store', ...at, value: constant(1), annotation: { order: 'release', sets: [] } });
  const acquire = (builder: ThreadBuilder, at: Access): void =>
    builder.emit({
      op: 'load',
      ...at,
      register: builder.newRegister(),
      annotation: { order: 'acquire', sets: [] },
    });
  const self = (builder: ThreadBuilder): Expression => {
    const number = builder.newRegister();
    builder.emit({ op: 'self', register: number, anonymous: true });
    return register(number);
  };

  const entry = new ThreadBuilder(source);
  const [callee, argument, result] = [entry.newRegister(), entry.newRegister(), entry.newRegister()];
  acquire(entry, flag(self(entry), START));
  entry.emit({ op: 'call', callee: register(callee), operands: [register(argument)], results: [result] });
  entry.emit({ op: 'exit', value: register(result), unwinds: true });

  const extended = {
    ...program,
    objects: [...objects, flags],
    procedures: [...procedures, { name: '(thread)', ...entry.build() }],
  };
  return rewrite(extended, (instruction, builder) => {
    if (instruction.op === 'spawn') {
      builder.emit({ ...instruction, through: procedures.length });
      release(builder, flag(register(instruction.register), START));
    } else if (instruction.op === 'join') {
      const thread = builder.snapshot(instruction.thread);
      builder.emit(instruction);
      acquire(builder, flag(thread, END));
    } else {
      if (instruction.op === 'exit') release(builder, flag(self(builder), END));
      builder.emit(instruction);
    }
  });
}
