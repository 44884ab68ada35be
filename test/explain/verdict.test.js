import { expect, it } from 'vitest';
import { explain, InputError } from '../../src/index.js';
import { shape, textOf, user } from './support.js';

it('is unknown, not forbidden, where a loop was cut', () => {
  const result = explain(
    'test t\nshared x, y;\nthread { while (!y) x++; }\nthread { y = 1; }\nexists (x == 9)',
    { unroll: 2 },
  );
  expect(result.verdict).toBe('unknown');
  expect(textOf(result)).toContain('Not searched in full');
  expect(textOf(result)).not.toContain('whatever the model');
});

it('refuses a number of reasons that is none', () => {
  expect(() => explain(shape('SB'), { reasons: 0 })).toThrow(InputError);
});

it.each([
  ['forbidden', 2],
  ['allowed', 1],
])('warns of undefined behaviour beside the verdict %s', (verdict, value) => {
  const result = explain(
    `C t\n{}\nP0(int *x) { *x = 1; }\nP1(int *x) { int r = *x; }\nexists (1:r=${value})`,
  );
  expect(result).toMatchObject({ verdict, undefinedBy: ['data-race'] });
  expect(textOf(result)).toContain("undefined: it fails 'data-race'");
});

it("gives a model's flags", () => {
  const model = user('acyclic po | rf | co | fr\nflag ~empty rfe as talks\nflag ~empty rfi as mutters');
  expect(explain(shape('SB'), { model })).toMatchObject({ flags: ['talks'], undefinedBy: [] });
});

it('is unknown if a race may lie beyond the bound on loops', () => {
  const text = `test t\nshared x;\nsync go, n;
thread { let r = go; if (r) { while (fetch_add(n, 1) < 5) {} x = 1; } }
thread { go = 1; x = 2; }\nexists (0:r == 7)`;
  expect(explain(text, { model: 'rc11', unroll: 2 }).verdict).toBe('unknown');
  expect(explain(text, { model: 'rc11' })).toMatchObject({
    verdict: 'forbidden',
    undefinedBy: ['data-race'],
  });
});
