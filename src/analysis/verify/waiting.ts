import { resolve } from '../../engine/threads/datum.js';
import { INITIAL, type Event, type Located } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import type { Graph } from '../../engine/graph/graph.js';
import { stateValue, UNCONSTRAINED } from '../../program/state.js';
import { locationName } from '../witness/location-name.js';
import { placeOf, whereIs } from '../compiled/call-stack.js';
import type { MemoryNames } from '../compiled/memory-names.js';
import { awaitedInLibrary } from '../compiled/program-errors.js';
import type { Waiting } from '../results.js';

/** Who waits for what in a deadlock. A compiled program has `names`. */
export function waitingThreads({ graph, threads }: Execution, names?: MemoryNames): Waiting[] {
  return threads.flatMap(({ thread, halt, frame }) => {
    if (halt.kind !== 'waiting' && halt.kind !== 'joining') return [];
    const causes =
      halt.kind === 'joining'
        ? [`thread ${halt.thread} to end`]
        : new Set(halt.reads.map((read) => awaited(graph, read, names)));
    const waitsFor = [...causes].join(', or for ') || 'nothing: its loop reads no variable and never ends';
    const { line, file, calls } = placeOf(graph.program, { span: halt.span, frame });
    return { thread, line, ...(names && { file, calls }), waitsFor };
  });
}

function awaited(graph: Graph, read: Located, names: MemoryNames | undefined): string {
  const { program } = graph;
  const { location, source, result, annotation, thread } = read;
  const part = names?.location(location);
  const name = part?.text ?? locationName(program, location);
  const at = (event: Event): string => whereIs(program, event);
  const inLibrary = names && awaitedInLibrary(graph, names, read);
  if (inLibrary) return inLibrary;
  if (program.objects[location.object]?.kind === 'barrier') return `more threads to arrive at ${name}`;
  if (program.objects[location.object]?.kind === 'condvar') return `a signal on ${name}`;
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
  if (value === undefined) return `a change to ${name}, which stays ${UNCONSTRAINED}${writer}`;
  const shown =
    names && typeof value !== 'object'
      ? names.value(value, part?.type, location.size)
      : stateValue(program, value);
  return `a change to ${name}, which stays ${shown}${writer}`;
}

/** The writes that took a lock and that no unlock has answered. */
function holdersOf(order: readonly Event[]): Event[] {
  const holders: Event[] = [];
  for (const write of order.slice(1)) {
    if (write.annotation.sets.some((set) => set.endsWith('Lock'))) holders.push(write);
    else if (write.annotation.sets.some((set) => set.endsWith('Unlock')))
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
