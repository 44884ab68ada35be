import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check, tm } from '../../src/index.js';
import { SYSTEMS } from './machines.js';
import { keysOf, programs, runs, serialOutcomes } from './random-programs.js';

const lineSizes = fc.constantFrom(1, 1, 2);

describe('with every access in a block', () => {
  it.each([
    ['that may be irrevocable', { irrevocable: true }],
    ['that may retry', { retries: true }],
  ])('%s, the sound systems are serial, and all of them but lazy opaque', (_, features) => {
    const systems = SYSTEMS.filter((name) => name !== 'tl2-unchecked');
    let zombies = 0;
    const property = fc.property(programs(features), lineSizes, (program, lineSize) => {
      const { states, stuck } = serialOutcomes(program);
      for (const result of tm(program.text, { systems, lineSize, traces: false })) {
        const { system, deadlock, opaque } = result;
        expect({ system, states: keysOf(result.states), deadlock }).toEqual({
          system,
          states,
          deadlock: stuck,
        });
        expect([keysOf(result.slaStates), keysOf(result.tscStates)]).toEqual([states, states]);
        if (system === 'lazy') zombies += Number(opaque === false);
        else expect({ system, opaque }).toEqual({ system, opaque: true });
      }
    });
    fc.assert(property, runs(30));
    expect(zombies).toBeGreaterThan(0);
  });
});

describe('with accesses outside blocks too', () => {
  it.each([
    ['irrevocable blocks', { plain: true, irrevocable: true }],
    ['retry and spins', { plain: true, retries: true, spins: true }],
  ])('and %s, TSC is within SLA, htm and lsq are TSC, and hle and the lock are SLA', (_, features) => {
    let differing = 0;
    const property = fc.property(programs(features), lineSizes, ({ text }, lineSize) => {
      const systems = ['lock', 'htm', 'hle', 'lsq'];
      const [lock, htm, hle, lsq] = tm(text, { systems, lineSize, traces: false });
      const { slaStates, tscStates } = lock;
      expect(keysOf(slaStates)).toEqual(expect.arrayContaining(keysOf(tscStates)));
      expect([lock.states, htm.states, hle.states]).toEqual([slaStates, tscStates, slaStates]);
      expect([htm.tsc, htm.opaque, hle.sla]).toEqual([true, true, true]);
      expect([lsq.states, lsq.opaque, lsq.livelock]).toEqual([tscStates, true, htm.livelock]);
      if (slaStates.length > tscStates.length) differing++;
    });
    fc.assert(property, runs(100));
    expect(differing).toBeGreaterThan(0);
  });

  it('and hardware transactions, htm and lsq are within TSC and hle within SLA', () => {
    const property = fc.property(
      programs({ plain: true, hardware: true }),
      lineSizes,
      ({ text }, lineSize) => {
        const [htm, hle, lsq] = tm(text, { systems: ['htm', 'hle', 'lsq'], lineSize, traces: false });
        expect([htm.tsc, hle.sla, lsq.states]).toEqual([true, true, htm.states]);
      },
    );
    fc.assert(property, runs(60));
  });

  it.each([
    ['irrevocable blocks', { plain: true, irrevocable: true }],
    ['retry and spins', { plain: true, retries: true, spins: true }],
  ])('and %s, the states of SLA are those of check under sc', (_, features) => {
    const property = fc.property(programs(features), ({ text }) => {
      const axiomatic = check(text, { model: 'sc' });
      const [{ slaStates }] = tm(text, { systems: ['lock'], traces: false });
      expect(keysOf(slaStates)).toEqual(keysOf(axiomatic.states));
    });
    fc.assert(property, runs(100));
  });
});
