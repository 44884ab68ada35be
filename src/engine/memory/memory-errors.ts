// The errors on shared objects that only `rf` and `co` show. A thread finds the others as it runs.
import type { Event, Located } from '../graph/event.js';
import type { Graph } from '../graph/graph.js';
import type { Assertion } from '../threads/thread-state.js';
import type { Allocation } from './allocation.js';

export const NEVER_WRITTEN = 'read of memory never written';

export const afterEnd = ({ storage }: Allocation): string =>
  storage === 'heap' ? 'use after free' : 'use of a local variable after its lifetime has ended';

/** Whether the bytes that a write leaves, or that a read has found, have no value. */
export function isUnwritten(state: boolean | Event): boolean {
  // A model may let a chain of copies close on itself.
  const seen: Event[] = [];
  while (typeof state !== 'boolean') {
    if (seen.includes(state)) return false;
    seen.push(state);
    state = state.source?.unwritten ?? false;
  }
  return state;
}

/** What is wrong with a read that takes this source. */
export function errorOfRead(read: Located, source: Event): string | undefined {
  const { owner } = read.location;
  if (source.lifetime === 'end' && owner) return afterEnd(owner);
  return source.unwritten && !read.mayBeUnwritten && isUnwritten(source.unwritten)
    ? NEVER_WRITTEN
    : undefined;
}

/** What is wrong with a write at its present place in the coherence order. */
export function errorOfWrite({ location: { order, owner }, rank, lifetime }: Located): string | undefined {
  if (!owner || rank < 1 || order[rank - 1].lifetime !== 'end') return undefined;
  return lifetime === 'end' ? 'double free' : afterEnd(owner);
}

export function assertionAbout(
  { location: { owner, offset, size }, span, frame, index }: Located,
  message: string,
): Assertion {
  const memory = { address: (owner?.address ?? 0) + offset, size, object: owner };
  return { message, span, frame, events: index + 1, memory };
}

/** The first such error in a graph. */
export function firstMemoryError(graph: Graph): { thread: number; assertion: Assertion } | undefined {
  for (const event of graph.events as Located[]) {
    if (!event.location) continue;
    const message = (event.source && errorOfRead(event, event.source)) ?? errorOfWrite(event);
    if (message) return { thread: event.thread, assertion: assertionAbout(event, message) };
  }
  return undefined;
}
