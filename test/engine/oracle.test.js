import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { prepare } from '../../src/analysis/prepare.js';
import { checkPart, joinParts } from '../../src/analysis/split-check.js';
import { check, listModels, loadModel } from '../../src/index.js';
import { enumerateNaively } from './naive-enumerator.js';
import { loopFreePrograms, randomModels, spinningPrograms, VALUES } from './random-inputs.js';

// For a longer hunt: ORACLE_SCALE=100 ORACLE_SEED=7 npx vitest run test/engine/oracle
const { ORACLE_SCALE = 1, ORACLE_SEED = 1 } = process.env;
const runs = (count) => ({ seed: Number(ORACLE_SEED), numRuns: count * ORACLE_SCALE });
const shippedModels = fc.constantFrom(...listModels().map(({ name }) => name));
const statesOf = ({ states }) => states.map((state) => Object.values(state).join()).sort();

function compare(text, model, { counted, laps }) {
  const naive = enumerateNaively(prepare(text, { model }), { values: VALUES, laps, most: 600 });
  fc.pre(naive !== undefined && !naive.circular);
  const result = check(text, { model, unroll: 4 });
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
  expect(check(text, { model, unroll: 4, verdictOnly: true }).observation).toBe(result.observation);
  const parts = [0, 1, 2].map((index) => checkPart(text, { model, unroll: 4 }, { index, count: 3 }));
  expect(joinParts(text, { model, unroll: 4 }, parts)).toEqual(result);
}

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
});
