import { expect, test } from 'vitest';
import { check } from '../../src/index.ts';

const counting = (trips) => `test t
shared x;
thread { for (let i = 0; i < ${trips}; i++) { x = x + 1; } }
forall (x == ${trips})`;

test.each([
  ['rc11', 6000],
  ['tso', 6000],
  ['power', 1000],
])('under %s, an execution with %i increments runs to its end', (model, trips) =>
  expect(check(counting(trips), { model })).toMatchObject({ observation: 'always', incomplete: [] }),
);

test.each([
  ['rc11', 60_000, /100,?000 events/],
  ['power', 3000, /4,?096 events/],
])('under %s, past the limit on events the answer is unknown', (model, trips, limit) =>
  expect(check(counting(trips), { model })).toMatchObject({
    observation: 'unknown',
    incomplete: [expect.stringMatching(limit)],
  }),
);

test('a loop that reads new values for ever is given up, and named', { timeout: 0 }, () => {
  const text = `test t\nsync f, x;
thread { while (!f) { if (fetch_add(x, 1) == -5) break; } }
thread { let a = x; f = 1; }
exists (1:a == -1)`;
  for (const model of ['sc', 'power'])
    expect(check(text, { model })).toMatchObject({
      observation: 'unknown',
      incomplete: [expect.stringMatching(/the loop at line 3 of thread 0/)],
    });
});

test('a loop that reads 300 new values and then ends needs no bound', () => {
  const text = `test t\nsync x;
thread { let a = x; }
thread { while (fetch_add(x, 1) < 300) {} }
exists (0:a == 302)`;
  expect(check(text, { model: 'sc' })).toMatchObject({ observation: 'never', incomplete: [] });
});

test('a long execution that is not SC is not passed over in silence', () => {
  const text = `test t\nshared x, y, n;
thread { for (let i = 0; i < 2100; i++) n++; x = 1; let r = y; }
thread { y = 1; let r = x; }
exists (0:r == 0 && 1:r == 0)`;
  expect(check(text, { model: 'sc' }).observation).toBe('never');
  expect(check(text, { model: 'tso' })).toMatchObject({
    observation: 'unknown',
    incomplete: [expect.stringMatching(/not SC has more than the 4096 events/)],
  });
});

test('a null pointer is an error, unless the filter rules its execution out', () => {
  const text = (filter) => `C t
{ int *p = 0; int x = 1; }
P0(int **p, int *x) { *p = x; }
P1(int **p) { int *r = *p; int s = *r; }
${filter}
exists (1:s=1)`;
  expect(check(text('filter (1:r=x)'), { model: 'sc' }).observation).toBe('always');
  expect(() => check(text(''), { model: 'sc' })).toThrow(/not an address|null/);
});
