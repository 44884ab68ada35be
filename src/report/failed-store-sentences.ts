import { placeName } from '../analysis/compiled/call-stack.js';
import type { FailedStore, Witness } from '../analysis/results.js';

const NAMES: Record<FailedStore['kind'], string> = {
  'store-conditional': 'store-conditional',
  'compare-and-swap': 'weak compare-and-swap',
};

const CAUSES: Record<FailedStore['cause'], string> = {
  spurious: 'although no other thread writes that variable: it may fail for no reason',
  contended: 'as it may at any time, whatever the other threads do',
  unreserved: 'since the thread holds no reservation on that location',
};

/** A sentence for each store-conditional or weak compare-and-swap that fails in a witness. */
export function failedStoreSentences({ failedStores = [] }: Witness): string[] {
  const sentences = failedStores.map(
    ({ thread, kind, cause, ...place }) =>
      `Thread ${thread}'s ${NAMES[kind]} at ${placeName(place)} fails, ${CAUSES[cause]}.`,
  );
  return [...new Set(sentences)];
}
