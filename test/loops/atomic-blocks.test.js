import fc from 'fast-check';
import { expect, it } from 'vitest';
import { check, tm, verify } from '../../src/index.js';
import { runs, statesOf } from '../portable/properties.js';
import { PROGRAMS } from './random-programs.js';

// The other oracles see atomic blocks after they have been turned into a lock. The simulator runs them as written.
it('atomic blocks have the states and the verdict of the simulator under the global lock', () => {
  const verdicts = new Set();
  const property = (text) => {
    const options = { unroll: 3 };
    const [checked, { verdict }] = [check(text, options), verify(text, options)];
    fc.pre(checked.incomplete.length === 0);
    const [simulated] = tm(text, { systems: ['lock'], traces: false });
    expect(statesOf(checked)).toEqual(statesOf(simulated));
    expect(verdict).toBe(simulated.verdict);
    verdicts.add(verdict);
  };
  fc.assert(fc.property(PROGRAMS['atomic blocks'], property), runs(150));
  expect([...verdicts].sort()).toEqual(['correct', 'deadlock', 'violated']);
});
