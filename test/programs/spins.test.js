import { describe, expect, test } from 'vitest';
import { CLANG, twoThreads, verified } from './support.js';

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
