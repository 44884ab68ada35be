import { describe, expect, it } from 'vitest';
import { InputError, tm } from '../../src/index.js';

const COUNTER = 'test t shared x; thread[2] { atomic { x++; } } forall (x == 2)';
const RACY = 'test t shared x; thread[8] { for (let i = 0; i < 4; i++) x++; } forall (x == 32)';
const UNBOUNDED = 'test t shared x; thread { while (true) atomic { x++; } }';
const UNKNOWN = { verdict: 'unknown', sla: null, tsc: null, opaque: null, deadlock: null, livelock: null };

describe('a search that is cut short', () => {
  it.each([
    [{ maxStates: 100 }, 'the search reached the limit of 100 states'],
    [{ timeout: 0.02 }, 'the search ran out of time'],
  ])('by %o knows nothing, and says why', (options, why) => {
    for (const result of tm(UNBOUNDED, options)) {
      expect(result).toMatchObject({ ...UNKNOWN, heldUp: null });
      expect(result.incomplete).toContain(why);
    }
  });

  it('keeps a violation that it has found', () => {
    const [result] = tm(`${UNBOUNDED} thread { assert(x < 2); }`, { systems: ['tl2'], maxStates: 1000 });
    expect(result).toMatchObject({ ...UNKNOWN, verdict: 'violated' });
  });
});

describe('sampling', () => {
  it('repeats with a seed, and differs with another', () => {
    const [first, again, other] = [1, 1, 2].map((seed) => tm(COUNTER, { runs: 20, seed }));
    expect(again).toEqual(first);
    expect(other.map(({ sample }) => sample.steps)).not.toEqual(first.map(({ sample }) => sample.steps));
  });

  it('counts, but never says correct', () => {
    for (const result of tm(COUNTER, { runs: 20 })) {
      expect(result).toMatchObject({ ...UNKNOWN, sample: { runs: 20, finished: 20, commits: 40 } });
      expect('bus' in result.sample).toBe(['htm', 'hle', 'asf', 'lsq'].includes(result.system));
    }
  });

  it('finds a violation in a program too big to exhaust', () => {
    const [{ verdict, failures }] = tm(RACY, { systems: ['htm'], runs: 3 });
    expect([verdict, failures[0].trace.steps.length]).toEqual(['violated', 64]);
  });

  it.each(['while (!x) {}', 'let r; do { atomic { r = x; } } while (!r);', 'atomic { if (!x) retry; }'])(
    'finds the deadlock in %s',
    (code) => {
      for (const { verdict, failures } of tm(`test t shared x; thread[2] { ${code} }`, { runs: 2 })) {
        expect(verdict).toBe('deadlock');
        expect(failures[0].trace.steps.length).toBeLessThan(40);
      }
    },
  );

  it('loses no run to a barrier', () => {
    const text = 'test t barrier b(4); thread[4] { wait(b); wait(b); wait(b); }';
    expect(tm(text, { systems: ['htm'], runs: 20 })[0].sample.finished).toBe(20);
  });
});

it('drops the executions that break an assumption', () => {
  const text = 'test t shared x; thread { atomic { x = 1; } } thread { let r = x; assume(r == 1); }';
  for (const result of tm(text))
    expect(result).toMatchObject({ verdict: 'correct', states: [{ '1:r': 1, x: 1 }] });
});

it('keeps every 32-bit value', () => {
  const text = `test t shared x = -2147483647 - 1, y; thread { let r = x; atomic { y = r - 1; } }`;
  for (const { states } of tm(text))
    expect(states).toEqual([{ '0:r': -(2 ** 31), x: -(2 ** 31), y: 2 ** 31 - 1 }]);
});

it.each([
  [COUNTER, { systems: ['tl3'] }, "there is no system 'tl3'"],
  [COUNTER, { lineSize: 0 }, 'lineSize takes a whole number of at least 1'],
  [COUNTER, { runs: 1.5 }, 'runs takes a whole number'],
  [COUNTER, { timeout: NaN }, 'timeout takes a number of seconds'],
  ['test t thread { if (xbegin()) xend(); }', { systems: ['tl2'] }, 'tl2 has no hardware transactions'],
  ['C t\n{}\nP0(int *x) { *x = 1; }\nexists (x=1)', {}, 'tm runs portable tests'],
])('refuses bad input (%#)', (text, options, message) => {
  expect(() => tm(text, options)).toThrow(InputError);
  expect(() => tm(text, options)).toThrow(message);
});
