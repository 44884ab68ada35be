import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { prepare } from '../../src/analysis/subject/prepare.js';
import { CausalModel } from '../../src/engine/causal/causal-model.js';
import { loadModel } from '../../src/index.js';
import { expectSame, FEWER_EXECUTIONS, visited } from './causal-facts.js';
import { causalModels, loopingPrograms, straightPrograms } from './causal-inputs.js';

const { ORACLE_SCALE = 1, ORACLE_SEED = 1 } = process.env;
const shipped = fc.constantFrom('rc11', 'rc11', 'rc20', 'rc20', 'sc', 'tso', 'pso');
const models = fc.oneof({ weight: 2, arbitrary: shipped }, causalModels);
const modelOf = (text) => (text.includes('\n') ? loadModel(text) : text);
const programs = fc.oneof(straightPrograms, loopingPrograms);

function holds(count, inputs, property) {
  const settings = { seed: Number(ORACLE_SEED), numRuns: count * ORACLE_SCALE };
  fc.assert(
    fc.property(inputs, models, (text, model) => void fc.pre(property(text, modelOf(model)))),
    settings,
  );
}

describe('the causal search', { timeout: 300_000 * ORACLE_SCALE }, () => {
  it('visits just the executions of the general search, with the same remarks', () =>
    holds(150, straightPrograms, (text, model) =>
      expectSame('graphs', visited(text, model, FEWER_EXECUTIONS), visited(text, model, ['causal-search'])),
    ));

  it('finds the states, races, violations and deadlocks of the general search where threads spin', () =>
    holds(100, loopingPrograms, (text, model) =>
      expectSame('facts', visited(text, model, FEWER_EXECUTIONS), visited(text, model, ['causal-search'])),
    ));

  it.each(['lazy-postponing', 'vector-clocks', 'sc-cycles', 'deferred-spins'])(
    'loses nothing by %s',
    (name) =>
      holds(60, programs, (text, model) => {
        const [on, off] = [[], [name]].map((more) => visited(text, model, [...FEWER_EXECUTIONS, ...more]));
        return expectSame('graphs', on, off) && expectSame('facts', on, off);
      }),
  );

  it('reaches the same verdicts with fewer executions', () => {
    const fewer = Object.fromEntries(FEWER_EXECUTIONS.map((name) => [name, 0]));
    holds(250, programs, (text, model) => {
      const [all, least] = [FEWER_EXECUTIONS, []].map((without) => visited(text, model, without));
      for (const name of all ? FEWER_EXECUTIONS : []) {
        const others = FEWER_EXECUTIONS.filter((other) => other !== name);
        const some = visited(text, model, others);
        if (expectSame('facts', some, all) && some.graphs.length < all.graphs.length) fewer[name]++;
      }
      return expectSame('facts', least, all);
    });
    expect(Object.keys(fewer).filter((name) => fewer[name] === 0)).toEqual([]);
  });

  it('deals each execution to one part', () =>
    holds(60, programs, (text, model) => {
      const parts = [0, 1, 2].map((index) => visited(text, model, [], { part: { index, count: 3 } }));
      if (parts.includes(undefined)) return false;
      const joined = parts.find(({ isWhole }) => isWhole) ?? {
        graphs: parts.flatMap(({ graphs }) => graphs).sort(),
      };
      return expectSame('graphs', joined, visited(text, model));
    }));
});

describe('what the text of a model shows', () => {
  const causalModelOf = (model, order = 'acquire') => {
    const text = `test t\nsync x; shared d;\nthread { d = load(x, ${order}); }\nthread { store(x, d, release); }`;
    const { program, fitted } = prepare(text, { model });
    return CausalModel.of(fitted, program);
  };
  const withChecks = (checks) =>
    loadModel(`"m"\nacyclic po-loc | rf | co | fr\nacyclic po | rf\nempty rmw & (fre; coe)\n${checks}`);

  it('clocks answer all of RC11 but for its seq_cst check', () => {
    expect(causalModelOf('rc11')).toMatchObject({ residual: [], raceCheck: { name: 'data-race' } });
    expect(causalModelOf('rc11', 'seq_cst').residual.map(({ name }) => name)).toEqual(['SC']);
  });

  it.each([
    'empty rfe',
    'acyclic po | rf^-1',
    'empty R \\ range(rfe)',
    '~empty rf',
    'acyclic po \\ (rf; po) | fr',
  ])('a model with "%s" is left to the general search', (check) => {
    expect(causalModelOf(withChecks(''))).toBeDefined();
    expect(causalModelOf(withChecks(check))).toBeUndefined();
  });
});
