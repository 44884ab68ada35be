import { expect, onTestFinished, test, vi } from 'vitest';
import { resultOf, search } from '../../src/analysis/check/check.ts';
import { FindingsCollector } from '../../src/analysis/check/findings.ts';
import { NOT_ALL_LISTED } from '../../src/analysis/check/listing.ts';
import { checkPart, joinParts } from '../../src/analysis/check/split-check.ts';
import { prepare } from '../../src/analysis/subject/prepare.ts';
import { enumerate } from '../../src/engine/enumerate.ts';
import { check, compare } from '../../src/index.ts';
import { supervised } from '../../src/source/supervision.ts';
import { counter, manyStates } from './samples.js';

const TEXT = manyStates(12);
const LONG_AGO = -1e6;

function expectSample(result) {
  expect(result).toMatchObject({
    observation: 'sometimes',
    executions: { positive: 1, negative: 4095 },
    incomplete: [NOT_ALL_LISTED],
  });
  expect(new Set(result.states.map((state) => JSON.stringify(state))).size).toBe(1000);
  expect(result.matching.map((index) => Object.values(result.states[index]))).toEqual([Array(12).fill(1)]);
}

test('with time enough, every state is listed', () => {
  const { states, incomplete } = check(TEXT, { timeout: 1000 });
  expect([states.length, incomplete]).toEqual([4096, []]);
});

test('a search that ends with no time to list its states keeps its verdict, and a state that matches', () => {
  const subject = prepare(TEXT, {});
  expectSample(resultOf({ ...subject, bounds: { deadline: LONG_AGO } }, [search(subject, {})], false));
});

test('states that there will be no time to list are not kept', () => {
  const subject = prepare(TEXT, {});
  const { program, fitted } = subject;
  const { found } = enumerate(program, fitted, {}, () => new FindingsCollector(program, false, LONG_AGO));
  expect(found.findings([]).rows.length).toBeLessThan(2000);
  expectSample(resultOf(subject, [found.findings([])], false));
});

test('parts that there is no time to join give a sample', () => {
  const parts = [0, 1, 2].map((index) => checkPart(TEXT, {}, { index, count: 3 }));
  expect(joinParts(TEXT, {}, parts)).toEqual(check(TEXT));
  // Each look at the clock finds that a minute has passed.
  let time = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 60_000));
  onTestFinished(() => clock.mockRestore());
  expectSample(joinParts(TEXT, { timeout: 1 }, parts));
});

test('a question that is asked again has only what is left of its time', () => {
  const options = { timeout: 1000 };
  const answers = supervised({ deadline: Date.now() - 1 }, () => [
    check(counter(9), options),
    compare(counter(9), { ...options, models: ['tso'] }).results[0],
  ]);
  for (const { incomplete } of answers) expect(incomplete.join()).toMatch(/out of time/);
});
