import { describe, expect, it } from 'vitest';
import { explain } from '../../src/index.js';
import { leaves, library, shape, textOf, user } from './support.js';
import { faultsOf } from './witness-relations.js';

describe('a forbidden outcome', () => {
  it('is opened through a recursive definition down to a dependency and a fence', () => {
    const [reason, ...others] = explain(shape('MP+fence+addr'), { model: 'power' }).reasons;
    expect(others).toEqual([]);
    expect(reason.axiom).toMatchObject({ name: 'observation', file: 'models/power.cat' });
    expect(leaves(reason.steps)).toEqual(['fre', 'po', 'po', 'rfe', 'addr']);
  });

  it.each([
    [
      'ppc/MP+lwsync+addr',
      undefined,
      "The lwsync at line 14 orders thread 0's write of x before its write of y,",
    ],
    [
      'ppc/MP+lwsync+addr',
      undefined,
      "an address dependency orders thread 1's read of y before its read of x.",
    ],
    [
      'aarch64/SB+rel+acq',
      undefined,
      /The STLR at line \d+ and the LDAR at line \d+ order thread 0's write of x/,
    ],
    [
      'c11/MP+release+acquire',
      undefined,
      /^The release at line \d+ orders .*\nand the acquire at line \d+ orders/,
    ],
    ['shapes/MP+rel-acq', 'tso', /^The model keeps thread 0's write of x before its write of y/],
    ['shapes/WRC+fences', 'power', "thread 1's read of x, and the write that it sees, before its write of y"],
    ['races/counter-fetch-add', undefined, 'would have to come between that read and that write.'],
  ])('of %s under %s opens with what closes the cycle', (path, model, sentence) => {
    expect(textOf(explain(library(path), { model })).split('\n\n')[1]).toMatch(sentence);
  });

  it('says in each heading who takes the lock first', () => {
    const text = `test t\nshared x, y;\nmutex m;
      thread { lock(m); x = 1; y = 1; unlock(m); }
      thread { lock(m); let a = y; let b = x; unlock(m); }
      exists (1:a == 1 && 1:b == 0)`;
    expect(
      textOf(explain(text, { model: 'rc11' }))
        .match(/^Reason .*/gm)
        .slice(0, 2)
        .join(),
    ).toMatch(/if thread (\d) takes m before thread (\d).*if thread \2 takes m before thread \1/);
  });

  it("uses a user's own names", () => {
    const model = user(
      'let rec before = step | before; step\nand step = po | talk\nand talk = rf | fr\nirreflexive before as mine',
    );
    const [reason] = explain(shape('SB'), { model }).reasons;
    expect(reason.axiom).toEqual({ name: 'mine', text: 'irreflexive before', file: 'user.cat', line: 5 });
    expect(textOf(explain(shape('SB'), { model }))).toMatch(
      /a -> b +step\n {4}a -> b +po .*\n {2}b -> c +step\n {4}b -> c +talk\n {6}b -> c +fr/,
    );
  });

  it('groups candidates, the coherent ones first', () => {
    const text = shape('SB')
      .replace('let r0 = y;', 'let r0 = y; x = 2; z = 1;')
      .replace('x, y;', 'x, y, z;\nthread { z = 2; }')
      .replace('1:r0', '2:r0')
      .replace('0:r0', '1:r0');
    const { reasons, candidates, moreCandidates } = explain(text);
    expect({ candidates, moreCandidates }).toEqual({ candidates: 4, moreCandidates: false });
    expect(reasons.map((reason) => [reason.candidates, leaves(reason.steps).join(' ')])).toEqual([
      [2, 'po fr po fr'],
      [2, 'po co'],
    ]);
    expect(explain(text, { reasons: 1 }).otherReasons).toEqual([
      { axiom: 'sequential-consistency', candidates: 2 },
    ]);
  });

  it('shows both sides of an intersection', () => {
    const [reason] = explain('test t\nshared x;\nthread[2] { fetch_add(x, 1); }\nexists (x == 1)', {
      model: 'tso',
    }).reasons;
    expect(reason).toMatchObject({ kind: 'pair', axiom: { name: 'atomicity' } });
    expect(reason.steps[0].paths.map(leaves)).toEqual([['rmw'], ['fre', 'coe']]);
  });

  it('puts a lost update before candidates that are merely incoherent', () => {
    expect(explain(library('races/counter-fetch-add')).reasons[0].axiom.name).toBe('atomicity');
  });

  it('reads an inverse side forwards', () => {
    const result = explain(shape('MP'), { model: user('empty fr & (po; rf; po)^-1') });
    expect(result.reasons[0].steps[0].paths.map(leaves)).toEqual([['fr'], ['po', 'rf', 'po']]);
    expect(textOf(result)).toContain('and back');
  });

  it.each([
    ['empty range([IW]; rf)', 'event'],
    ['~empty rfe & ([W \\ IW]; rf)', 'nothing'],
    ['with order from linearisations(M, po | rf | fr)', 'no-choice'],
    ['with order from linearisations(M \\ IW, po)\nacyclic order | fr as chosen', 'cycle'],
  ])("under '%s' has a reason of the kind %s", (text, kind) => {
    const result = explain(shape('SB'), { model: user(text) });
    expect(result.reasons[0].kind).toBe(kind);
    expect(faultsOf(result)).toEqual([]);
    expect(textOf(result)).not.toContain('undefined');
  });

  it('follows a cycle through more events than a word has bits', () => {
    const zeros = Array.from({ length: 12 }, (_, thread) => `${thread}:r == 0`).join(' && ');
    const text = `test ring\nshared a[12];\nthread[12] { a[tid] = 1; fence; let r = a[(tid + 1) % 12]; }\nexists (${zeros})`;
    const result = explain(text, { model: 'tso' });
    expect([result.reasons[0].steps.length, faultsOf(result)]).toEqual([24, []]);
  });

  it('survives candidates that follow a null pointer', () => {
    const text = `C pointer\n{ int *p = 0; }
      P0(int **p, int *x, atomic_int *f) { *p = x; atomic_store(f, 1); }
      P1(int **p, int *x, atomic_int *f) { int r = 0; if (atomic_load(f)) { int *q = *p; r = *q; } }
      exists (1:r=1)`;
    expect(explain(text).impossible).toMatchObject({ parts: ['1:r == 1'], values: { '1:r': [0] } });
  });

  it('says when there are too many candidates, and keeps its verdict', () => {
    const result = explain('test t\nshared x;\nthread[2] { x = 1; x = 2; x = 3; x = 4; }\nexists (x == 1)');
    expect(result).toMatchObject({ verdict: 'forbidden', moreCandidates: true, incomplete: [] });
    expect(textOf(result)).toContain('too many to examine all');
  });
});

it.each([
  ['bpf/SB+fetches', 'The atomic_fetch_add() at line 13 orders'],
  ['bpf/MP+rel+acq', 'The store_release() at line 14 orders'],
  ['lisa/MP+ctas+together', 'The f[cta] at line 10 orders'],
])('the reason for %s names the instruction as the test does', (path, words) => {
  expect(textOf(explain(library(path)))).toContain(words);
});

it('names the access that a fence was compiled from', () => {
  expect(textOf(explain(library('shapes/MP+rel-acq'), { model: 'power' }))).toContain(
    'The lwsync for store(y, 1, release) at line 7 orders',
  );
});
