// What goes wrong in an execution of a compiled program, in the program's own words.
import { INITIAL, type Event, type Located } from '../../engine/graph/event.js';
import type { Graph } from '../../engine/graph/graph.js';
import { resolve } from '../../engine/threads/datum.js';
import type { Assertion } from '../../engine/threads/thread-state.js';
import type { Program } from '../../program/program.js';
import type { Counterexample } from '../results.js';
import { framesOf, placeOf, whereIs, type Step } from './call-stack.js';
import { futexName, isFutexQueue, libraryLabel } from './library-steps.js';
import type { MemoryNames } from './memory-names.js';

export function stacksOf(
  program: Program,
  steps: readonly (Step & { readonly thread: number })[],
): Counterexample['stacks'] {
  return steps.map((step) => ({ thread: step.thread, calls: placeOf(program, step).calls ?? [] }));
}

/** Such as "use after free of node->next". */
export function failureText(names: MemoryNames, { message, memory }: Assertion): string {
  const { object, address = 0, size = 1 } = memory ?? {};
  if (!object) return message;
  const name = message === 'double free' ? names.nameOf(object) : names.at(address, size);
  if (message === 'out-of-bounds access')
    return `${message} to ${name}, outside the ${object.size} bytes of ${names.nameOf(object)}`;
  return `${message}${message.endsWith(' free') ? ' of' : ':'} ${name}`;
}

/** The part of an object that two accesses race on, or the whole if they both end it. */
export function racedName(names: MemoryNames, pair: readonly Event[]): string {
  const { location } = pair[0] as Located;
  return pair.every(({ lifetime }) => lifetime)
    ? names.nameOf(location.owner!)
    : names.location(location).text;
}

/** What a thread waits for, if its spin on this read is inside a call of the modelled library. */
export function awaitedInLibrary(graph: Graph, names: MemoryNames, read: Located): string | undefined {
  const { location } = read;
  if (isFutexQueue(location)) return `a wake-up on ${futexName(names, location)}`;
  const name = names.location(location).text;
  const label = libraryLabel(graph, read);
  if (label === 'wait') return `a signal on ${name}`;
  if (label === 'barrier') return `more threads to arrive at ${name}`;
  const [{ routine, isLibrary }] = framesOf(graph.program, read);
  if (isLibrary && routine === 'sem_wait') return `a post to ${name}`;
  if (!isLibrary || !/^(?:pthread_once|call_once|__cxa_guard_acquire)$/.test(routine)) return undefined;
  const first = location.order.find((write) => write.thread !== INITIAL && resolve(write.value) !== 0);
  return `the end of the initialization${first ? ` that thread ${first.thread} has begun (${whereIs(graph.program, first)})` : ''}`;
}
