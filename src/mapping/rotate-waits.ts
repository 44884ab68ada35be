import { liveIn, registersWritten } from '../program/control-flow.js';
import type { Instruction } from '../program/instruction.js';
import type { Program, Thread } from '../program/program.js';
import { mapBodies } from '../program/rewrite.js';
import { ThreadBuilder } from '../program/thread-builder.js';

/** A loop from `first` to `last`, whose iterations are better taken to start at `turn`. */
interface Wait {
  readonly first: number;
  readonly turn: number;
  readonly last: number;
}

/**
 * `while (!ready) { unlock(m); lock(m); }` is how a thread waits on a condition. An iteration is a spin
 * only if it takes a lock before it gives it back, so such a loop is laid out to start after its unlock.
 * The thread does just what it did before.
 */
export function rotateWaits(program: Program): Program {
  return mapBodies(program, (thread) => {
    const waits = waitsIn(thread.code, program.procedures !== undefined);
    return waits.length > 0 ? rotated(program, thread, waits) : thread;
  });
}

const holdsOf = (instruction: Instruction): number => ('holds' in instruction ? (instruction.holds ?? 0) : 0);

/** No two overlap, and an inner loop is preferred. */
function waitsIn(code: readonly Instruction[], isCompiled: boolean): Wait[] {
  const loops = new Map<number, number>();
  code.forEach((instruction, at) => {
    if ('target' in instruction && instruction.target <= at) loops.set(instruction.target, at);
  });
  const waits: Wait[] = [];
  for (const [first, last] of [...loops].sort(([a], [b]) => b - a)) {
    const body = code.slice(first, last + 1).map(holdsOf);
    const release = body.slice(0, Math.max(0, body.indexOf(1))).lastIndexOf(-1);
    if (waits.some((other) => other.first <= last)) continue;
    const turn = release >= 0 ? first + release + 1 : isCompiled ? retryIn(code, first, last) : first;
    if (turn > first) waits.unshift({ first, turn, last });
  }
  return waits;
}

/**
 * In `do node->next = old; while (!weak_cas(&top, &old, node));`, a failure for no reason brings the thread
 * back to where it was before the compare-and-swap, but not to where it was before the store. So that loop
 * starts at its compare-and-swap. One that stores nothing and carries nothing over is a spin as it stands.
 */
function retryIn(code: readonly Instruction[], first: number, last: number): number {
  const body = code.slice(first, last + 1);
  const updates = body.filter((each) => each.op === 'update');
  if (updates.length !== 1 || !updates[0].conditional?.weak) return first;
  const at = code.indexOf(updates[0], first);
  const closesInnerLoop = (each: Instruction, i: number): boolean =>
    'target' in each && first + i >= at && each.target > first && each.target <= at;
  if (body.some(closesInnerLoop)) return first;
  if (code.slice(first, at).some(({ op }) => op === 'store')) return at;
  const live = liveIn(code, [])[first];
  return body.flatMap(registersWritten).some((register) => live.has(register)) ? at : first;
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
  for (const { first, turn, last } of waits) {
    const start = builder.newLabel();
    copy(next, first);
    builder.span = code[last].span;
    builder.jump(first);
    // This jump keeps the loop apart from the wait for the lock, which is a loop too.
    builder.place(start);
    builder.jump(turn);
    copy(turn, last + 1);
    builder.jump((next = last + 1));
    copy(first, turn);
    builder.jump(start);
  }
  copy(next, code.length);
  builder.place(code.length);
  return builder.build();
}
