import type { Execution } from '../../engine/execution.js';
import { INITIAL, type Event, type Location } from '../../engine/graph/event.js';
import { placeOf } from '../compiled/call-stack.js';
import type { FailedStore, Witness } from '../results.js';
import type { IndexedWitness } from './witness.js';

const variableOf = ({ owner, object }: Location): unknown => owner ?? object;

/** A store-conditional that fails makes no event, yet the outcome may rest on it. This adds each to a witness. */
export function withFailedStores(
  { graph, threads }: Pick<Execution, 'graph' | 'threads'>,
  { witness, indices }: IndexedWitness,
  /** Where the witness shows only a part of the execution, that part. */
  part?: ReadonlySet<Event>,
): Witness {
  const { program } = graph;
  const failedStores = threads.flatMap(({ thread, failedStores: all }) =>
    all.flatMap(({ span, events: count, location, spurious }): FailedStore[] => {
      const events = graph.threads[thread];
      // A weak compare-and-swap makes its read only once it has failed.
      const hasRead = spurious && events[count]?.reads && events[count].span.start === span.start;
      const end = hasRead ? count + 1 : count;
      const last = events.slice(0, end).findLast(({ reads, writes }) => reads || writes);
      if (last && part && !part.has(last)) return [];
      // In a compiled program only an event knows its calls, and the read is in the same call as the store.
      const { line, text, file } = placeOf(program, last && program.procedures ? last : { span });
      const after = events.slice(0, end).findLast(({ id }) => indices[id] >= 0);
      const isContended = graph.events.some(
        (event) =>
          event.writes &&
          ![thread, INITIAL].includes(event.thread) &&
          variableOf(event.location!) === variableOf(location),
      );
      return [
        {
          thread,
          kind: hasRead ? 'compare-and-swap' : 'store-conditional',
          line,
          text,
          ...(file !== undefined && { file }),
          after: after ? indices[after.id] : null,
          cause: !spurious ? 'unreserved' : isContended ? 'contended' : 'spurious',
        },
      ];
    }),
  );
  return failedStores.length > 0 ? { ...witness, failedStores } : witness;
}
