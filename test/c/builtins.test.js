import { describe, expect, it } from 'vitest';
import { check, fences, verify } from '../../src/index.js';
import { errorOf, litmus, valueOf } from './support.js';

it.each([
  ['int r = __atomic_load_n(x, O);', 5],
  ['int r; __atomic_load(x, &r, O);', 5],
  ['int v = 7; __atomic_store(x, &v, O); int r = *x;', 7],
  ['int r = __atomic_exchange_n(x, 7, O); r += *x;', 12],
  ['int v = 7, r; __atomic_exchange(x, &v, &r, O); r += *x;', 12],
  ['int r = __atomic_fetch_sub(x, 2, O);', 5],
  ['int r = __atomic_sub_fetch(x, 2, O);', 3],
  ['int r = __atomic_nand_fetch(x, 6, O);', -5],
  ['int r = 4; __atomic_compare_exchange_n(x, &r, 9, false, O, O); r += *x;', 10],
  ['int r = 5, v = 9; __atomic_compare_exchange(x, &r, &v, 0, O, O); r += *x;', 14],
  ['int r = __atomic_test_and_set(x, O); __atomic_clear(x, O); r += *x;', 1],
  ['int r = atomic_fetch_max(x, 9); r += *x;', 14],
  ['atomic_fetch_max(x, -1); int r = *x;', 5],
  ['atomic_fetch_min_explicit(x, -1, memory_order_relaxed); int r = *x;', -1],
  ['atomic_fetch_max((unsigned *)x, -1); int r = *x;', -1],
  ['int r = __atomic_min_fetch(x, 3, O);', 3],
])('%s', (body, value) =>
  expect(valueOf(body.replaceAll('O', '__ATOMIC_RELAXED'), { initial: 'x=5;' })).toBe(value),
);

it('a weak compare-exchange may fail', () => {
  const body =
    'int e = 0; int r = __atomic_compare_exchange_n(x, &e, 1, true, __ATOMIC_SEQ_CST, __ATOMIC_RELAXED);';
  expect(check(litmus([body], 'exists (0:r=0)')).observation).toBe('sometimes');
});

it("GCC's orders are C11's, and a repair strengthens them", () => {
  const text = litmus(
    [
      '__atomic_store_n(x, 1, __ATOMIC_RELAXED);\n__atomic_store_n(y, 1, __ATOMIC_RELAXED);',
      'int a = __atomic_load_n(y, __ATOMIC_RELAXED);\nint b = __atomic_load_n(x, __ATOMIC_RELAXED);',
    ],
    'exists (1:a=1 /\\ 1:b=0)',
  );
  expect(check(text).observation).toBe('sometimes');
  const { repaired } = fences(text);
  expect(repaired).toMatch(/y, 1, __ATOMIC_RELEASE[^]*y, __ATOMIC_ACQUIRE/);
  expect(check(repaired).observation).toBe('never');
});

describe('a string', () => {
  it.each([
    ['assert(*x == 0 && "starts at 0; (see \\"init\\") // or /* not");', 'correct'],
    ['assert(*x == 1 && "text");', 'violated'],
    ['assert(*x == 0 && "one text "\n "in two parts");', 'correct'],
    ['assert(("text", *x == 0));', 'correct'],
    ['if (*x == 0) assert(!"unreachable {");', 'violated'],
  ])('is true: %s', (body, verdict) => expect(verify(litmus([body], '')).verdict).toBe(verdict));

  it('has no other value', () =>
    expect(errorOf(() => valueOf('int r = "a";'))).toBe('4:9 a string can only stand for true'));
});

it('a variable that is only listed is 0', () =>
  expect(check(litmus(['*x = 1;'], 'locations [spare]')).states).toEqual([{ spare: 0 }]));
