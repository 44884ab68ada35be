import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check, races, verify } from '../../src/index.js';
import { relaxedModel, RELAXATIONS } from '../../src/models/relaxed-model.js';
import { PORTABLE_MODELS as MODELS, runs, statesOf } from './properties.js';
import { cycles } from './random-cycles.js';
import { programs } from './random-programs.js';
import { expectReplayable } from './replay.js';

/** Random programs seldom have the shapes that tell models apart, so half are built on one. */
const PLAIN = fc.oneof(programs({ length: 3, size: 7 }), cycles());

function outcomes({ text }, model) {
  const result = check(text, { model });
  expect(result.incomplete).toEqual([]);
  return statesOf(result);
}

const beyond = (states, others) => states.filter((state) => !others.includes(state));

it('outcomes grow along sc, tso, pso, wo, rc and from tso to pc', () => {
  const steps = ['sc tso', 'tso pso', 'pso wo', 'wo rc', 'tso pc'];
  const grew = new Set();
  const property = fc.property(PLAIN, (program) => {
    for (const step of steps) {
      const [stronger, weaker] = step.split(' ').map((model) => outcomes(program, model));
      expect(beyond(stronger, weaker), step).toEqual([]);
      if (weaker.length > stronger.length) grew.add(step);
    }
  });
  fc.assert(property, runs(120));
  // Only acquires and releases tell rc from wo.
  expect(beyond(steps, [...grew])).toEqual(['wo rc']);
});

it('a fence between all accesses gives SC under every model', () => {
  const property = fc.property(PLAIN, fc.subarray([...RELAXATIONS]), ({ text }, relaxations) => {
    const fenced = { text: text.replace(/^\w+ = \w+;$/gm, '$& fence;') };
    const expected = outcomes({ text }, 'sc');
    for (const model of [...MODELS, relaxedModel(relaxations)])
      expect(outcomes(fenced, model), model.name ?? model).toEqual(expected);
  });
  fc.assert(property, runs(40));
});

describe('a model made of relaxations', () => {
  it.each([
    ['sc', ''],
    ['sc', 'rfi'],
    ['tso', 'WR rfi'],
    ['pc', 'WR rfe rfi'],
    ['pso', 'WR WW rfi'],
    ['wo', 'WR WW RR RW rfi'],
  ])('is %s for {%s}', (named, words) => {
    const model = relaxedModel(words.split(' ').filter(Boolean));
    const dependent = programs({ branches: true, arrays: true, size: 9 }).filter(
      ({ text }) => !/\b[fg] [=!]|= [fg];/.test(text),
    );
    const property = fc.property(fc.oneof(PLAIN, PLAIN, dependent), (program) => {
      expect(outcomes(program, model)).toEqual(outcomes(program, named));
    });
    fc.assert(property, runs(60));
  });

  it('only gains outcomes from one more', () => {
    const property = fc.property(
      cycles(),
      fc.subarray([...RELAXATIONS]),
      fc.constantFrom(...RELAXATIONS),
      (program, some, one) => {
        expect(
          beyond(outcomes(program, relaxedModel(some)), outcomes(program, relaxedModel([...some, one]))),
        ).toEqual([]);
      },
    );
    fc.assert(property, runs(30));
  });

  it('without rfi, lets no thread read its own write early', () => {
    const text = `test SB+own-write shared x, y;
      thread { x = 1; let a = x; let b = y; } thread { y = 1; let a = y; let b = x; }
      exists (0:a == 1 && 0:b == 0 && 1:a == 1 && 1:b == 0)`;
    const observed = (...names) => check(text, { model: relaxedModel(names) }).observation;
    expect([observed('WR'), observed('wr', 'RFI')]).toEqual(['never', 'sometimes']);
  });

  it('has one name for each set, and refuses other words', () => {
    expect(relaxedModel(['rfi', 'WR', 'WR']).name).toBe('relax:WR,rfi');
    expect(() => relaxedModel(['WX'])).toThrow(
      "'WX' is not a relaxation; there are WR, WW, RR, RW, rfe, rfi",
    );
  });
});

it('a race-free seq_cst program has exactly its SC outcomes under every model', () => {
  const features = {
    sync: true,
    branches: true,
    updates: true,
    loops: true,
    locks: true,
    linked: true,
    size: 12,
  };
  const property = fc.property(fc.oneof(programs(features), cycles({ synchronized: true })), (program) => {
    const { verdict, weakOrders } = races(program.text);
    fc.pre(verdict === 'race-free');
    expect(weakOrders).toBe(false);
    const expected = [outcomes(program, 'sc'), verify(program.text).verdict];
    for (const model of MODELS) {
      expect([outcomes(program, model), verify(program.text, { model }).verdict], model).toEqual(expected);
    }
  });
  fc.assert(property, runs(40));
});

it('a program of seq_cst accesses has exactly its SC outcomes under c11', () => {
  const property = fc.property(cycles(), (program) => {
    const text = program.text.replaceAll('shared', 'sync');
    expect(outcomes({ text }, 'c11')).toEqual(outcomes({ text }, 'sc'));
  });
  fc.assert(property, runs(20));
});

it('a trace under a weak model shows what is not SC in it, and only then', () => {
  let weak = 0;
  const property = fc.property(
    cycles(),
    fc.constantFrom(...MODELS.filter((name) => !['rc11', 'rc20'].includes(name))),
    (program, model) => {
      const allowed = outcomes(program, 'sc');
      const [state] = beyond(outcomes(program, model), allowed);
      const condition = (state ?? allowed[0]).replaceAll('=', ' == ').replace(/(?<=== \d+) /g, ' && ');
      const { counterexample } = verify(`${program.text}~exists (${condition})`, { model });
      expectReplayable(counterexample);
      expect(counterexample.reordered.length + counterexample.stale.length > 0).toBe(state !== undefined);
      if (state) weak++;
    },
  );
  fc.assert(property, runs(80));
  expect(weak).toBeGreaterThan(10);
});
