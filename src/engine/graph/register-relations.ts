// The relations of a graph that has register and branch events. See `Intrinsic`.
import { setBit } from '../relations/bit-matrix.js';
import type { Event } from './event.js';

type Threads = readonly (readonly Event[])[];

/** A piece of C or portable text may stand for several instructions. */
export const isSameInstruction = (a: Event, b: Event): boolean =>
  a.instance === b.instance && a.annotation.intrinsic?.instruction === b.annotation.intrinsic?.instruction;

/** Calls `visit` with each two events of one run of an instruction, in both orders. */
function forPairsInInstructions(threads: Threads, visit: (a: Event, b: Event) => void): void {
  for (const thread of threads) {
    for (const later of thread) {
      if (!later.annotation.intrinsic) continue;
      for (let i = later.index - 1; i >= 0 && thread[i].instance === later.instance; i--) {
        if (!isSameInstruction(thread[i], later)) continue;
        visit(thread[i], later);
        visit(later, thread[i]);
      }
    }
  }
}

export function fillIntrinsic(
  threads: Threads,
  kind: 'data' | 'ctrl' | 'order',
  m: Int32Array,
  w: number,
): void {
  forPairsInInstructions(threads, (a, b) => {
    if (b.annotation.intrinsic![kind].includes(a.annotation.intrinsic!.step)) setBit(m, a.id * w, b.id);
  });
}

/** Takes the pairs within an instruction out of `po`. The search relies on a read staying before a write. */
export function unorderInstructions(threads: Threads, m: Int32Array, w: number): void {
  forPairsInInstructions(threads, (a, b) => {
    if (!a.reads || !b.writes) m[a.id * w + (b.id >> 5)] &= ~(1 << b.id);
  });
}

/** The events of each register of each thread, in order. */
export function eventsByRegister(threads: Threads): Event[][] {
  return threads.flatMap((thread) => {
    const registers = new Map<string, Event[]>();
    for (const event of thread) {
      const register = event.annotation.intrinsic?.register;
      if (register === undefined) continue;
      const events = registers.get(register);
      if (events) events.push(event);
      else registers.set(register, [event]);
    }
    return [...registers.values()];
  });
}

/** An instruction reads the registers as it found them, even one that it has written by then. */
export function fillRegisterReads(threads: Threads, m: Int32Array, w: number): void {
  for (const events of eventsByRegister(threads)) {
    const writes: Event[] = [];
    for (const event of events) {
      if (event.annotation.sets.includes('Wreg')) writes.push(event);
      else {
        const source = writes.findLast((write) => !isSameInstruction(write, event));
        if (source) setBit(m, source.id * w, event.id);
      }
    }
  }
}
