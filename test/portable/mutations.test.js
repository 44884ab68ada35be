import fc from 'fast-check';
import library from 'virtual:litmus';
import { expect, it } from 'vitest';
import { parseTest } from '../../src/dialects/parse-test.js';
import { InputError } from '../../src/source/input-error.js';
import { Source } from '../../src/source/source.js';

const tokensOf = (text) => text.replace(/\/\/.*/g, '').match(/\w+|\s+|[^]/g);
const tests = library.filter(({ text }) => text.startsWith('test ')).map(({ text }) => tokensOf(text));
const odd = ['\n', '/*', '∧', '’', '\ud83d', '0x', '__proto__', '?', ':', 'else', 'do', '-1', '4294967295'];
const pieces = [...new Set([...tests.flat(), ...odd])];

const edit = fc.record({
  at: fc.noBias(fc.nat()),
  removed: fc.constantFrom(0, 1, 1, 2, 6, 1000),
  added: fc.array(fc.constantFrom(...pieces), { maxLength: 2 }),
});

it('gives a program or a positioned error for any damaged test', () => {
  let accepted = 0;
  const property = fc.property(
    fc.constantFrom(...tests),
    fc.array(edit, { minLength: 1, maxLength: 2 }),
    (test, edits) => {
      const tokens = [...test];
      for (const { at, removed, added } of edits) tokens.splice(at % (tokens.length + 1), removed, ...added);
      try {
        parseTest(new Source('t.litmus', tokens.join('')));
        accepted++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.location.column).toBeGreaterThan(0);
        expect(error.location.column).toBeLessThanOrEqual(error.location.sourceLine.length + 1);
        expect(error.message).not.toMatch(/undefined|\[object|NaN/);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1500 });
  expect(accepted).toBeGreaterThan(20);
});
