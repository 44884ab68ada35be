import fc from 'fast-check';
import { expect, it } from 'vitest';
import { check } from '../../src/index.js';
import { runs } from './properties.js';

const statesOf = (body) => check(`test t\n${body}`).states;

it("expressions have C's precedence, on wrapping 32-bit integers", () => {
  const values = { a: 7, b: -3, c: 2147483647, d: 0 };
  const levels = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '+ -', '*'].map((level) =>
    level.split(' '),
  );
  const apply = {
    '||': (x, y) => !!(x || y),
    '&&': (x, y) => !!(x && y),
    '|': (x, y) => x | y,
    '^': (x, y) => x ^ y,
    '&': (x, y) => x & y,
    '==': (x, y) => x === y,
    '!=': (x, y) => x !== y,
    '<': (x, y) => x < y,
    '<=': (x, y) => x <= y,
    '>': (x, y) => x > y,
    '>=': (x, y) => x >= y,
    '+': (x, y) => x + y,
    '-': (x, y) => x - y,
    '*': Math.imul,
  };
  const prefixes = { '': (x) => x, '-': (x) => -x, '!': (x) => !x, '~': (x) => ~x };
  const valueOf = (words) => {
    if (words.length === 1) return prefixes[words[0].slice(0, -1)](values[words[0].at(-1)]) | 0;
    const at = levels.map((level) => words.findLastIndex((word) => level.includes(word))).find((i) => i >= 0);
    return apply[words[at]](valueOf(words.slice(0, at)), valueOf(words.slice(at + 1))) | 0;
  };
  const operand = fc.constantFrom(
    ...Object.keys(prefixes).flatMap((p) => Object.keys(values).map((name) => p + name)),
  );
  const rest = fc.array(fc.tuple(fc.constantFrom(...levels.flat()), operand), { maxLength: 5 });
  const property = fc.property(operand, rest, (first, others) => {
    const words = [first, ...others.flat()];
    const text = `shared a = 7, c = 2147483647; const b = -3; thread { let d, r = ${words.join(' ')}; } locations (0:r)`;
    expect(statesOf(text)).toEqual([{ '0:r': valueOf(words) }]);
  });
  fc.assert(property, runs(200));
});

it.each([
  ['r = -7 / 2 * 10 + -7 % 2;', -31],
  ['r = (1 << 31) >> 30;', -2],
  ['r = x++ * 10 + ++x;', 57],
  ['r = 1; r = r + (r = 5);', 6],
  ['r = (0 && x++) + (1 || x++) + (r ? x++ : 2) + x;', 8],
  ['{ let r = 3; x = r; } r += x;', 3],
  ['for (let i = 0; ; i++) { if (i == 1) continue; if (i == 4) break; r += i; }', 5],
  ['do r++; while (false);', 1],
  ['r = twice(twice(x)) + a[0] + a[1] + a[2];', 23],
  ['r = fetch_min(x, 2) * 100 + fetch_max(x, 3) * 10 + x;', 523],
  ['r = test_and_set(x) * 10 + x;', 55],
  ['r = cas(x, 4, 1) * 100 + cmpxchg(x, 5, 2) * 10 + x;', 52],
  ['r = store_conditional(x, 1);', 0],
  ['r = try_lock(m) * 10 + try_lock(m);', 10],
])('`%s` gives %i', (code, r) => {
  const text = `shared x = 5, a[3] = {1, 2}; mutex m; fn twice(n) { n *= 2; return n; }
    thread { let r; ${code} } locations (0:r)`;
  expect(statesOf(text)).toEqual([{ '0:r': r }]);
});

it('threads count from 0, and a state lists everything unless told otherwise', () => {
  expect(statesOf('shared a[3]; thread { a[0] = 9; } thread[2] { let r = tid; a[r] = r; }')).toEqual([
    { '1:r': 1, '2:r': 2, 'a[0]': 9, 'a[1]': 1, 'a[2]': 2 },
  ]);
});

it('an execution that breaks an assumption does not count', () => {
  expect(statesOf('shared x; thread { x = 1; } thread { let r = x; assume(r); } locations (1:r)')).toEqual([
    { '1:r': 1 },
  ]);
});
