import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { check } from '../../src/analysis/check/check.js';
import { loadModel } from '../../src/models/load-model.js';
import { litmus } from './support.js';

const folder = new URL('../../litmus/c11/', import.meta.url);

describe('rc11', () => {
  it.each(readdirSync(folder))('gives %s the result in its comment', (file) => {
    const text = readFileSync(new URL(file, folder), 'utf8');
    const [, observation, race] = /Result: (\w+)( DATARACE)?/.exec(text);
    expect(check(text, { file })).toMatchObject({
      model: 'rc11',
      observation: observation.toLowerCase(),
      undefinedBy: race ? ['data-race'] : [],
      incomplete: [],
    });
  });

  const publish = '*y = 1; atomic_store(x, 1);';
  const waiting = 'while (!atomic_load_explicit(x, memory_order_relaxed)) {}';
  const acquire = 'atomic_load_explicit(x, memory_order_acquire)';

  it.each([
    [`int r = ${acquire} + *y;`, ['data-race']],
    [`int r = (${acquire}, *y);`, []],
    [`int r = ${acquire} && *y;`, []],
  ])('orders operands only where C does: %s', (reader, undefinedBy) => {
    expect(check(litmus([publish, waiting + reader], 'exists (y=1)')).undefinedBy).toEqual(undefinedBy);
  });

  it.each([
    ['atomic_int g', 'g', 'always', []],
    ['_Atomic int g[2]', 'g[1]', 'always', []],
    ['int g', 'g', 'sometimes', ['data-race']],
  ])('takes an access to %s by its name as C does', (initial, name, observation, undefinedBy) => {
    const bodies = [`int r = ${name}++;`, `int r = ${name} += 2;`];
    const condition = `exists (${name}=3 /\\ (0:r=0 /\\ 1:r=3 \\/ 0:r=2 /\\ 1:r=2))`;
    expect(check(litmus(bodies, condition, initial))).toMatchObject({ observation, undefinedBy });
  });

  it("shows a read-modify-write as one event to a user's model, as herd7 does", () => {
    const model = loadModel('"Untitled"\nflag ~empty R & W as one-event');
    expect(check(litmus(['atomic_fetch_add(x, 1);'], ''), { model }).flags).toEqual(['one-event']);
  });

  it('finishes a spin lock around a sum of two reads', () => {
    const pass = 'while (atomic_exchange(y, 1)) {} *x = *x + *z + 1; atomic_store(y, 0);';
    expect(check(litmus([pass, pass], 'forall (x=2)'))).toMatchObject({
      observation: 'always',
      incomplete: [],
    });
  });

  it('lets the operands of a sum read one location in either order', () => {
    const load = 'atomic_load_explicit(x, memory_order_relaxed)';
    const text = litmus(['atomic_store(x, 1);', `int r = ${load} - ${load};`], 'locations [1:r]');
    expect(check(text).states.map((state) => state['1:r'])).toEqual([-1, 0, 1]);
  });

  it.each(['arm', 'power', 'aarch64', 'riscv', 'wo'])(
    'keeps a control dependency past its if under %s',
    (model) => {
      const relay = (from, to) =>
        `int r = atomic_load_explicit(${from}, memory_order_relaxed); if (r) {} atomic_store_explicit(${to}, 1, memory_order_relaxed);`;
      const text = litmus([relay('x', 'y'), relay('y', 'x')], 'exists (0:r=1 /\\ 1:r=1)');
      expect(check(text, { model }).observation).toBe('never');
      expect(check(text.replaceAll('if (r) {}', ''), { model }).observation).toBe('sometimes');
    },
  );

  it('lets only a weak compare-exchange fail for no reason', () => {
    const fails = (kind) =>
      check(litmus([`int e = 0; int r = atomic_compare_exchange_${kind}(x, &e, 1);`], 'exists (0:r=0)'));
    expect([fails('weak').observation, fails('strong').observation]).toEqual(['sometimes', 'never']);
  });

  it('gives a failed compare-exchange its own order', () => {
    const reader = (order) =>
      `int e = 0; if (!atomic_compare_exchange_strong_explicit(x, &e, 0, memory_order_acquire, memory_order_${order})) e = *y;`;
    const races = (order) => check(litmus([publish, reader(order)], '')).undefinedBy.length;
    expect([races('relaxed'), races('acquire')]).toEqual([1, 0]);
  });

  it('finishes a retry loop whose expected value is in memory', () => {
    const increment = (own) => `while (!atomic_compare_exchange_weak(x, ${own}, *${own} + 1)) {}`;
    const result = check(litmus([increment('y'), increment('z')], 'forall (x=2)'));
    expect(result).toMatchObject({ observation: 'always', incomplete: [] });
  });

  it('keeps the holders of a mutex apart', () => {
    const body = 'mtx_lock(x); *y += 1; mtx_unlock(x);';
    const result = check(litmus([body, body], 'forall (y=2)'));
    expect(result).toMatchObject({ observation: 'always', undefinedBy: [], incomplete: [] });
  });

  it.each([
    ['sc', 'never'],
    ['tso', 'never'],
    ['power', 'sometimes'],
    ['aarch64', 'sometimes'],
  ])('runs a relaxed test under %s', (model, observation) => {
    const text = readFileSync(new URL('MP+relaxed.litmus', folder), 'utf8');
    expect(check(text, { model }).observation).toBe(observation);
  });
});
