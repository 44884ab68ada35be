import { describe, expect, it } from 'vitest';
import { races } from '../../src/index.js';

const portable = (body, options) => races(`test t\n${body}`, options);
const racesOn = ({ races }) => [...new Set(races.map(({ location }) => location))];

/** `x` is handed over if the two pieces of code synchronize. */
const handover = (publish, observe, declarations = 'sync f;') =>
  `shared x; ${declarations}\nthread { x = 1; ${publish} }\nthread { ${observe} let r = x; }`;

describe('so', () => {
  const relaxedWait = 'while (!load(f, relaxed)) {}';

  it.each([
    ['f = 1;', 'while (!f) {}', []],
    ['store(f, 1, release);', 'while (!load(f, acquire)) {}', []],
    ['store(f, 1, release);', relaxedWait, ['x']],
    ['store(f, 1, relaxed);', 'while (!f) {}', ['x']],
    ['fence(release); store(f, 1, relaxed);', `${relaxedWait} fence(acquire);`, []],
    ['fence(acquire); store(f, 1, relaxed);', `${relaxedWait} fence(acquire);`, ['x']],
    ['store(f, 1, relaxed); fence;', `${relaxedWait} fence;`, ['x']],
    ['store(f, 2, release); store(f, 1, relaxed);', 'while (f != 1) {}', ['x']],
    ['store(f, 2, release); fetch_sub(f, 1, relaxed);', 'while (f != 1) {}', []],
  ])('of `%s` and `%s` leaves races on %j', (publish, observe, expected) => {
    for (const model of ['sc', 'power', 'aarch64', 'rc11']) {
      expect(racesOn(portable(handover(publish, observe), { model })), model).toEqual(expected);
    }
  });

  it('does not come from the fences that a mapping adds', () => {
    const text = handover('store(g, 1, release); store(f, 1, relaxed);', 'while (!f) {}', 'sync f, g;');
    expect(racesOn(portable(text, { model: 'power' }))).toEqual(['x']);
  });

  it('does not run from one reader to another, or into a failed try', () => {
    const readers = handover(
      'read_lock(l); read_unlock(l); store(f, 1, relaxed);',
      `${relaxedWait} read_lock(l);`,
      'sync f; rwlock l;',
    );
    expect(racesOn(portable(readers))).toEqual(['x']);
    expect(racesOn(portable(readers.replace(/read_lock\(l\); let/, 'write_lock(l); let')))).toEqual([]);
    expect(racesOn(portable(handover('lock(m);', 'while (try_lock(m)) unlock(m);', 'mutex m;')))).toEqual([
      'x',
    ]);
  });

  it('does not cross from one round of a barrier to other threads in the next', () => {
    const text = `shared x; sync f; barrier b(2);
      thread { x = 1; wait(b); } thread { wait(b); store(f, 1, relaxed); }
      thread[2] { ${relaxedWait} wait(b); let r = x; }`;
    expect(racesOn(portable(text))).toEqual(['x']);
  });

  it('is in the witness, with the race', () => {
    const text = 'shared x; sync f;\nthread { f = 1;\nx = 1; }\nthread { while (!f) {}\nx = 2; }';
    const [{ witness, accesses }] = portable(text).races;
    const lines = (relation) =>
      witness.edges
        .filter((edge) => edge.relation === relation)
        .map(({ from, to }) => [from, to].map((i) => witness.events[i].line));
    expect([lines('so'), lines('race')]).toEqual([[[3, 5]], [[4, 6]]]);
    expect(accesses).toMatchObject([
      { thread: 0, line: 4, kind: 'write' },
      { thread: 1, line: 6, kind: 'write' },
    ]);
  });
});

describe('a race counts', () => {
  it.each([
    [
      'in an iteration of a spin that is not its last',
      'thread { x = 1; f = 1; } thread { while (!f) { let r = x; } }',
    ],
    ['on the way to a deadlock', 'thread[2] { x = 1; while (!f) {} }'],
    ['on the way to a failure', 'thread[2] { x = 1; assert(false); }'],
    ['in an execution that is cut', 'thread { x = 1; } thread { x = 2; while (true) f++; }'],
  ])('%s', (_, threads) => {
    const result = portable(`shared x; sync f; ${threads}`, { unroll: 2 });
    expect([result.verdict, racesOn(result)]).toEqual(['racy', ['x']]);
  });

  it('but not after an assertion that has failed', () => {
    const result = portable('shared x; sync f; thread { x = 1; f = 1; } thread { assert(f); x = 2; }');
    expect(result).toMatchObject({ verdict: 'race-free', notes: [expect.stringContaining('violation')] });
  });
});

describe('race-free', () => {
  it('is unknown where a loop was cut, or time ran out', () => {
    const cut = portable('sync f;\nthread { while (true) f++; }', { unroll: 3 });
    expect(cut).toMatchObject({ verdict: 'unknown', incomplete: [expect.stringContaining('line 3')] });
    expect(portable('sync f; thread[6] { f++; }', { timeout: 0 }).verdict).toBe('unknown');
  });

  it('costs one execution for each order of the critical sections, and one in all where the threads are alike', () => {
    const text = 'shared x; mutex m; thread[5] { lock(m); x++; unlock(m); }';
    expect(portable(text, { allExecutions: true })).toMatchObject({ verdict: 'race-free', executions: 120 });
    expect(portable(text)).toMatchObject({ verdict: 'race-free', executions: 1, weakOrders: false });
  });

  it('says whether SC follows', () => {
    const weakOrders = (body, options) => portable(body, options).weakOrders;
    expect(weakOrders('barrier b(2); rwlock l[2]; sync f; thread[2] { wait(b); read_lock(l[f]); }')).toBe(
      false,
    );
    expect(weakOrders('sync f; thread { fetch_add(f, 1, acq_rel); }')).toBe(true);
    expect(weakOrders('shared f; thread { f = 1; }', { sync: ['f'] })).toBe(true);
  });
});

describe('other dialects', () => {
  const aarch64 = (store, load) => `AArch64 MP
    { 0:X1=x; 0:X2=f; 1:X1=x; 1:X2=f; }
    P0            | P1                 ;
    MOV W0,#1     | L: ${load} W0,[X2] ;
    STR W0,[X1]   | CBZ W0,L           ;
    ${store} W0,[X2] | LDR W3,[X1]     ;
    exists (1:X3=0)`;

  it('in assembly, acquires, releases and exclusives synchronize, and so does what is named', () => {
    expect(races(aarch64('STLR', 'LDAR'))).toMatchObject({ verdict: 'race-free', model: 'sc' });
    expect(racesOn(races(aarch64('STLR', 'LDXR')))).toEqual([]);
    expect(racesOn(races(aarch64('STR', 'LDR'))).sort()).toEqual(['f', 'x']);
    expect(racesOn(races(aarch64('STR', 'LDR'), { sync: ['f'] }))).toEqual([]);
    expect(() => races(aarch64('STR', 'LDR'), { sync: ['flag'] })).toThrow("'flag' is to synchronize");
  });

  it('a name may be of an array or of one cell', () => {
    const text = 'shared a[2]; thread[2] { a[0] = 1; a[1] = 1; }';
    expect([['a'], ['a[0]']].map((sync) => racesOn(portable(text, { sync })))).toEqual([[], ['a[1]']]);
  });

  it("in C, an acquire does not order its operator's other operand", () => {
    const text = (sum) => `C t
      {}
      P0(int *x, atomic_int *f, atomic_int *g) { *x = 1; atomic_store(f, 1); atomic_store_explicit(g, 1, memory_order_relaxed); }
      P1(int *x, atomic_int *f, atomic_int *g) { while (!atomic_load_explicit(g, memory_order_relaxed)) {} ${sum} }
      exists (1:r=0)`;
    expect(racesOn(races(text('int r = atomic_load(f) + *x;')))).toEqual(['x']);
    expect(racesOn(races(text('int r = atomic_load(f); r = r + *x;')))).toEqual([]);
  });
});
