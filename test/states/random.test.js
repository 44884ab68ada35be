// The search over states against the oracles of test/loops, and against itself without each reduction.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withoutReductions } from '../../src/engine/reductions/reductions.js';
import { races, verify } from '../../src/index.js';
import { factsIn, invented, missed, raced, verified } from '../loops/facts.js';
import { anyProgram, endlessPrograms, weakModels } from '../loops/random-programs.js';
import { unrolledFacts } from '../loops/unrolling.js';
import { runs } from '../portable/properties.js';
import { cycles } from '../portable/random-cycles.js';
import { programs } from '../portable/random-programs.js';
import { expectReplayable } from '../portable/replay.js';

const byStates = (run, ...others) => withoutReductions(['enumeration-first', ...others], run);
const answers = (text, options) => [raced(text, options), verified(text, options)];
const texts = (arbitrary) => arbitrary.map(({ text }) => text);
const FEATURES = {
  sync: true,
  branches: true,
  updates: true,
  loops: true,
  locks: true,
  linked: true,
  size: 12,
};

function agreesWithEnumeration(text, options, methods) {
  const searched = byStates(() => answers(text, options));
  const enumerated = answers(text, { ...options, allExecutions: true, unroll: 3 });
  for (const { method } of searched) methods.add(method);
  expect(missed(searched, factsIn(enumerated)), 'missed').toEqual([]);
  expect(missed(enumerated, factsIn(searched)), 'invented').toEqual([]);
}

describe('the search over states', { timeout: 0 }, () => {
  it('finds the races, violations and deadlocks of the enumerator', () => {
    const methods = new Set();
    const all = fc.oneof(
      anyProgram,
      anyProgram,
      texts(programs({ ...FEATURES, orders: true, weakFences: true, asserts: true })),
    );
    const sync = fc.constantFrom([], [], [], ['d']);
    const property = (text, names) =>
      agreesWithEnumeration(text, { sync: text.startsWith('test random shared d,') ? names : [] }, methods);
    fc.assert(fc.property(all, sync, property), runs(200));
    expect(methods).toContain('states');
  });

  it('decides a weak model by the theorem only where the enumerator agrees', () => {
    const methods = new Set();
    const all = fc.oneof(anyProgram, texts(programs(FEATURES)), texts(cycles({ synchronized: true })));
    const property = (text, model) => agreesWithEnumeration(text, { model }, methods);
    fc.assert(fc.property(all, weakModels, property), runs(100));
    expect([...methods].sort()).toEqual(['drf-theorem', 'enumeration']);
  });

  it('finds in an endless program whatever its first turns show, and shows it by a real trace', () => {
    const property = (text) => {
      const reference = unrolledFacts(text, 'sc', 1);
      fc.pre(reference !== undefined);
      const searched = byStates(() => answers(text, {}));
      // The oracle calls every program that cannot end a deadlock.
      const truths = [...reference.prefixes].filter((fact) => fact !== 'deadlock');
      expect(missed(searched, truths)).toEqual([]);
      const [{ races: found, method }, { counterexample }] = byStates(() => [races(text), verify(text)]);
      expect(method).toBe('states');
      for (const trace of [...found, counterexample ?? []].flat()) expectReplayable(trace);
    };
    fc.assert(fc.property(endlessPrograms, property), runs(60));
  });

  it('gives the same answers when every access is a step of its own', () => {
    const property = (text) => {
      const ask = () => [answers(text, {}), verify(text, { fairness: true }).verdict];
      const [[merged, verdict], [apart, same]] = [byStates(ask), byStates(ask, 'merged-accesses')];
      expect([...missed(merged, factsIn(apart)), ...missed(apart, factsIn(merged))]).toEqual([]);
      expect(verdict).toBe(same);
    };
    fc.assert(fc.property(fc.oneof(endlessPrograms, endlessPrograms, anyProgram), property), runs(100));
  });
});

it('shifting counters changes no answer', { timeout: 0 }, () => {
  const oneOf = fc.constantFrom;
  const [counter, local] = [oneOf('c', 'e'), oneOf('r', 's')];
  const write = (template, ...parts) => fc.tuple(...parts).map((values) => template(...values));
  const relative = fc.oneof(
    write((l, c) => `${l} = fetch_add(${c}, 1);`, local, counter),
    write((l, c) => `${l} = ${c};`, local, counter),
    write((c, l, k) => `${c} = ${l} + ${k};`, counter, local, oneOf(0, 1, 2)),
    write((c, l) => `while (${c} != ${l}) {}`, counter, local),
    write((c, l) => `cas(${c}, ${l}, ${l} + 1);`, counter, local),
    write((c, l, k) => `assert(${c} - ${l} != ${k});`, counter, local, oneOf(-1, 1, 2)),
    write((l, mask) => `a[${l} & ${mask}] = 1;`, local, oneOf(1, 3)),
  );
  const absolute = fc.oneof(
    write((c, test) => `assert(${c} ${test});`, counter, oneOf('!= 2', '< 2', '% 3 != 2', '+ r != 3')),
    write((c, value) => `${c} = ${value};`, counter, oneOf('0', '1 - r', 'r + s', 'r ? s : r')),
  );
  const statement = fc.oneof({ weight: 8, arbitrary: relative }, { weight: 1, arbitrary: absolute });
  const thread = fc
    .array(statement, { minLength: 1, maxLength: 4 })
    .map((all) => `thread { let r = c, s = e;\n${all.join('\n')}\n}`);
  let fewer = 0;
  const property = (start, ...threads) => {
    const text = `test counters sync c = ${start}, e = ${start}; shared a[4];\n${threads.join('\n')}`;
    const [shifted, plain] = [[], ['counters']].map((off) => byStates(() => answers(text, {}), ...off));
    expect([...missed(shifted, factsIn(plain)), ...invented(shifted.slice(0, 1), factsIn(plain))]).toEqual(
      [],
    );
    expect(missed(plain, factsIn(shifted))).toEqual([]);
    if (shifted[0].statesSearched < plain[0].statesSearched) fewer++;
  };
  fc.assert(fc.property(oneOf(0, 0, 2 ** 31 - 1), thread, thread, property), runs(150));
  expect(fewer).toBeGreaterThan(0);
});
