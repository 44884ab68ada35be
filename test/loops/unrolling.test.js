// For a longer hunt: FENCEPOST_RUNS=50 FENCEPOST_SEED=7 npx vitest run test/loops
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { prepare } from '../../src/analysis/subject/prepare.js';
import { loadModel } from '../../src/index.js';
import { enumerateNaively } from '../engine/naive-enumerator.js';
import { runs } from '../portable/properties.js';
import { answersOf, invented, missed } from './facts.js';
import { interleavedFacts } from './interleavings.js';
import { MODELS, PROGRAMS, weakModels } from './random-programs.js';
import { FAILED, FINISHED, unrolled, unrolledFacts } from './unrolling.js';

const LAPS = 2;
/** What the engine found must show up with one of these. A random model may allow a short wait and no longer one. */
const OTHER_LAPS = [0, 1, 3, 5, 8];

const bounds = fc.constantFrom(1, 2, 3, 0, 1, 2, undefined);
const oneOf = (...kinds) => fc.oneof(...kinds.map((kind) => PROGRAMS[kind]));

/**
 * Each prefix that a shipped model allows goes on to an execution that it allows, so what happens in one is
 * real. Of a random model that is known only for whole executions.
 */
function agree(text, model, unroll, real) {
  let reference = unrolledFacts(text, model, LAPS);
  fc.pre(reference !== undefined);
  const answers = answersOf(text, { model, unroll });
  expect(missed(answers, reference[real]), 'missed').toEqual([]);
  const possible = new Set(reference.all);
  for (const laps of OTHER_LAPS) {
    if (invented(answers, possible).length === 0) return;
    reference = unrolledFacts(text, model, laps);
    fc.pre(reference !== undefined);
    for (const fact of reference.all) possible.add(fact);
  }
  expect(invented(answers, possible), 'invented').toEqual([]);
}

describe(
  'the engine finds the states, races, violations and deadlocks of plain unrolling',
  { timeout: 0 },
  () => {
    it.each([
      ['one loop', 30],
      ['nested loops', 40],
      ['loops in two threads', 20],
      ['identical threads', 20],
      ['barriers', 20],
      ['writes that nobody reads', 20],
      ['atomic blocks', 20],
    ])('under sc, with %s', (kind, count) => {
      const property = (text, unroll) => agree(text, 'sc', unroll, 'prefixes');
      fc.assert(fc.property(PROGRAMS[kind], bounds, property), runs(count));
    });

    it.each([
      ['one loop', 20],
      ['nested loops', 15],
      ['loops in two threads', 15],
      ['identical threads', 15],
      ['barriers', 15],
      ['writes that nobody reads', 20],
      ['atomic blocks', 10],
    ])('under the weak models, with %s', (kind, count) => {
      const property = (text, model, unroll) => agree(text, model, unroll, 'prefixes');
      fc.assert(fc.property(PROGRAMS[kind], weakModels, bounds, property), runs(count));
    });

    it.each([
      ['loop-carried dependencies', 60],
      ['assertions on a cycle', 60],
    ])('under the models in which only dependencies order a read, with %s', (kind, count) => {
      const models = fc.constantFrom('wo', 'rc', 'arm', 'power', 'aarch64', 'riscv');
      const property = (text, model, unroll) => agree(text, model, unroll, 'prefixes');
      fc.assert(fc.property(PROGRAMS[kind], models, bounds, property), runs(count));
    });

    it.each([
      ['that may lack atomicity', 'spins that write back'],
      ['that demand one kind of event', 'accesses after a loop'],
      ['that demand events', 'accesses after a loop'],
    ])('under random models %s', (models, aimed) => {
      const property = (text, cat, unroll) => agree(text, loadModel(cat), unroll, 'whole');
      const others = oneOf(
        'one loop',
        'nested loops',
        'loops in two threads',
        'identical threads',
        'barriers',
      );
      fc.assert(fc.property(PROGRAMS[aimed], fc.noBias(MODELS[models]), bounds, property), runs(40));
      fc.assert(fc.property(others, MODELS[models], bounds, property), runs(20));
    });
  },
);

// The oracle above runs its loop-free programs on the engine. The next two share no search, no cat evaluator and
// no notion of a race with it.
it.each([
  ['one loop', 40],
  ['nested loops', 40],
  ['loops in two threads', 20],
  ['identical threads', 20],
  ['barriers', 20],
])('the engine finds what every interleaving shows under sc, with %s', { timeout: 0 }, (kind, count) => {
  const property = (text, unroll) => {
    const truths = interleavedFacts(text, LAPS);
    fc.pre(truths !== undefined);
    const answers = answersOf(text, { model: 'sc', unroll });
    expect(missed(answers, truths), 'missed').toEqual([]);
    if (invented(answers, truths).length === 0) return;
    const longer = interleavedFacts(text, OTHER_LAPS.at(-1));
    fc.pre(longer !== undefined);
    expect(invented(answers, new Set([...truths, ...longer])), 'invented').toEqual([]);
  };
  fc.assert(fc.property(PROGRAMS[kind], bounds, property), runs(count));
});

it('the engine finds what the naive enumerator finds in one turn of each loop', { timeout: 0 }, () => {
  const programs = oneOf('one loop', 'nested loops', 'loop-carried dependencies', 'assertions on a cycle');
  const models = fc.oneof(fc.constant('sc'), weakModels, ...Object.values(MODELS));
  const property = (text, nameOrCat) => {
    const options = { model: nameOrCat.includes('"') ? loadModel(nameOrCat) : nameOrCat, unroll: 3 };
    const { program, model } = prepare(text, options);
    const naive = enumerateNaively({ program: unrolled(program, 1), model }, { values: [0, 1], most: 150 });
    fc.pre(naive !== undefined && !naive.circular);
    const truths = [...naive.states].flatMap((state) => {
      const values = state.split(',').map(Number);
      const stops = values.splice(-program.threads.length);
      if (stops.every((stop) => stop === FINISHED)) return `state ${values}`;
      return stops.every((stop) => stop === FINISHED || stop === FAILED) ? 'violation' : [];
    });
    expect(missed(answersOf(text, options), truths)).toEqual([]);
  };
  fc.assert(fc.property(programs, models, property), runs(40));
});
