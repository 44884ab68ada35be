import fc from 'fast-check';

/** Seeded choices. */
export function randomSource(seed) {
  const numbers = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 })[0];
  return { pick: (items) => items[numbers.next().value % items.length] };
}
