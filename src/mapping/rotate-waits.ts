import type { Instruction } from '../program/instruction.js';
import type { Program, Thread } from '../program/program.js';
import { mapBodies } from '../program/rewrite.js';
import { ThreadBuilder } from '../program/thread-builder.js';

/** A loop from `first` to `last` that gives a lock back at `release`, and then takes one. */
interface Wait {
  readonly first: number;
  readonly release: number;
  readonly last: number;
}

/**
 * `while (!ready) { unlock(m); lock(m); }` is how a thread waits on a condition. An iteration is a spin
 * only if it takes a lock before it gives it back, so such a loop is laid out to start after its unlock.
 * The thread does just what it did before.
 */
export function rotateWaits(program: Program): Program {
  return mapBodies(program, (thread) => {
    const waits = waitsIn(thread.code);
    return waits.length > 0 ? rotated(program, thread, waits) : thread;
  });
}

const holdsOf = (instruction: Instruction): number => ('holds' in instruction ? (instruction.holds ?? 0) : 0);

/** No two overlap, and an inner loop is preferred. */
function waitsIn(code: readonly Instruction[]): Wait[] {
  const loops = new Map<number, number>();
  code.forEach((instruction, at) => {
    if ('target' in instruction && instruction.target <= at) loops.set(instruction.target, at);
  });
  const waits: Wait[] = [];
  for (const [first, last] of [...loops].sort(([a], [b]) => b - a)) {
    const body = code.slice(first, last + 1).map(holdsOf);
    const release = body.slice(0, Math.max(0, body.indexOf(1))).lastIndexOf(-1);
    if (release >= 0 && waits.every((other) => other.first > last))
      waits.unshift({ first, release: first + release, last });
  }
  return waits;
}

function rotated({ source }: Program, { code, registers }: Thread, waits: readonly Wait[]): Thread {
  const builder = new ThreadBuilder(source, registers);
  // Label `i` stands before instruction `i`.
  for (let label = 0; label <= code.length; label++) builder.newLabel();
  const copy = (from: number, to: number): void => {
    for (let at = from; at < to; at++) {
      builder.place(at);
      builder.span = code[at].span;
      builder.emit(code[at]);
    }
  };
  let next = 0;
  for (const { first, release, last } of waits) {
    const start = builder.newLabel();
    copy(next, first);
    builder.span = code[last].span;
    builder.jump(first);
    // This jump keeps the loop apart from the wait for the lock, which is a loop too.
    builder.place(start);
    builder.jump(release + 1);
    copy(release + 1, last + 1);
    builder.jump((next = last + 1));
    copy(first, release + 1);
    builder.jump(start);
  }
  copy(next, code.length);
  builder.place(code.length);
  return builder.build();
}
