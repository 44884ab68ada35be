import type { Execution } from '../../engine/execution.js';
import { INITIAL } from '../../engine/graph/event.js';
import type { FailedStore, Witness } from '../results.js';
import { excerpt, type IndexedWitness } from './witness.js';

/** A store-conditional that fails makes no event, yet the outcome may rest on it. This adds each to a witness. */
export function withFailedStores(
  { graph, threads }: Pick<Execution, 'graph' | 'threads'>,
  { witness, indices }: IndexedWitness,
): Witness {
  const { program } = graph;
  const failedStores = threads.flatMap(({ thread, failedStores: all }) =>
    all.flatMap(({ span, events: count, location, spurious }): FailedStore[] => {
      const events = graph.threads[thread];
      // A weak compare-and-swap makes its read only once it has failed.
      const hasRead = spurious && events[count]?.reads && events[count].span.start === span.start;
      const end = hasRead ? count + 1 : count;
      const last = events.slice(0, end).findLast(({ reads, writes }) => reads || writes);
      // The witness shows only a part of the execution, which ends before this.
      if (last && indices[last.id] < 0) return [];
      const after = events.slice(0, end).findLast(({ id }) => indices[id] >= 0);
      const isContended = graph.events.some(
        (event) =>
          event.writes &&
          ![thread, INITIAL].includes(event.thread) &&
          event.location?.object === location.object,
      );
      return [
        {
          thread,
          kind: hasRead ? 'compare-and-swap' : 'store-conditional',
          line: program.source.position(span.start).line,
          text: excerpt(program, span),
          after: after ? indices[after.id] : null,
          cause: !spurious ? 'unreserved' : isContended ? 'contended' : 'spurious',
        },
      ];
    }),
  );
  return failedStores.length > 0 ? { ...witness, failedStores } : witness;
}
