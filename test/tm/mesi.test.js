import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Scheduler } from '../../src/tm/scheduler.js';
import { HARDWARE, machineOf, parse } from './machines.js';
import { programs, runs } from './random-programs.js';

/** For each line, its valid copies, such as `{ state: 'S', data: '0, 1' }`. */
function copiesOf(machine) {
  const lines = new Map();
  for (const { name, value } of machine.describe()) {
    const line = /cached (.*)/.exec(name)?.[1];
    if (line && value)
      lines.set(line, [...(lines.get(line) ?? []), { state: value[0], data: value.split(': ')[1] }]);
  }
  return lines.values();
}

it('a line never has a writer beside another holder, and its copies agree', () => {
  const met = new Set();
  const features = { plain: true, hardware: true, spins: true, irrevocable: true };
  const geometry = fc.record({ lineSize: fc.constantFrom(1, 2, 3), capacity: fc.constantFrom(undefined, 2) });
  const property = fc.property(
    programs(features),
    fc.constantFrom(...HARDWARE),
    geometry,
    fc.nat(),
    ({ text }, system, sizes, seed) => {
      const machine = machineOf(parse(text), system, sizes);
      const scheduler = new Scheduler(machine, seed);
      for (let steps = 0; steps < 100 && scheduler.step(); steps++) {
        for (const copies of copiesOf(machine)) {
          const states = copies.map(({ state }) => state).join('');
          met.add(states);
          if (!/^([ME]|S+)$/.test(states) || copies.some(({ data }) => data !== copies[0].data)) return false;
        }
      }
      return true;
    },
  );
  fc.assert(property, runs(200));
  expect([...met]).toEqual(expect.arrayContaining(['M', 'E', 'SS', 'SSS']));
});
