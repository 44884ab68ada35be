import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check, fences, races, tm, verify } from '../../src/index.js';
import { runs } from './properties.js';

const statesOf = (body) => check(`test t\n${body}`).states;
const observed = (body, model) => check(`test t\n${body}`, { model }).observation;

describe('a parameter that names a variable', () => {
  it('can be given a variable, a cell or an array, and be passed on', () => {
    const text = `shared x = 1, a[3] = {2, 3, 4};
      fn bump(shared v) { v += 10; }
      fn all(shared b[], n) { for (let i = 0; i < n; i++) bump(b[i]); }
      fn both(shared v, shared b[]) { bump(v); all(b, 2); }
      thread { both(x, a); bump(a[0]); }`;
    expect(statesOf(text)).toEqual([{ x: 11, 'a[0]': 22, 'a[1]': 13, 'a[2]': 4 }]);
  });

  it('keeps the cell that it had at the call', () => {
    const text = `shared i, a[2]; fn f(shared v, n) { i = 1; v = n; }
      thread { let j; f(a[i], 5); f(a[j], j = 1); a[0] += 10 * j; } locations (a)`;
    expect(statesOf(text)).toEqual([{ 'a[0]': 11, 'a[1]': 0 }]);
  });

  it('checks an index against the array that it is given', () => {
    const text = (array) =>
      `test t shared a[1], b[2]; fn f(shared v[]) { v[1] = 1; } thread { f(${array}); }`;
    expect(['a', 'b'].map((array) => verify(text(array)).verdict)).toEqual(['violated', 'correct']);
  });

  it('is as atomic as its argument', () => {
    const text = (storage) => `test t ${storage} x; fn set(shared v) { v = 1; } thread[2] { set(x); }`;
    expect(['shared', 'sync'].map((each) => races(text(each)).verdict)).toEqual(['racy', 'race-free']);
  });

  it("keeps its index's address dependency", () => {
    const text = (index) => `shared x[1], y; fn get(shared v) { return v; }
      thread { x[0] = 1; fence; y = 1; } thread { let r = y; let s = get(x[${index}]); }
      exists (1:r == 1 && 1:s == 0)`;
    expect(['0', 'r - r'].map((index) => observed(text(index), 'power'))).toEqual(['sometimes', 'never']);
  });

  it('can be a lock or a barrier', () => {
    const text = (first, second) => `test t mutex m[2]; barrier b(2);
      fn both(mutex p, mutex q, barrier done) { lock(p); lock(q); unlock(q); unlock(p); wait(done); }
      thread { both(m[0], m[1], b); } thread { both(m[${first}], m[${second}], b); }`;
    expect([verify(text(0, 1)).verdict, verify(text(1, 0)).verdict]).toEqual(['correct', 'deadlock']);
  });

  it('is not weakened by a repair where it stands for a sync variable', () => {
    const text = `test t shared x, y; sync z; fn set(shared v) { v = 1; }
      thread { set(z); set(x); set(y); } thread { let r = y; fence; let s = x; } exists (1:r && !1:s)`;
    const result = fences(text, { model: 'pso' });
    expect(result.verdict).toBe('repaired');
    expect(JSON.stringify(result)).not.toContain('store(v');
  });
});

describe('a local array', () => {
  it('behaves as a shared one that only its thread uses', () => {
    const cell = fc.constantFrom('a[0]', 'a[4]', 'a[i]', 'a[(x + i) % 5]', 'a[(a[1] & 3) + 1]', 'a[i = 2]');
    const value = fc.oneof(
      cell,
      fc.constantFrom('1', '7', 'i', 'x++'),
      cell.map((each) => `${each}++`),
    );
    const statement = fc
      .tuple(cell, fc.constantFrom('=', '+=', '-='), value, value)
      .map(([target, sign, left, right]) => `r = r * 3 + (${target} ${sign} ${left} + ${right});`);
    const property = fc.property(fc.array(statement, { minLength: 1, maxLength: 4 }), (statements) => {
      const loop = `let r; for (let n = 0; n < 3; n++) { let i = n; ${statements.join(' ')} }`;
      const local = statesOf(`shared x; thread { let a[5] = {3, 1}; ${loop} } locations (0:a, 0:r)`);
      const shared = statesOf(`shared x, a[5] = {3, 1}; thread { ${loop} } locations (a, 0:r)`);
      expect(JSON.parse(JSON.stringify(local).replaceAll('0:a', 'a'))).toEqual(shared);
    });
    fc.assert(property, runs(60));
  });

  it('starts afresh at each declaration, and is passed by name', () => {
    const text = `fn bump(b[]) { b[1]++; return 10; }
      thread { let r; for (let i = 0; i < 2; i++) { let a[2] = {i}; r += a[1] + bump(a) + a[1] + a[0]; } }`;
    expect(statesOf(text)).toEqual([{ '0:r': 23 }]);
  });

  it('has its index checked', () => {
    const text = (index) => `test t shared x = ${index}; thread { let a[2]; a[x] = 1; }`;
    expect([-1, 1, 2].map((index) => verify(text(index)).verdict)).toEqual([
      'violated',
      'correct',
      'violated',
    ]);
  });

  it('carries the dependencies of the cell that is read and of its index, and no others', () => {
    const text = (index) => `shared x, y;
      thread { let a[2], i = 1; let r = a[0] = x; y = a[${index}] * 0 + 1; }
      thread { let s = y; fence; x = 1; } exists (0:r == 1 && 1:s == 1)`;
    const answers = ['i', 'i - 1', 'i + r - r'].map((index) => observed(text(index), 'power'));
    expect(answers).toEqual(['sometimes', 'never', 'never']);
  });

  it('is restored by an abort', () => {
    const text = `test t shared go, i = 1; thread { let a[2]; atomic { a[i]++; if (!go) retry; } }
      thread { atomic { go = 1; } } forall (0:a[1] == 1)`;
    expect(new Set([verify(text), ...tm(text)].map(({ verdict }) => verdict))).toEqual(new Set(['correct']));
  });
});

describe('the failure order of a compare-and-swap', () => {
  const text = (orders) => `sync x, y; thread { store(x, 1, relaxed); store(y, 1, release); }
    thread { let failed = !cas(y, 0, 2, ${orders}); let r = load(x, relaxed); } exists (1:failed && !1:r)`;

  it.each([
    ['acquire', 'never'],
    ['acquire, relaxed', 'sometimes'],
    ['relaxed, acquire', 'never'],
    ['release', 'sometimes'],
  ])('with %s, a failure %s misses what was released', (orders, observation) => {
    expect(observed(text(orders), 'rc11')).toBe(observation);
  });

  it('is strengthened by a repair', () => {
    const result = fences(`test t ${text('relaxed, relaxed')}`, { model: 'rc11' });
    expect(JSON.stringify(result)).toContain('cas(y, 0, 2, relaxed, acquire)');
  });
});

it("the notation's newer words are still names", () => {
  const text = `const XABORT_RETRY = 7; shared condvar, signal = 1, xstatus;
    fn broadcast(shared, sync) { return shared + sync; } fn wait(condvar, mutex) { return condvar * mutex; }
    fn xabort(code) { return code; } fn xcode() { return 100; }
    thread { let XABORT_CONFLICT = 2; signal; condvar = broadcast(signal, XABORT_RETRY);
      xstatus = wait(XABORT_CONFLICT, xabort(3)) + xcode(); }
    locations (condvar, xstatus)`;
  expect(statesOf(text)).toEqual([{ condvar: 8, xstatus: 106 }]);
});
