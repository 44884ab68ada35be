import { expect, test } from 'vitest';
import { check } from '../../src/index.ts';

const counting = (trips) => `test t
shared x;
thread { for (let i = 0; i < ${trips}; i++) { x = x + 1; } }
forall (x == ${trips})`;

test('an execution of thousands of events runs to its end', () =>
  expect(check(counting(1000))).toMatchObject({ observation: 'always', incomplete: [] }));

test('past the limit on events the answer is unknown', () =>
  expect(check(counting(3000))).toMatchObject({
    observation: 'unknown',
    incomplete: [expect.stringMatching(/4,?096 events/)],
  }));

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
