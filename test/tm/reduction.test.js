import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Scheduler } from '../../src/tm/scheduler.js';
import { simulate } from '../../src/tm/simulate.js';
import { entriesOf, HARDWARE, machineOf, parse, SYSTEMS } from './machines.js';
import { programs, runs } from './random-programs.js';

const geometries = fc.record({
  lineSize: fc.constantFrom(1, 1, 2),
  capacity: fc.constantFrom(undefined, undefined, 2),
});

const KINDS = [
  ['blocks and assertions', { plain: true, irrevocable: true, asserts: true }, SYSTEMS],
  ['retry and spins', { plain: true, retries: true, spins: true, asserts: true }, SYSTEMS],
  ['hardware transactions', { plain: true, hardware: true, spins: true }, HARDWARE],
];

/** Traces of one length may differ, and so may the loops that end them. */
const answers = ({ failures, ...result }) => ({
  ...result,
  visited: 0,
  failures: failures.map(({ kind, trace }) =>
    ['deadlock', 'capacity', 'livelock'].includes(kind) ? kind : `${kind} in ${trace.steps.length}`,
  ),
});

it.each(KINDS)('the reduced search answers as the plain one does, with %s', (_, features, systems) => {
  let saved = 0;
  const property = fc.property(
    programs(features),
    geometries,
    fc.shuffledSubarray(systems, { minLength: 3, maxLength: 3 }),
    ({ text }, geometry, names) => {
      const options = { ...geometry, maxStates: 20_000 };
      const [reduced, plain] = [true, false].map((reduce) =>
        simulate(parse(text), entriesOf(names), options, reduce),
      );
      plain.forEach((result, index) => {
        if (result.incomplete.length > 0) return;
        expect(answers(reduced[index])).toEqual(answers(result));
        saved += result.visited - reduced[index].visited;
      });
    },
  );
  fc.assert(property, runs(40));
  expect(saved).toBeGreaterThan(0);
});

it.each(KINDS)('normalising a state changes no later step, with %s', (_, features, systems) => {
  const property = fc.property(programs(features), geometries, fc.nat(), ({ text }, geometry, seed) => {
    const program = parse(text);
    for (const system of systems) {
      const [plain, normalised] = [false, true].map((normalises) => {
        const machine = machineOf(program, system, geometry);
        const scheduler = new Scheduler(machine, seed);
        const steps = [];
        for (let move; steps.length < 150 && (move = scheduler.step());) {
          if (normalises) machine.normalise();
          steps.push(JSON.stringify([system, move, machine.outcome, [0, 1, 2].map(machine.peek)]));
        }
        return steps;
      });
      expect(normalised).toEqual(plain);
    }
  });
  fc.assert(property, runs(60));
});

it('a sample meets nothing that the search misses', () => {
  const property = fc.property(programs(KINDS[1][1]), fc.constantFrom(...SYSTEMS), ({ text }, system) => {
    const run = (options) => simulate(parse(text), entriesOf([system]), options)[0];
    const [all, some] = [run({ traces: false }), run({ runs: 10 })];
    const kinds = ({ failures }) => failures.map(({ kind }) => kind);
    expect(all.states).toEqual(expect.arrayContaining(some.states));
    expect(kinds(all)).toEqual(expect.arrayContaining(kinds(some)));
    expect(some.verdict).not.toBe('correct');
  });
  fc.assert(property, runs(50));
});
