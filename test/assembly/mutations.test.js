import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { errorIn, examplesIn, FOLDERS } from './support.js';

const inserts = [
  ...'(){}[];,|*&=:!-+#$%"\n0x∧~.',
  ...['(*', '*)', '/\\', '\\/', 'P1', 'P0:', 'done:', '__proto__', 'constructor', 'int ', 'uint8_t ', 'LSL '],
  ...['99999999999999999999', '0x', '[3]', 'locations [', 'filter ', 'exists ', 'lock ', '\0', ''],
];
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom(...inserts)), {
  minLength: 1,
  maxLength: 3,
});
const mutated = (text, changes) =>
  changes.reduce(
    (t, [at, cut, put]) => t.slice(0, at % t.length) + put + t.slice((at % t.length) + cut),
    text,
  );

/** Puts words of the same file in each other's places, which gets past the syntax more often. */
function shuffled(text, swaps) {
  const parts = text.split(/([\w.%]+)/);
  const word = (n) => 1 + 2 * (n % (parts.length >> 1));
  for (const [to, from] of swaps) parts[word(to)] = parts[word(from)];
  return parts.join('');
}
const swaps = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 });

describe.each(FOLDERS)('a mutated %s test gets an answer or an error with a position', (folder) => {
  const texts = examplesIn(folder).map(({ text }) => text.replace(/\(\*[^]*?\*\)/, ''));
  const survives = (changes, apply) => {
    const holds = (text, change) =>
      void expect(errorIn(apply(text, change), { unroll: 1 })).toMatch(/^(no error$|\w+ \d+:\d+ \S)/);
    fc.assert(fc.property(fc.constantFrom(...texts), changes, holds), { seed: 7, numRuns: 400 });
  };

  it('with characters changed', () => survives(edits, mutated));
  it('with words changed', () => survives(swaps, shuffled));
});
