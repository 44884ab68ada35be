import { expect, it } from 'vitest';
import { tm } from '../../src/index.js';
import { HARDWARE } from './machines.js';

const [EXPLICIT, RETRY, CONFLICT, CAPACITY, NESTED] = [1, 2, 4, 8, 32];

const program = (inside, other = '') => `test t shared x, y;
  thread { let flags, code; if (xbegin()) { ${inside} xend(); } flags = xstatus() & 0xff; code = xcode(); }
  thread { ${other} } locations (0:flags, 0:code)`;

it.each([
  ['nothing', program('tx_load(x);'), {}, []],
  ['xabort()', program('xabort();'), {}, [[EXPLICIT, 0]]],
  ['xabort(200)', program('xabort(200);'), {}, [[EXPLICIT, 200]]],
  ['a computed code', program('let r = tx_load(x) + 259; xabort(r);'), {}, [[EXPLICIT, 3]]],
  ['a conflict', program('tx_load(x);', 'x = 1;'), {}, [[CONFLICT | RETRY, 0]]],
  ['capacity', program('tx_load(x); tx_load(y);'), { capacity: 1 }, [[CAPACITY, 0]]],
  [
    'a nested xabort',
    program('xbegin(); xabort(1); xend();'),
    {},
    [
      [NESTED, 0],
      [NESTED | EXPLICIT, 1],
    ],
  ],
])('the status tells of %s, or of no reason, and the references allow that', (_, text, options, reasons) => {
  const results = tm(text, options);
  expect(results.map(({ system }) => system)).toEqual(HARDWARE);
  for (const { states, sla, tsc } of results) {
    expect(new Set(states.map((state) => [state['0:flags'], state['0:code']]))).toEqual(
      new Set([[0, 0], ...reasons]),
    );
    expect([sla, tsc]).toEqual([true, true]);
  }
});

it('a reference gives no code that the program does not', () => {
  const [{ tscStates }] = tm(program('xabort(5);'));
  expect(new Set(tscStates.map((state) => [state['0:flags'], state['0:code']]))).toEqual(
    new Set([
      [0, 0],
      [CONFLICT | RETRY, 0],
      [CAPACITY, 0],
      [EXPLICIT, 5],
    ]),
  );
});

it('the status is that of the last transaction', () => {
  const text = `test t thread { if (xbegin()) xabort(9); if (xbegin()) xend(); let s = xstatus(); } forall (0:s == 0)`;
  expect(tm(text, { systems: ['htm'] })[0].verdict).toBe('correct');
});

it.each([
  ['if (xbegin() == -1) xend();', 1],
  ['let status; status = xbegin(); if (0xffffffff != status) return; xend();', 1],
  ['if (xbegin() == 1) xend();', 0],
  ['let status = -1; if (x) status = xbegin(); if (status == -1) return;', 0],
])('`%s` gets %i hints about -1', (code, count) => {
  const [{ hints = [] }] = tm(`test t shared x;\nthread { ${code} }`, { systems: ['htm'] });
  expect(hints).toEqual(Array(count).fill(expect.stringContaining('Line 2 compares xbegin() with -1')));
});
