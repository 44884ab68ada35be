import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { prepare } from '../../src/analysis/subject/prepare.js';
import { checkPart, joinParts } from '../../src/analysis/check/split-check.js';
import { EarlyPruning } from '../../src/engine/reductions/early-pruning.js';
import { withoutReductions } from '../../src/engine/reductions/reductions.js';
import { check, listModels, loadModel } from '../../src/index.js';
import { enumerateNaively } from './naive-enumerator.js';
import {
  contendedPrograms,
  loopFreePrograms,
  randomModels,
  spinningPrograms,
  VALUES,
} from './random-inputs.js';

// For a longer hunt: ORACLE_SCALE=100 ORACLE_SEED=7 npx vitest run test/engine/oracle
const { ORACLE_SCALE = 1, ORACLE_SEED = 1 } = process.env;
const runs = (count) => ({ seed: Number(ORACLE_SEED), numRuns: count * ORACLE_SCALE });
const shippedModels = fc.constantFrom(
  ...listModels().flatMap(({ name }) => (['bpf', 'lisa'].includes(name) ? [] : [name])),
);
const statesOf = ({ states }) => states.map((state) => Object.values(state).join()).sort();

function compare(text, model, { counted, laps }) {
  const naive = enumerateNaively(prepare(text, { model }), { values: VALUES, laps, most: 600 });
  fc.pre(naive !== undefined && !naive.circular);
  // A model without atomicity has its spins unrolled, at a cost that grows as the factorial of the bound.
  const options = { model, unroll: laps + 1 };
  const result = check(text, options);
  // The engine may find a circular value outside VALUES possible, and then says that it cannot tell.
  fc.pre(
    !result.incomplete.some((cause) => /depends on itself/.test(cause)) &&
      !statesOf(result).join().includes('?'),
  );
  fc.pre(counted || result.incomplete.length === 0);
  expect(result.incomplete).toEqual([]);
  expect(statesOf(result)).toEqual([...naive.states].sort());
  if (counted) {
    expect(result.executions).toEqual({ positive: naive.positive, negative: naive.negative });
    expect([...new Set([...result.flags, ...result.undefinedBy])].sort()).toEqual([...naive.remarks].sort());
  }
  expect(check(text, { ...options, verdictOnly: true }).observation).toBe(result.observation);
  const parts = [0, 1, 2].map((index) => checkPart(text, options, { index, count: 3 }));
  expect(joinParts(text, options, parts)).toEqual(result);
}

/** Small programs never earn a look ahead, so this grants every one. */
function alwaysLookAhead() {
  const { lookAhead } = EarlyPruning.prototype;
  return vi.spyOn(EarlyPruning.prototype, 'lookAhead').mockImplementation(function (stage) {
    this.credit = 1;
    return lookAhead.call(this, stage);
  });
}

afterEach(() => vi.restoreAllMocks());

describe('the engine agrees with the naive enumerator', { timeout: 120_000 * ORACLE_SCALE }, () => {
  it('on states and counts under the shipped models', () => {
    const agree = (text, model) => compare(text, model, { counted: true, laps: 0 });
    fc.assert(fc.property(loopFreePrograms, shippedModels, agree), runs(120));
  });

  it('on states and counts under random models', () => {
    const agree = (text, cat) => compare(text, loadModel(cat), { counted: true, laps: 0 });
    fc.assert(fc.property(loopFreePrograms, randomModels, agree), runs(200));
  });

  it('on the states of programs that spin', () => {
    const agree = (text, model) => compare(text, model, { counted: false, laps: 1 });
    fc.assert(fc.property(spinningPrograms, shippedModels, agree), runs(60));
  });

  it('on the states of programs that spin, under models that let a read see a later write', () => {
    const models = fc.constantFrom(
      '',
      'acyclic po-loc | rf | co | fr',
      'acyclic po-loc | rf | co | fr\nempty rmw & (fre; coe)',
    );
    const agree = (text, cat) => compare(text, loadModel(cat), { counted: false, laps: 0 });
    fc.assert(fc.property(spinningPrograms, models, agree), runs(60));
  });

  it('when it looks ahead at every choice', () => {
    const looks = alwaysLookAhead();
    const models = fc.oneof(
      shippedModels,
      randomModels.map((cat) => loadModel(cat)),
    );
    const agree = (text, model) => compare(text, model, { counted: true, laps: 0 });
    fc.assert(fc.property(loopFreePrograms, models, agree), runs(80));
    expect(looks).toHaveBeenCalled();
  });

  it('when the events straddle two words of a row', () => {
    const agree = (text, cat, fences) =>
      compare(text.replace('thread {', `thread { ${'fence; '.repeat(fences)}`), loadModel(cat), {
        counted: true,
        laps: 0,
      });
    fc.assert(fc.property(loopFreePrograms, randomModels, fc.integer({ min: 26, max: 31 }), agree), runs(15));
  });
});

describe('on programs too large for it', { timeout: 120_000 * ORACLE_SCALE }, () => {
  it('parking spins and looking ahead change no state, count or deadlock', () => {
    const agree = (text, model) => {
      const plain = withoutReductions(['deferred-spins', 'lookahead'], () =>
        check(text, { model, unroll: 2 }),
      );
      alwaysLookAhead();
      expect(check(text, { model, unroll: 2 })).toEqual(plain);
      vi.restoreAllMocks();
    };
    fc.assert(fc.property(contendedPrograms, shippedModels, agree), runs(60));
  });
});
