import fc from 'fast-check';
import { DifferenceSearch } from '../../src/analysis/generate/distinguish.js';

export function distinguish(first, second, options = {}) {
  const search = new DifferenceSearch(first, second, options);
  Array.from(search.sizes(options.timeout));
  return search.result();
}

/** Seeded choices. */
export function randomSource(seed) {
  const numbers = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 })[0];
  return { pick: (items) => items[numbers.next().value % items.length] };
}
