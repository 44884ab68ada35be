import type { Annotation } from '../program/annotation.js';
import { registersWritten, successorsOf } from '../program/control-flow.js';
import { constant, not, register, type Register } from '../program/expression.js';
import type { Instruction } from '../program/instruction.js';
import type { Program } from '../program/program.js';
import { rewrite } from '../program/rewrite.js';
import type { Label, ThreadBuilder } from '../program/thread-builder.js';
import { address } from '../program/value.js';
import { WriteBuffer } from './write-buffer.js';

/** Where an instruction stands: inside the outermost block that starts at `begin`, this many blocks deep. */
interface Nesting {
  readonly begin: number;
  readonly depth: number;
}

/** An outermost block that can `retry`. */
interface Attempt {
  readonly start: Label;
  readonly saved: readonly (readonly [Register, Register])[];
  readonly buffer: WriteBuffer | undefined;
}

const TAKE: Annotation = { order: 'acquire', sets: ['Lock'] };

/**
 * Makes each atomic block take one global lock. `retry` gives the lock back, restores the locals and
 * starts again, which is a spin: it waits until something that it read has changed.
 */
export function lockTransactions(program: Program): Program {
  const first = program.threads.flatMap(({ code }) => code).find(({ op }) => op === 'begin');
  if (!first) return program;
  const lock = { address: constant(address(program.objects.length)), size: 4 };
  const unlock = (builder: ThreadBuilder): void =>
    builder.emit({
      op: 'store',
      ...lock,
      value: constant(0),
      annotation: { order: 'release', sets: ['Unlock'] },
      holds: -1,
    });
  const take = (builder: ThreadBuilder): void => {
    const [again, old, succeeded] = [builder.newLabel(), builder.newRegister(), builder.newRegister()];
    const conditional = { when: not(register(old)), succeeded, failure: TAKE };
    const write = { ...TAKE, order: 'relaxed' } as const;
    // The wait for the lock is a loop of its own, apart from that of `retry`.
    builder.assign(old, constant(0));
    builder.place(again);
    builder.emit({
      op: 'update',
      ...lock,
      register: old,
      value: constant(1),
      read: TAKE,
      write,
      conditional,
      holds: 1,
    });
    builder.branch(not(register(succeeded)), again);
  };

  const nestings = program.threads.map(({ code }) => nestingsOf(code));
  const attempts = program.threads.map(() => new Map<number, Attempt | undefined>());
  const locked = rewrite(program, (instruction, builder, thread, index) => {
    const nesting = nestings[thread].get(index);
    const attempt = nesting && attempts[thread].get(nesting.begin);
    if (instruction.op === 'begin') {
      if (nesting) return;
      const inside = [...nestings[thread]].flatMap(([at, where]) => (where?.begin === index ? at : []));
      attempts[thread].set(index, startAttempt(program, thread, inside, builder));
      take(builder);
    } else if (instruction.op === 'end') {
      if (nesting?.depth !== 1) return;
      attempt?.buffer?.require(false);
      unlock(builder);
    } else if (instruction.op === 'retry') {
      if (!attempt) return;
      attempt.buffer?.require(true);
      unlock(builder);
      for (const [local, copy] of attempt.saved) builder.assign(local, register(copy));
      builder.jump(attempt.start);
    } else if (attempt?.buffer) attempt.buffer.emit(instruction);
    else builder.emit(instruction);
  });
  const mutex = {
    name: '(atomic)',
    kind: 'mutex',
    cellSize: lock.size,
    initial: [0],
    span: first.span,
  } as const;
  return { ...locked, objects: [...program.objects, mutex] };
}

function startAttempt(
  program: Program,
  thread: number,
  inside: readonly number[],
  builder: ThreadBuilder,
): Attempt | undefined {
  const { code } = program.threads[thread];
  const leadToRetry = new Set(inside.filter((at) => code[at].op === 'retry'));
  if (leadToRetry.size === 0) return undefined;
  for (let size = 0; size < leadToRetry.size;) {
    size = leadToRetry.size;
    for (const at of inside)
      if (successorsOf(code, at).some((next) => leadToRetry.has(next))) leadToRetry.add(at);
  }
  const undone = [...leadToRetry].map((at) => code[at]);
  const saved = [...new Set(undone.flatMap(registersWritten))].map(
    (local) => [local, builder.newRegister()] as const,
  );
  for (const [local, copy] of saved) builder.assign(copy, register(local));
  const start = builder.newLabel();
  builder.place(start);
  return { start, saved, buffer: WriteBuffer.start(program, undone, builder) };
}

/** For each instruction that can run, the blocks around it. */
function nestingsOf(code: readonly Instruction[]): Map<number, Nesting | undefined> {
  const nestings = new Map<number, Nesting | undefined>([[0, undefined]]);
  for (const [at, nesting] of nestings) {
    if (at === code.length || code[at].op === 'retry') continue;
    const depth = (nesting?.depth ?? 0) + (code[at].op === 'begin' ? 1 : code[at].op === 'end' ? -1 : 0);
    const after = depth > 0 ? { begin: nesting?.begin ?? at, depth } : undefined;
    for (const next of successorsOf(code, at)) if (!nestings.has(next)) nestings.set(next, after);
  }
  return nestings;
}
