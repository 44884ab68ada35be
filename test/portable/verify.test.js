import { describe, expect, it } from 'vitest';
import { loadModel, races, verify } from '../../src/index.js';
import { PLAIN } from '../../src/report/style.js';
import { traceText } from '../../src/report/trace-text.js';
import { expectReplayable } from './replay.js';

const portable = (body, options) => verify(`test t\n${body}`, options);

const withLock = (take) =>
  `sync l; shared c; fn take() { ${take} } thread[2] { take(); c++; l = 0; } forall (c == 2)`;

describe('loops', () => {
  it.each([
    'while (test_and_set(l)) {}',
    'while (swap(l, 1)) {}',
    'while (!cas(l, 0, 1)) {}',
    'while (fetch_or(l, 1)) {}',
    'do { while (l) {} } while (swap(l, 1));',
    'while (load_linked(l) || !store_conditional(l, 1)) {}',
    'let turn = 0; while (test_and_set(l)) { turn = 1 - turn; if (turn) fence; }',
    'let d = 1; while (test_and_set(l)) { for (let i = 0; i < d; i++) {} if (d < 8) d = d * 2; }',
  ])('`%s` needs no bound', (take) => {
    for (const model of ['sc', 'power']) {
      expect(portable(withLock(take), { model }), model).toMatchObject({
        verdict: 'correct',
        incomplete: [],
      });
    }
  });

  it('a wait on a condition, which lets go of its lock, needs no bound', () => {
    const text = (items) => `mutex m; shared full, sum; fn pause() { unlock(m); lock(m); }
      thread { for (let i = 0; i < ${items}; i++) { lock(m); while (full) pause(); full = 1; unlock(m); } }
      thread { for (let i = 0; i < 2; i++) { lock(m); while (!full) pause(); sum++; full = 0; unlock(m); } }
      forall (sum == 2)`;
    for (const model of ['sc', 'power']) {
      expect(portable(text(2), { model }).verdict).toBe('correct');
      expect(portable(text(1), { model }).counterexample.waiting).toEqual([
        { thread: 1, line: 4, waitsFor: expect.stringContaining('a change to full') },
      ]);
    }
  });

  it('one of fixed length runs to its end, whatever the bound', () => {
    const text = 'shared x; thread { for (let i = 0; i < 100; i++) x++; } forall (x == 100)';
    expect(portable(text, { unroll: 0 }).verdict).toBe('correct');
  });

  it('one that goes on having effects gives unknown, and is named', () => {
    const text = 'sync f, n;\nthread { f = 1; }\nthread { while (!f) n++; }';
    expect(portable(text, { unroll: 3 })).toMatchObject({
      verdict: 'unknown',
      incomplete: [expect.stringContaining('the loop at line 4 of thread 1')],
    });
    expect(portable(`${text} forall (n < 5)`)).toMatchObject({ verdict: 'violated', incomplete: [] });
  });

  it('an empty counting loop keeps its control dependency', () => {
    const thread = (a, b) => `thread { let r = ${a}; for (let i = 0; i < r; i++) {} ${b} = 1; }`;
    const text = `shared x, y; ${thread('x', 'y')} ${thread('y', 'x')} ~exists (0:r == 1 && 1:r == 1)`;
    expect(portable(text, { model: 'wo' }).verdict).toBe('correct');
    expect(portable(text.replace('i < r', 'i < 1'), { model: 'wo' }).verdict).toBe('violated');
  });
});

describe('a violation', () => {
  it.each([
    ['thread { x = 1; } thread { assert(!x); }', 'assertion failed (thread 1, line 2): assert(!x)'],
    ['thread { x = 1; } thread { let r = 1 / x; }', 'division by zero (thread 1, line 2): 1 / x'],
    ['thread { x = 2; } thread { a[x] = 1; }', "index out of range of 'a' (thread 1, line 2): a[x]"],
    ['thread { unlock(m); }', "unlock of 'm', which the thread does not hold (thread 0, line 2): unlock(m)"],
    ['thread[2] { x++; } forall (x == 2)', 'the condition forall (x == 2) fails'],
    ['thread[2] { x++; } ~exists (x == 1)', 'the condition ~exists (x == 1) fails'],
  ])('in `%s` is named', (threads, message) => {
    const { verdict, counterexample } = portable(`shared x, a[2]; mutex m; ${threads}`);
    expect([verdict, counterexample.message]).toEqual(['violated', message]);
    expectReplayable(counterexample);
  });

  it('is never one that only follows from running on after another', () => {
    const { counterexample } = portable('sync x, y; thread { assert(!y); } thread { assert(x); y = 1; }');
    expect(counterexample.message).toContain('thread 1');
  });

  it("is not an 'exists' that fails", () => {
    const result = portable('shared x; thread { x = 1; } exists (x == 2)');
    expect(result).toMatchObject({
      verdict: 'correct',
      notes: [expect.stringContaining('no execution found')],
    });
  });

  it('is undefined behaviour, where the model says so', () => {
    const { counterexample } = portable('shared x;\nthread { x = 1; }\nthread { x = 2; }', { model: 'rc11' });
    expect(counterexample.kind).toBe('undefined');
    expect(counterexample.message).toMatch(/thread 0 at line 3 and thread 1 at line 4 race on x/);
  });

  it('is shown without reordering if it needs none', () => {
    const text = 'shared x, y; thread { x = 1; y = 1; } thread { let r = y; assert(x); }';
    expect(portable(text, { model: 'power' }).counterexample).toMatchObject({ reordered: [], stale: [] });
  });
});

describe('under a weak model, the blame falls on a pair that the model relaxes', () => {
  const blamed = (text, model) => {
    const { witness, reordered, stale } = portable(text, { model }).counterexample;
    const name = (index) => `${witness.events[index].kind} ${witness.events[index].location}`;
    return [
      ...reordered.map(({ earlier, later }) => `${name(earlier)}, ${name(later)}`),
      ...stale.map(() => 'stale'),
    ];
  };
  const messagePassing = (first, second) =>
    `shared x, y; thread { x = 1; ${first} y = 1; } thread { let a = y; ${second} let b = x; } ~exists (1:a && !1:b)`;

  it.each([
    ['', '', 'pso', 'write x, write y'],
    ['', 'fence;', 'power', 'write x, write y'],
    ['fence;', '', 'power', 'read y, read x'],
    ['fence;', '', 'aarch64', 'read y, read x'],
  ])('in MP with `%s` and `%s` under %s', (first, second, model, pair) => {
    expect(blamed(messagePassing(first, second), model)).toEqual([pair]);
  });

  it('or on a write that threads see at different times', () => {
    const text = `shared x, y; thread { x = 1; } thread { y = 1; }
      thread { let a = x; let b = y; } thread { let a = y; let b = x; } ~exists (2:a && !2:b && 3:a && !3:b)`;
    expect(blamed(text, 'pc')).toEqual(['stale']);
    expect(blamed(text, 'wo')).toEqual([expect.stringMatching(/^read ., read .$/)]);
  });
});

describe('a deadlock says who waits for what', () => {
  it.each([
    [
      'mutex a, b;\nthread { lock(a); lock(b); unlock(b); unlock(a); }\nthread { lock(b); lock(a); unlock(a); unlock(b); }',
      ['b, which thread 1 holds (line 4)', 'a, which thread 0 holds (line 3)'],
    ],
    ['mutex m; thread { lock(m); lock(m); }', ['m, which it holds itself (line 2)']],
    ['barrier b(2); thread { wait(b); }', ['more threads to arrive at b']],
    [
      'sync f; thread { f = 2; } thread { while (f != 1) {} }',
      ['a change to f, which stays 2 (written by thread 0, line 2)'],
    ],
    ['shared x; thread { atomic { if (!x) retry; } }', ['a change to x, which stays 0']],
  ])('in `%s`', (text, expected) => {
    const { verdict, counterexample } = portable(text);
    expect([verdict, counterexample.waiting.map(({ waitsFor }) => waitsFor)]).toEqual(['deadlock', expected]);
  });
});

describe('a false assumption stops its thread', () => {
  it('and is no deadlock, and hides what follows it', () => {
    const text = 'shared d; sync f; thread { d = 1; f = 1; } thread { assume(f); assert(d); }';
    expect(portable(text, { model: 'power' })).toMatchObject({ verdict: 'correct', executions: 1 });
    expect(races(`test t ${text}`)).toMatchObject({ verdict: 'race-free', executions: 1, notes: [] });
  });

  it('unlike a true one in a spin', () => {
    expect(portable('sync f; thread { let r = 1; do assume(r); while (!f); }').verdict).toBe('deadlock');
  });

  it("but hides no other thread's violation, and no race before it", () => {
    const text =
      'sync d, f; thread { if (!d) assert(false); f = 1; } thread { assume(f); } thread { d = 1; }';
    expect(portable(text).verdict).toBe('violated');
    const racy = 'shared d; thread { d = 1; } thread { assume(d == 2); }';
    expect(races(`test t ${racy}`).verdict).toBe('racy');
    expect(portable(racy, { model: 'rc11' }).counterexample.kind).toBe('undefined');
  });
});

it('a trace tells a barrier that is left from one that is waited at', () => {
  const { counterexample } = portable('barrier b(2); thread { wait(b); wait(b); } thread { wait(b); }');
  const effects = traceText(counterexample, PLAIN).match(/(leaves|waits at) b/g);
  expect(effects.sort()).toEqual(['leaves b', 'leaves b', 'waits at b']);
});

it('nothing is proved of a value out of thin air', () => {
  const model = loadModel('acyclic po-loc | rf | co | fr');
  const text = 'shared x, y; thread { y = x; } thread { let r = y; x = r; assert(r + 100 != 137); }';
  expect(portable(text, { model }).verdict).toBe('unknown');
});

describe("a model with the kernel's kind of lock", () => {
  const macros = { file: 'k.def', text: 'spin_lock(X) { __lock(X); }\nspin_unlock(X) { __unlock(X); }\n' };
  const text = `include "cross.cat"
    let critical = ([LKW]; po-loc; [UL]) \\ (po-loc; [UL]; po-loc)
    empty LKR \\ domain(po-loc; [LKW])
    with co from generate_orders(W | LKW | UL, co0 | loc & IW * (LKW | UL) | critical)
    empty critical & (co; co) | [LKW \\ domain(critical)]; co
    acyclic po | rf | co | rf^-1; co`;
  const model = loadModel(text, { macros });
  const section = (first, second) =>
    `spin_lock(${first}); ${second ? section(second) : '*x = *x + 1;'} spin_unlock(${first});`;
  const test = (...bodies) =>
    `C t\n{}\n${bodies.map((body, i) => `P${i}(int *x, spinlock_t *a, spinlock_t *b) { ${body} }\n`).join('')}forall (x=2)`;

  it('has no execution for a deadlock, so nested locks give unknown', () => {
    expect(verify(test(section('a'), section('a')), { model }).verdict).toBe('correct');
    expect(verify(test(section('a'), section('b')), { model }).verdict).toBe('violated');
    for (const bodies of [
      [section('a', 'b'), section('b', 'a')],
      [section('a'), 'spin_lock(a); *x = *x + 1;'],
    ]) {
      expect(verify(test(...bodies), { model })).toMatchObject({
        verdict: 'unknown',
        incomplete: [expect.stringContaining('termination is not proved')],
      });
    }
  });

  it('orders its critical sections for races, unless it has a check of its own', () => {
    expect(races(test(section('a'), section('a')), { model }).verdict).toBe('race-free');
    expect(races(test(section('a'), section('b')), { model }).verdict).toBe('racy');
    const strict = loadModel(`${text}\nflag ~empty [W \\ IW]; loc & ext; [R] as data-race`, { macros });
    expect(races(test(section('a'), section('a')), { model: strict }).verdict).toBe('racy');
  });
});
