import library from 'virtual:litmus';
import { describe, expect, it } from 'vitest';
import { tm } from '../../src/index.js';
import { HARDWARE, SYSTEMS } from './machines.js';
import { keysOf } from './random-programs.js';

const bundled = (name) => library.find(({ text }) => text.startsWith(`test ${name}\n`)).text;
const on = (system, text, options) => tm(text, { systems: [system], ...options })[0];
const where = (results, holds) => results.filter(holds).map(({ system }) => system);
const failure = (result, kind) => result.failures.find((each) => each.kind === kind);
const textsOf = ({ trace }) =>
  trace.steps.flatMap(({ events }) => events.map((e) => `${e.thread}: ${e.text}`));

describe('blocks', () => {
  it('restore locals on an abort', () => {
    const text = `test t shared x; thread[2] { let tries = 0; atomic { tries++; x++; } }
      forall (0:tries == 1 && 1:tries == 1 && x == 2)`;
    expect(where(tm(text), ({ verdict }) => verdict === 'correct')).toEqual(SYSTEMS);
  });

  it('wait in retry for what they read, and for nothing else', () => {
    const text = `test t shared x, y; thread { atomic { if (x == 0) retry; } } thread { atomic { y = 1; } }`;
    for (const result of tm(text)) {
      expect(result).toMatchObject({ verdict: 'deadlock', heldUp: [] });
      expect(failure(result, 'deadlock').message).toContain('thread 0 at line 1 waits for a change to x');
    }
  });

  it('hide the writes of an attempt that retries, unless the system writes in place', () => {
    const text = `test t shared x, go; thread { atomic { x = 1; if (!go) retry; x = 0; } }
      thread { let r = x; atomic { go = 1; } } forall (1:r == 0)`;
    expect(where(tm(text), ({ verdict }) => verdict === 'violated')).toEqual(['undo', '2pl']);
  });

  it('never abort once they are irrevocable', () => {
    const text = `test t shared x, y; thread { irrevocable { x++; y++; } } thread { irrevocable { y++; x++; } }`;
    for (const { sample } of tm(text, { runs: 50 })) {
      expect([sample.commits, Math.max(...Object.values(sample.aborts))]).toEqual([100, 0]);
    }
  });

  it('cannot retry after an irrevocable block', () => {
    const result = on('tl2', 'test t shared x; thread { atomic { irrevocable { x = 1; } retry; } }');
    expect(failure(result, 'assertion').message).toContain('retry after an irrevocable block began');
  });

  it('starve others when they never end, as far as the system lets them', () => {
    const results = tm(bundled('endless-block'));
    expect(results[0]).toMatchObject({ slaHeldUp: [1, 2], tscHeldUp: [] });
    expect(Object.fromEntries(results.map(({ system, heldUp }) => [system, heldUp.join()]))).toEqual({
      ...Object.fromEntries(SYSTEMS.map((system) => [system, ''])),
      ...{ lock: '1,2', hle: '1,2', undo: '2', '2pl': '2' },
    });
  });

  it('deadlock on a lock or a private copy, if one spins on a flag that another sets', () => {
    const text = 'test t shared f; thread { atomic { while (!f) {} } } thread { atomic { f = 1; } }';
    expect(where(tm(text), ({ deadlock }) => deadlock)).toEqual(['lock', '2pl', 'hle', 'ostm']);
  });
});

describe('the software systems', () => {
  it('publish each cell of a redo log in turn', () => {
    const text = `test t shared x, y; thread { atomic { x = 1; y = 1; } }
      thread { let a = 0; atomic { a = x; } let b = y; } ~exists (1:a == 1 && 1:b == 0)`;
    expect(where(tm(text), ({ sla }) => !sla)).toEqual(['tl2', 'tl2-unchecked', 'lazy', 'ostm']);
  });

  it('can livelock on locks taken in opposite orders, but 2pl aborts only one side', () => {
    const results = tm(bundled('opposite-orders'));
    expect(where(results, ({ livelock }) => !livelock)).toEqual(['lock', '2pl', 'hle', 'ostm']);
    const { aborts } = on('2pl', bundled('opposite-orders'), { runs: 50 }).sample;
    expect(Object.keys(aborts).filter((cause) => aborts[cause] > 0)).toEqual(['deadlock']);
  });

  it('do not count as a livelock the aborts that a stalled lock holder causes', () => {
    expect(on('tl2', bundled('counter')).livelock).toBe(false);
  });

  it.each(SYSTEMS.slice(1))('%s has false conflicts only on a shared line', (system) => {
    const contention = (lineSize) => {
      const { aborts } = on(system, bundled('false-sharing'), { lineSize, runs: 30 }).sample;
      return aborts.conflict + aborts.validation + aborts.deadlock;
    };
    // Under hle, a spurious abort leads to the lock, which aborts the other side.
    expect(contention(1)).toBeLessThanOrEqual(system === 'hle' ? 3 : 0);
    expect(contention(2)).toBeGreaterThan(10);
  });
});

describe('the hardware', () => {
  it('reports a block that can never fit, which hle runs under its lock', () => {
    const results = tm(bundled('capacity'), { capacity: 3 });
    expect(where(results, (result) => failure(result, 'capacity'))).toEqual(['htm', 'asf', 'lsq']);
    expect(where(results, ({ verdict }) => verdict === 'deadlock')).toEqual(['htm', 'asf', 'lsq']);
    expect(on('htm', bundled('capacity'), { capacity: 4 }).verdict).toBe('correct');
    expect(on('htm', bundled('capacity'), { capacity: 2, lineSize: 2 }).verdict).toBe('correct');
  });

  it('takes a line exclusively for an atomic instruction that fails', () => {
    const traffic = (access) => on('htm', `test t shared x; thread { ${access}; }`, { runs: 1 }).sample.bus;
    expect(traffic('cas(x, 1, 2)')).toMatchObject({ BusRd: 0, BusRdX: 1 });
    expect(traffic('let r = x')).toMatchObject({ BusRd: 1, BusRdX: 0 });
    const conflicts = (access) =>
      on('htm', `test t shared x; thread { atomic { let r = x + x; } } thread { ${access}; }`, { runs: 50 })
        .sample.aborts.conflict;
    expect(conflicts('cas(x, 1, 2)')).toBeGreaterThan(0);
    expect(conflicts('let r = x')).toBe(0);
  });

  it('nests xbegin flatly, and answers xtest', () => {
    const text = `test t shared x; thread { let inner = 0; let after = 0;
      if (xbegin()) { xbegin(); x = 1; xend(); inner = xtest(); xend(); } after = xtest(); }`;
    expect(keysOf(on('htm', text).states)).toEqual(['0:after=0 0:inner=0 x=0', '0:after=0 0:inner=1 x=1']);
  });

  it('undoes everything on xabort, but under asf only what is marked', () => {
    const text = 'test t shared x, y; thread { if (xbegin()) { tx_store(x, 1); y = 1; xabort(); } }';
    expect(tm(text).map(({ system, states }) => [system, keysOf(states)])).toEqual([
      ['htm', ['x=0 y=0']],
      ['hle', ['x=0 y=0']],
      ['asf', ['x=0 y=0', 'x=0 y=1']],
      ['lsq', ['x=0 y=0']],
    ]);
  });

  it.each([
    ['xend();', 'xend outside a hardware transaction'],
    ['xbegin();', 'the thread ends inside a hardware transaction'],
  ])('faults on a lone %s', (call, message) => {
    for (const result of tm(`test t thread { ${call} }`, { systems: HARDWARE })) {
      expect(failure(result, 'assertion').message).toContain(message);
    }
  });
});

describe('ostm', () => {
  it('publishes a whole object at once, but one object after another', () => {
    const text = `test t shared x, y; thread { atomic { x = 1; y = 1; } }
      thread { let a = x; let b = y; } ~exists (1:a == 1 && 1:b == 0)`;
    expect([1, 2].map((lineSize) => on('ostm', text, { lineSize }).verdict)).toEqual(['violated', 'correct']);
  });

  it('loses a plain write to another cell of an object that it copied', () => {
    const results = tm(bundled('lost-to-copy'), { lineSize: 2 });
    expect(where(results, ({ verdict }) => verdict === 'violated')).toEqual(['ostm']);
    expect(textsOf(failure(results.at(-1), 'condition'))).toEqual([
      '0: begin',
      '0: open x..y: copy {x = 0, y = 0} of version 0',
      '0: private copy: x = 1',
      '0: compare-and-swap x..y: version 0 → descriptor',
      '1: write y = 1',
      '0: swing x..y to version 1: {x = 1, y = 0}',
      '0: commit',
    ]);
  });
});

describe('lsq', () => {
  it.each([
    ['x = 1; x = 2; x = 3;', 3],
    ['x++; let r = x; r = y;', 4],
    ['fetch_add(x, 1); cas(x, 1, 2);', 2],
  ])('needs a slot for each access of `%s`, where htm needs one line', (code, accesses) => {
    const text = `test t shared x, y; thread { atomic { ${code} } }`;
    const [tight, roomy] = [accesses - 1, accesses].map((capacity) =>
      on('lsq', text, { capacity, lineSize: 2 }),
    );
    expect([tight.verdict, roomy.verdict]).toEqual(['deadlock', 'correct']);
    expect(failure(tight, 'capacity').message).toContain(
      `never fit in ${accesses - 1} load-store queue slot`,
    );
    expect(on('htm', text, { capacity: 1, lineSize: 2 }).verdict).toBe('correct');
  });
});

describe('traces', () => {
  it('leave out the steps of a thread that has no part in the failure', () => {
    const text = `${bundled('zombie').replace(/forall.*/, '')} shared own; thread { own = 1; own = 2; }`;
    const { trace } = failure(on('lazy', text), 'assertion');
    expect(trace.shortest).toBe(true);
    expect(
      trace.steps
        .map(({ thread }) => thread)
        .sort()
        .join(''),
    ).toBe('000000111111');
  });

  it('show logs, locks, versions and the cause of an abort', () => {
    const lost = failure(on('undo', bundled('privatization')), 'sla');
    expect(lost.state).toEqual({ x: 0 });
    expect(textsOf(lost)).toEqual(
      expect.arrayContaining([
        '1: undo log: x = 0',
        '0: unlock taken at version 1',
        '1: abort (validation): taken has version 1 > 0',
        '1: restore x = 0',
      ]),
    );
  });

  it('show bus messages and line states, and where a livelock repeats', () => {
    const livelock = failure(on('htm', bundled('counter')), 'livelock');
    expect(textsOf(livelock)).toEqual(
      expect.arrayContaining(['1: BusUpgr x', '0: x: E→S', '1: write x = 1 [M+T]']),
    );
    const loop = livelock.trace.steps.slice(livelock.trace.loop);
    const aborted = loop.flatMap(({ events }) => events.filter(({ kind }) => kind === 'abort'));
    expect([loop.length, aborted.map(({ thread }) => thread).sort()]).toEqual([5, [0, 1]]);
  });

  it('carry the changes that lead from the initial parts to the final state', () => {
    const { trace, state } = failure(on('tl2-unchecked', bundled('write-skew')), 'condition');
    const parts = [...trace.initial, ...trace.steps.flatMap(({ changes }) => changes)];
    expect(Object.fromEntries(parts.map(({ name, value }) => [name, value]))).toMatchObject({
      x: `${state.x}`,
      y: `${state.y}`,
      'the clock': '2',
      'thread 0: redo log': '',
    });
  });
});
