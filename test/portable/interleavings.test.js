import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check, races, verify } from '../../src/index.js';
import { walk } from './machine.js';
import { runs, statesOf } from './properties.js';
import { programs } from './random-programs.js';
import { expectReplayable } from './replay.js';

const MOST_STATES = 3000;

const SYNCHRONIZED = { sync: true, branches: true, updates: true, loops: true };
const EVERYTHING = { ...SYNCHRONIZED, orders: true, arrays: true, asserts: true };

const sites = ({ location, accesses }) =>
  `${location} ${accesses.map(({ thread, line }) => `${thread}:${line}`).join(' ')}`;

/** Compares every answer with the machine's, and counts how often each verdict arose. */
function compareAll(features, model, count) {
  const verdicts = new Set();
  const property = fc.property(programs(features), (program) => {
    const expected = walk(program, model, MOST_STATES);
    fc.pre(expected !== undefined);
    const checked = check(program.text, { model });
    expect(checked.incomplete).toEqual([]);
    expect(statesOf(checked)).toEqual(expected.states);
    expect(checked.notes.some((note) => note.includes('waits for ever'))).toBe(expected.deadlocks);

    const { verdict, counterexample } = verify(program.text, { model });
    const wrong = [...(expected.fails ? ['violated'] : []), ...(expected.deadlocks ? ['deadlock'] : [])];
    expect(wrong.length > 0 ? wrong : ['correct']).toContain(verdict);
    if (counterexample) expectReplayable(counterexample);
    verdicts.add(verdict);
    if (model !== 'sc') return;

    const found = races(program.text);
    expect(found.verdict).toBe(expected.races.length > 0 ? 'racy' : 'race-free');
    expect(found.races.map(sites).sort()).toEqual(expected.races);
    found.races.forEach(expectReplayable);
    verdicts.add(found.verdict);
  });
  fc.assert(property, runs(count));
  return [...verdicts].sort();
}

describe('a plain search of interleavings gives the same states, verdicts and races', () => {
  it('with orders, fences, arrays and spins', () => {
    const verdicts = compareAll({ ...EVERYTHING, weakFences: true, linked: true }, 'sc', 120);
    expect(verdicts).toEqual(['correct', 'deadlock', 'race-free', 'racy', 'violated']);
  });

  it('with locks and barriers', () => {
    const verdicts = compareAll({ ...SYNCHRONIZED, locks: true, length: 2, size: 16 }, 'sc', 120);
    expect(verdicts).toEqual(['correct', 'deadlock', 'race-free', 'racy']);
  });
});

describe.each(['tso', 'pso'])('%s is the machine with store buffers', (model) => {
  it('on plain accesses and fences', () => {
    expect(compareAll({ length: 4, size: 8 }, model, 60)).toEqual(['correct']);
  });

  it('with orders, updates and spins', () => {
    expect(compareAll({ ...EVERYTHING, size: 12 }, model, 80)).toEqual(['correct', 'deadlock', 'violated']);
  });
});
