import { expect, test } from 'vitest';
import { check, loadModel, verify } from '../../src/index.ts';

const model = loadModel('acyclic po-loc | rf | co | fr');

/** Load buffering, in which the first thread passes on `value` and the second what it read. */
const cycle = (value, tail, after = '') => `test t
shared x, y;
thread { let r = x; y = ${value}; ${after} }
thread { let r = y; x = r; }
${tail}`;

test.each([
  ['r', 'exists (0:r == 42)', 'sometimes'],
  ['r', 'exists (0:r > 100 && 1:r < 103)', 'sometimes'],
  ['r', 'exists (0:r < 0)', 'sometimes'],
  ['r + 1', 'exists (0:r == 42)', 'never'],
  ['r * r', 'exists (0:r == 1)', 'sometimes'],
  ['r * r', 'exists (0:r == 42)', 'unknown'],
])('a cycle through %s makes %s %s', (value, tail, observation) =>
  expect(check(cycle(value, tail), { model }).observation).toBe(observation),
);

test('a value that could be anything is shown as such', () =>
  expect(check(cycle('r', 'exists (0:r == 42)'), { model }).states).toContainEqual({ '0:r': '?' }));

// In each, 7 or 21 would do, and the test names neither.
test.each([
  ['a branch', cycle('r', 'exists (0:s == 1)', 'let s = 0; if (r * r == 49) { s = 1; }')],
  ['a result', cycle('r', 'exists (0:s == 49)', 'let s = r * r;')],
  ['a sum', cycle('r', 'exists (0:s == 42)', 'let s = r + r;')],
  ['an offset', cycle('r', 'exists (0:s == 42)', 'let s = r + 21 + 14;')],
  ['the condition', cycle('r', 'exists (0:r * 1:r == 49)')],
  [
    'a filter',
    `C t
{}
P0(int *x, int *y) { int r = *x; *y = r; int s = r * r; }
P1(int *x, int *y) { int r = *y; *x = r; }
filter (0:s=49)
exists (~0:r=0)`,
  ],
])('what was not tried for %s is not called forbidden', (_, text) => {
  for (const verdictOnly of [false, true])
    expect(check(text, { model, verdictOnly }).observation).toBeOneOf(['sometimes', 'always', 'unknown']);
});

test('what was not tried for an assertion is not called correct', () =>
  expect(verify(cycle('r', '', 'assert(r * r != 49);'), { model }).verdict).toBeOneOf([
    'violated',
    'unknown',
  ]));

test('each of two cycles must hold', () => {
  const text = `test t
shared x, y, u, v;
thread { let r = x; let s = u; y = r + s; v = s; }
thread { let r = y; let s = v; x = r; u = s; }
exists (0:r == 5 && 1:r == 5 && 0:s == 5)`;
  expect(check(text, { model }).observation).toBeOneOf(['never', 'unknown']);
});
