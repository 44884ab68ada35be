import library from 'virtual:litmus';
import { describe, expect, it } from 'vitest';
import { loadModel, races, verify } from '../../src/index.js';
import { shippedModel } from '../../src/models/shipped-models.js';
import { supervised } from '../../src/source/supervision.js';
import { newInterrupt } from '../loops/facts.js';

const briefly = (text, options) => supervised({ interrupt: newInterrupt() }, () => verify(text, options));
const bundled = (name) => library.find(({ text }) => text.startsWith(`test ${name}\n`)).text;

const endlessLock = (
  acquire,
  release,
  declarations = 'sync held;',
) => `test endless shared inside; ${declarations}
  thread[2] { while (true) {
    ${acquire}
    inside++; assert(inside == 1);
    inside--;
    ${release} } }`;
const SOUND = endlessLock('while (test_and_set(held)) {}', 'held = 0;');
const BROKEN = endlessLock('while (held) {} held = 1;', 'held = 0;');

describe('a program that never ends', () => {
  it('gets a true verdict, and no claim that it ends', () => {
    expect(races(SOUND)).toMatchObject({ verdict: 'race-free', method: 'states', incomplete: [] });
    const result = verify(SOUND);
    expect(result).toMatchObject({
      verdict: 'correct',
      method: 'states',
      checked: ['assertions', 'deadlock'],
    });
    expect(result.notes).toContain('the program never ends');
  });

  it('has all its races listed', () => {
    const { races: found, incomplete } = races(BROKEN);
    expect(incomplete).toEqual([]);
    expect(found.map(({ accesses }) => accesses.map(({ line }) => line).join())).toEqual([
      '4,4',
      '4,5',
      '5,4',
      '5,5',
    ]);
  });

  it('races where its orders are too weak, although no two accesses are ever next to each other', () => {
    const relaxed = endlessLock('while (swap(held, 1, acquire)) {}', 'store(held, 0, relaxed);');
    expect(races(relaxed)).toMatchObject({ verdict: 'racy', incomplete: [] });
    const fenced = endlessLock(
      'while (swap(held, 1, relaxed)) {} fence(acquire);',
      'fence(release); store(held, 0, relaxed);',
    );
    expect(races(fenced).verdict).toBe('race-free');
  });

  it('has a violation found that lies past any bound on loops', () => {
    const text = `test late sync x, n;
      thread { while (true) { x = 1 - x; } }
      thread { while (true) { while (!x) {} while (x) {} n = (n + 1) % 300; assert(n < 299); } }`;
    const { verdict, counterexample } = verify(text);
    expect([verdict, counterexample.kind]).toEqual(['violated', 'assertion']);
  });

  it('may meet at a barrier again and again', () => {
    const phases = (second) => `test phases shared cell[3]; barrier all(3);
      thread[3] { while (true) { cell[tid] = 1 - cell[tid]; wait(all); assert(cell[(tid + 1) % 3] == cell[tid]); ${second} } }`;
    expect([races(phases('wait(all);')).verdict, verify(phases('wait(all);')).verdict]).toEqual([
      'race-free',
      'correct',
    ]);
    expect([races(phases('')).verdict, verify(phases('')).verdict]).toEqual(['racy', 'violated']);
  });

  it('deadlocks if some threads wait for each other while another goes on', () => {
    const text = `test partial mutex a, b; sync x;
      thread { lock(a); lock(b); unlock(b); unlock(a); }
      thread { lock(b); lock(a); unlock(a); unlock(b); }
      thread { while (true) { x = 1 - x; } }`;
    expect(verify(text).counterexample).toMatchObject({
      kind: 'deadlock',
      waiting: [
        { thread: 0, waitsFor: 'b, which thread 1 holds (line 3)' },
        { thread: 1, waitsFor: 'a, which thread 0 holds (line 2)' },
      ],
    });
  });

  it('deadlocks if it polls under a lock of its own for what never comes', () => {
    const poll = (last) => `test poll sync held; shared ready;
      thread { let r; do { while (test_and_set(held)) {} r = ready; held = 0; } while (!r); }
      thread { while (test_and_set(held)) {} ${last} held = 0; }`;
    expect(verify(poll('')).counterexample.waiting).toEqual([
      { thread: 0, line: 2, waitsFor: 'a change to ready, which stays 0' },
    ]);
    expect(verify(poll('ready = 1;')).verdict).toBe('correct');
  });

  it('stays unknown if its states have no end, and says why', () => {
    const result = verify('test count sync n; thread { while (true) { assert(n++ >= 0); } }');
    expect(result.verdict).toBe('unknown');
    expect(result.notes.join()).toMatch(
      /the search over states gave up too: [\d,]+ states filled its 128 MB/,
    );
  });

  it.each([{ allExecutions: true }, { unroll: 2 }])('is left to the enumerator by %o', (options) => {
    expect(briefly(SOUND, options)).toMatchObject({
      verdict: 'unknown',
      method: 'enumeration',
    });
  });
});

describe('the theorem for race-free programs', () => {
  const ask = (text, model) => briefly(text, { model });

  it.each(['tso', 'power', 'aarch64', 'rc11'])('decides under %s', (model) => {
    expect(verify(SOUND, { model })).toMatchObject({ verdict: 'correct', method: 'drf-theorem' });
    expect(races(SOUND, { model })).toMatchObject({ verdict: 'race-free', method: 'drf-theorem' });
  });

  it('is not used for weak orders, nor for a program with a race', () => {
    const weak = endlessLock('while (swap(held, 1, acquire)) {}', 'store(held, 0, release);');
    expect(ask(weak, 'power').method).toBe('enumeration');
    expect(ask(bundled('fair-peterson').replace('sync want', 'shared want'), 'tso').verdict).not.toBe(
      'correct',
    );
  });

  it("is not assumed of a user's model, even one named like ours, nor of ours with a check left out", () => {
    const own = loadModel('acyclic po | rf | co | fr\nempty rmw & (fre; coe)', {
      file: 'models/sc.cat',
      name: 'sc',
    });
    expect(ask(SOUND, own).method).toBe('enumeration');
    expect(ask(SOUND, shippedModel('sc', { skipChecks: ['atomicity'] })).method).toBe('enumeration');
  });
});

describe('starvation', () => {
  const fairly = (text) => verify(text, { fairness: true });

  it.each(['starving-test-and-set', 'starving-test-and-test-and-set', 'starving-backoff'])(
    'in %s is shown by steps of every thread that leave memory as it was',
    (name) => {
      const { trace, repeatsFrom, witness, waiting } = fairly(bundled(name)).counterexample;
      const memory = { held: 0, inside: 0 };
      const run = (steps) =>
        steps.map((index) => {
          const { location, read = memory[location], written = memory[location] } = witness.events[index];
          expect(read).toBe(memory[location]);
          memory[location] = written;
          return witness.events[index];
        });
      run(trace.slice(0, repeatsFrom));
      const before = { ...memory };
      const cycle = run(trace.slice(repeatsFrom));
      expect(memory).toEqual(before);
      const threadsAt = (location) => [
        ...new Set(cycle.filter((e) => e.location === location).map((e) => e.thread)),
      ];
      expect(threadsAt('held').sort()).toEqual([0, 1]);
      expect(threadsAt('inside')).toEqual([1 - waiting[0].thread]);
    },
  );

  it.each([
    ['a mutex', 'starvation', endlessLock('lock(m);', 'unlock(m);', 'mutex m;')],
    [
      'a mutex around nothing',
      'starvation',
      'test t mutex m; thread[2] { while (true) { lock(m); unlock(m); } }',
    ],
    [
      'load-linked',
      'starvation',
      endlessLock('while (load_linked(held) || !store_conditional(held, 1)) {}', 'held = 0;'),
    ],
    ['taking turns', 'correct', endlessLock('while (held != tid) {}', 'held = 1 - tid;')],
    [
      'masked tickets',
      'correct',
      endlessLock(
        'let t = fetch_add(next, 1) & 1; while (!go[t]) {}',
        'go[t] = 0; go[1 - t] = 1;',
        'sync next, go[2] = {1};',
      ),
    ],
    ['a broken lock', 'violated', BROKEN],
    ['a lock that is never released', 'deadlock', endlessLock('while (test_and_set(held)) {}', '')],
    ['a lock taken once', 'correct', bundled('lock-test-and-set')],
    [
      'a lone store-conditional',
      'correct',
      'test t sync x; thread { do { load_linked(x); } while (!store_conditional(x, 1)); }',
    ],
  ])('with %s: %s', (_, verdict, text) => expect(fairly(text).verdict).toBe(verdict));

  it('says so when nobody gets through', () => {
    const polite = `test polite sync want[2];
      thread[2] { want[tid] = 1; while (want[1 - tid]) { want[tid] = 0; want[tid] = 1; } want[tid] = 0; }`;
    expect(fairly(polite).counterexample.message).toBe(
      'thread 0 can wait for ever, and no thread gets through',
    );
    expect(verify(polite)).toMatchObject({ verdict: 'correct', checked: ['deadlock'] });
  });

  it('is unknown where states cannot be searched, though the enumerator finds nothing wrong', () => {
    const { verdict, incomplete } = fairly('test t sync x, y; thread { atomic { x = 1; if (y) retry; } }');
    expect([verdict, incomplete.join()]).toEqual([
      'unknown',
      expect.stringContaining('an atomic block writes'),
    ]);
  });

  it('is asked only under sc', () => {
    expect(() => verify(SOUND, { fairness: true, model: 'tso' })).toThrow("only under the model 'sc'");
  });
});
