import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { errorUnder } from './support.js';

const folder = new URL('../../models/', import.meta.url);
const texts = readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith('.cat'))
  .map((name) => readFileSync(new URL(name, folder), 'utf8').replace(/\(\*[^]*?\*\)/g, ''));

const TOKENS = [
  ...'()[]{}|&;\\*+?~_0,="\'∪',
  ...'^-1 ++ || -> (* *) let rec and in fun match with from end try if then else forall do call'.split(' '),
  ...'flag empty assert include po rf co R W map domain classes-loc __proto__ constructor'.split(' '),
  '',
];

/** Each edit replaces a token by one of the above, or by another of the same file. */
function mutated(text, edits) {
  const parts = text.split(/([\w.-]+|\S)/);
  const token = (n) => 1 + 2 * (n % (parts.length >> 1));
  for (const [at, put] of edits) parts[token(at)] = typeof put === 'number' ? parts[token(put)] : put;
  return parts.join('');
}

test('a mutated model gets an answer or an error with a position', () => {
  const edit = fc.tuple(fc.nat(), fc.oneof(fc.nat(), fc.constantFrom(...TOKENS)));
  const survives = (text, edits) =>
    void expect(errorUnder(mutated(text, edits))).toMatch(/^(no error$|\w+ \S+:\d+:\d+ \S)/);
  fc.assert(
    fc.property(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: 2 }), survives),
    {
      seed: 11,
      numRuns: 600,
    },
  );
});
