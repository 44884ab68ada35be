import { resolve } from '../../engine/threads/datum.js';
import { INITIAL, type Event, type Located } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import type { Program } from '../../program/program.js';
import { cellName, stateValue, UNCONSTRAINED } from '../../program/state.js';
import type { Counterexample } from '../results.js';

/** Who waits for what in a deadlock. */
export function waitingThreads({ graph: { program }, threads }: Execution): Counterexample['waiting'] {
  return threads.flatMap(({ thread, halt }) => {
    if (halt.kind !== 'waiting') return [];
    const causes = new Set(halt.reads.map((read) => awaited(program, read)));
    const waitsFor = [...causes].join(', or for ') || 'nothing: its loop reads no variable and never ends';
    return { thread, line: program.source.position(halt.span.start).line, waitsFor };
  });
}

function awaited(program: Program, { location, source, result, annotation, thread }: Located): string {
  const name = cellName(program, location.object, location.index);
  const at = (event: Event): string => `line ${program.source.position(event.span.start).line}`;
  if (program.objects[location.object].kind === 'barrier') return `more threads to arrive at ${name}`;
  if (program.objects[location.object].kind === 'condvar') return `a signal on ${name}`;
  if (annotation.sets.includes('Lock') || annotation.sets.includes('ReadLock')) {
    const holders = holdersOf(location.order).map((lock) => {
      const who = lock.thread === thread ? 'it holds itself' : `thread ${lock.thread} holds`;
      return `${who}${lock.annotation.sets.includes('ReadLock') ? ' as a reader' : ''} (${at(lock)})`;
    });
    return `${name}, which ${holders.join(' and ')}`;
  }
  const value = resolve(result);
  const writer =
    source && source.thread !== INITIAL ? ` (written by thread ${source.thread}, ${at(source)})` : '';
  return `a change to ${name}, which stays ${value === undefined ? UNCONSTRAINED : stateValue(program, value)}${writer}`;
}

/** The writes that took a lock and that no unlock has answered. */
function holdersOf(order: readonly Event[]): Event[] {
  const holders: Event[] = [];
  for (const write of order.slice(1)) {
    if (!write.annotation.sets.some((set) => set.endsWith('Unlock'))) holders.push(write);
    else
      holders.splice(
        Math.max(
          0,
          holders.findLastIndex(({ thread }) => thread === write.thread),
        ),
        1,
      );
  }
  return holders;
}
