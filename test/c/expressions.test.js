import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check } from '../../src/analysis/check/check.js';
import { litmus, valueOf } from './support.js';

describe('one C thread', () => {
  it.each([
    ['int r = 1 + 2 * 3 - 4 / 2 % 3;', 5],
    ['int r = 10 - 3 - 2;', 5],
    ['int r = 1 << 2 + 1 | 1 & 3 ^ 2;', 11],
    ['int r = !0 + ~5 + -(-2);', -3],
    ['int r = 0 ? 1 : 0 ? 2 : 3;', 3],
    ['int r = 2147483647; r += 1;', -2147483648],
    ['long r = 2147483647; r += 1;', 2147483648],
    ['unsigned r = 0; r--;', 4294967295],
    ['unsigned u = 1; int r = -1 < u;', 0],
    ['int r = -8 >> 1;', -4],
    ['int r = 0xfffffff8 >> 28;', 15],
    ['int r = (uint8_t) 300 + (char) 255 + (bool) 7 + 010;', 52],
    ['u8 u16 = 255; u16++; int r = (u32) u16 + u16 * 2;', 0],
    ['int a = 1, b = a++, c = ++a; int r = a * 100 + b * 10 + c;', 313],
    ['int r, s; r = s = (*x = 4) + 1; r += (s, *x);', 9],
    ['int r = 0; 0 && (r = 1); 1 || (r = 2); 1 && (r += 4);', 4],
    ['int r = *x ? (*y = 1) : (*z = 2); r += *y;', 2],
    ['int r = 0; for (int i = 0; i < 9; i++) { if (i == 2) continue; if (i == 5) break; r += i; }', 8],
    ['int r = 0, i = 7; for (int i = 0; i < 2; i++) r++; r += i;', 9],
    ['int r = 0; do r++; while (0);', 1],
    ['continue = 2; do = 3; int r = 0; if (continue) r = continue * do;', 6],
    ['int r = 1; if (r) if (0) r = 2; else r = 3;', 3],
    ['int r = 1; if (r) return; r = 2;', 1],
    ['if (1) { int r = 6; }', 6],
    ['r = 3; r = r + unset;', 3],
    ['int r = 1; int *p = &r; *p += 4;', 5],
    ['int a[3] = {4, 5}; int *p = a + 1; int r = a[0] * 100 + *p * 10 + p[1] + (&a[2] - a);', 452],
    ['x = y; *x = 3; int r = *y;', 3],
    ['int *r = &y;', 'y'],
    ['int r = x != NULL && x != y;', 1],
    ['*(unsigned *) x = -1; long r = *x; r += *(unsigned *) x;', 4294967294],
    ['/* a; */ int r = /* { */ 2; // }', 2],
    ['_Atomic(int) *p = x; atomic<int> *q = p; int r = atomic_fetch_or(q, 6) + 1; r += *x;', 7],
    ['atomic_init(x, 7); atomic_fetch_sub(x, 2); atomic_fetch_xor(x, 1); int r = atomic_exchange(x, 0);', 4],
    ['int e = 1; int r = atomic_compare_exchange_strong(x, &e, 5); r = r * 10 + e + *x;', 0],
    ['int e = 0; int r = atomic_compare_exchange_strong(x, &e, 5); r = r * 10 + e + *x;', 15],
    ['*x = 3; int r = atomic_compare_exchange_strong(x, y, 5); r = r * 10 + *y;', 3],
    ['int r = atomic_flag_test_and_set(x); r += 2 * atomic_flag_test_and_set(x); atomic_flag_clear(x);', 2],
  ])('%s', (body, value) => expect(valueOf(body)).toBe(value));

  it('names the variables and arrays of the initial state directly', () => {
    const initial = 'atomic_int g = 2; long t[2] = {3, 4}; long *p = &t[1]; 0:k = 5;';
    expect(valueOf('g++; int r = atomic_load(&g) * 100 + *p * 10 + t[0] + k;', { initial })).toBe(348);
  });

  it('reads NULL, true and short initializers in the initial state as C does', () => {
    const initial = 'int *p = NULL; bool b = true; int t[3] = {4};';
    const test = litmus(['int r = (p == NULL) + b + t[0] + t[2];'], 'forall (0:r=6 /\\ p=NULL)', initial);
    expect(check(test).observation).toBe('always');
  });

  it('notes a division by zero', () => {
    expect(check(litmus(['int r = 1 / *x;'], '')).notes.join()).toContain('division by zero');
  });

  it('computes as JavaScript does on 32 bits, with brackets or without', () => {
    const operator = fc.constantFrom(...'+ - & | ^ < <= > >= == !='.split(' '));
    const { text } = fc.letrec((tie) => ({
      text: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('a', 'b', '3', '0'),
        fc.tuple(tie('text'), operator, tie('text')).map((parts) => parts.join(' ')),
        fc.tuple(fc.constantFrom('-', '~', '!', ''), tie('text')).map(([sign, t]) => `${sign}(${t})`),
        fc.tuple(tie('text'), tie('text'), tie('text')).map(([c, t, e]) => `${c} ? ${t} : ${e}`),
      ),
    }));
    const small = fc.integer({ min: -99, max: 99 });
    const agrees = (expression, a, b) => {
      const expected = new Function('a', 'b', `return (${expression}) | 0`)(a, b);
      expect(valueOf(`int a = *x, b = *y, r = ${expression};`, { initial: `x=${a}; y=${b};` })).toBe(
        expected,
      );
    };
    fc.assert(fc.property(text, small, small, agrees), { seed: 1, numRuns: 200 });
  });
});
