import { describe, expect, test } from 'vitest';
import { withoutReductions } from '../../src/engine/reductions/reductions.js';
import { verify } from '../../src/index.js';
import { chooser, CLANG, irOf, SCALE, SEED, twoThreads, verified } from './support.js';

describe.skipIf(!CLANG)('a loop that sets a flag and clears it again', () => {
  const polling = (second, model) =>
    verified(
      twoThreads({
        globals: 'atomic_int busy, ready;',
        setUp: 'busy = 0;',
        first: 'for (int seen = 0; !seen;) { busy = 1; seen = ready; if (!seen) busy = 0; }',
        second,
      }),
      { model },
    );

  test.each(['rc20', 'sc', 'aarch64'])('is a spin under %s, if no other thread touches the flag', (model) => {
    expect(polling('ready = 1;', model)).toMatchObject({ verdict: 'correct', incomplete: [] });
  });

  test.each(['rc20', 'sc', 'aarch64'])('is none under %s, if another thread counts its turns', (model) => {
    const counting = 'assert(!(busy && !busy && busy && !busy && busy)); ready = 1;';
    expect(polling(counting, model).verdict).toBe('violated');
  });
});

function randomPolling(seed) {
  const { pick, several } = chooser(seed);
  const turn = () => pick(['a = 1; a = 0;', 'a = 1; a = 0;', 'b = 1; b = 0;', 'a = 0;', 'b = 1;']);
  const look = () =>
    pick(['', '', 'b = 2;', ...Array(3).fill('assert(!(a && !a && a && !a));'), 'assert(!(b && !b && b));']);
  return twoThreads({
    globals: 'atomic_int a, b, ready;',
    setUp: pick(['', 'a = 0;', 'a = 1;']),
    first: `while (!ready) { ${several(1, 2, turn).join(' ')} } ${pick(['', '', 'assert(b != 1);'])}`,
    second: `${look()} ready = 1;`,
    last: pick(['', '', 'assert(b != 1);', 'assert(a != 1);']),
  });
}

test.skipIf(!CLANG)(
  'random loops that store have the same violations with their spins unrolled',
  { timeout: 120_000 * SCALE },
  () => {
    const verdicts = new Set();
    for (let i = 0; i < 40 * SCALE; i++) {
      const text = randomPolling(300_000 * SEED + i);
      const [ir, options] = [irOf(text), { model: ['rc20', 'tso', 'sc'][i % 3], unroll: 2 }];
      const { verdict } = verify(ir, options);
      const unrolled = withoutReductions(['spin-loops'], () => verify(ir, options)).verdict;
      expect(verdict === 'violated', `${options.model}\n${text}`).toBe(unrolled === 'violated');
      verdicts.add(verdict);
    }
    // Only a search that drops spins can call one of these correct.
    expect([...verdicts]).toEqual(expect.arrayContaining(['correct', 'violated']));
  },
);
