import fc from 'fast-check';
import { expect, it } from 'vitest';
import { check, races, tm, verify } from '../../src/index.js';
import { runs, statesOf } from './properties.js';
import { loops } from './random-loops.js';

const unroll = 2;

it('cutting spins gives the states and deadlocks of the simulator, which cuts nothing', () => {
  const verdicts = new Set();
  const property = fc.property(loops(), ({ text }) => {
    const checked = check(text, { unroll });
    fc.pre(checked.incomplete.length === 0);
    const [simulated] = tm(text, { systems: ['lock'], traces: false });
    expect(statesOf(checked)).toEqual(statesOf(simulated));
    const { verdict } = verify(text, { unroll });
    // The simulator counts on a spurious failure to end a loop, and verify does not.
    if (verdict !== 'deadlock' || !text.includes('store_conditional'))
      expect(verdict).toBe(simulated.verdict);
    verdicts.add(verdict);
  });
  fc.assert(property, runs(150));
  expect([...verdicts].sort()).toEqual(['correct', 'deadlock']);
});

it('cutting spins loses no state and no race of the first iterations, under any model', () => {
  const sites = ({ races: found }) =>
    found.map(({ location, accesses }) => [location, ...accesses.map(({ line }) => line)].join());
  const models = fc.constantFrom('sc', 'tso', 'pso', 'rc', 'power', 'aarch64', 'riscv', 'rc11');
  const property = fc.property(loops(), models, ({ text, bounded }, model) => {
    const checked = check(text, { model, unroll });
    fc.pre(checked.incomplete.length === 0);
    expect(statesOf(checked)).toEqual(expect.arrayContaining(statesOf(check(bounded, { model, unroll }))));
    expect(sites(races(text, { model, unroll }))).toEqual(
      expect.arrayContaining(sites(races(bounded, { model, unroll }))),
    );
  });
  fc.assert(property, runs(60));
});

it.each(['sc', 'rc11', 'power'])(
  'a spin on an old value that it never reads again is a deadlock under %s',
  (model) => {
    const text = 'test t\nsync x; thread { let s = x; while (!s) {} } thread { x = 1; }';
    expect(verify(text, { model, allExecutions: true }).verdict).toBe('deadlock');
  },
);

it.each([
  ['nobody else touches', 'd = r; while (!f) { d = 1; }', ''],
  ['another thread reads', 'let q = r; while (!f) { d = q; q = 1; }', 'let u = d;'],
])('a store in a loop breaks a dependency through a variable that %s', (_, loop, reader) => {
  const text = `test t shared d, x, y, f;
    thread { let r = x; ${loop} let s = d; y = s; }
    thread { let t = y; fence; x = 1; }
    thread { f = 1; ${reader} }
    exists (0:r == 1 && 1:t == 1)`;
  for (const model of ['aarch64', 'riscv'])
    expect(check(text, { model })).toMatchObject({ observation: 'sometimes', incomplete: [] });
});
