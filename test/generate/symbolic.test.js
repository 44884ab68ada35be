// The searches evaluate a model for all tests of a skeleton at once. A miss there would go unseen,
// so here single tests are picked at random, written out, and run by the engine.
import { describe, expect, it } from 'vitest';
import { Choices } from '../../src/analysis/generate/choices.js';
import { cyclesOf } from '../../src/analysis/generate/cycles.js';
import { Diagrams, FALSE, TRUE } from '../../src/analysis/generate/decision-diagrams.js';
import { twinsOf } from '../../src/analysis/generate/difference-finder.js';
import { Expansions } from '../../src/analysis/generate/expansions.js';
import { writeTest } from '../../src/analysis/generate/generate.js';
import { executionsOf, outlinesOf, programsOf } from '../../src/analysis/generate/skeletons.js';
import { symbolicJudge } from '../../src/analysis/generate/symbolic-model.js';
import { languageNamed, vocabularyOf } from '../../src/analysis/generate/vocabulary.js';
import { resolveModel } from '../../src/analysis/subject/prepare.js';
import { ARCHITECTURES } from '../../src/dialects/registry.js';
import { listModels, loadModel } from '../../src/index.js';
import { randomSource } from './support.js';

const RUNS = 40 * Number(process.env.ORACLE_SCALE ?? 1);

const searched = (size) =>
  outlinesOf(size).flatMap((outline) => [...programsOf(outline)].flatMap(executionsOf));
const POOLS = [searched(2), searched(3), searched(5), cyclesOf(4), cyclesOf(4), cyclesOf(5), cyclesOf(6)];

/** It uses what no shipped model does: recursion, negated checks, and sets under a complement. */
const UNUSUAL = loadModel(`
  let rec a = rf | a; b | addr | ctrl & (_ * ~R)
  and b = co | fr | (b; a) | data | [~F]; po; [F \\ F.WR]; po
  irreflexive a | b; [range(rmw)]; po; b
  acyclic po-loc | rf | co | fr
  empty (same-instance \\ id); [W]; po; [F]; po; rf^-1; [IW]
  ~empty [domain(ext & loc)] | int; [SC]`);

const machines = ARCHITECTURES.filter(({ writer }) => writer);
const portable = listModels()
  .map(({ name }) => resolveModel(name))
  .filter((model) => !ARCHITECTURES.some(({ name, hardware }) => name === model.architecture && !hardware));
const CASES = [
  ...portable.map((model) => ['portable', model.name, model]),
  ...['rc11', 'tso', 'power'].map((name) => ['C', name, resolveModel(name)]),
  ...machines.flatMap(({ name, models }) =>
    [...models, 'wo'].map((model) => [name, model, resolveModel(model)]),
  ),
  ['portable', 'an unusual model', UNUSUAL],
];

describe('the evaluation of all tests at once', () => {
  it.each(CASES)('agrees with the engine on %s tests under %s', (dialect, _, model) => {
    const random = randomSource(Number(process.env.ORACLE_SEED ?? 1));
    const vocabulary = vocabularyOf(languageNamed(dialect), [model], 'search');
    const judge = symbolicJudge(model, new Expansions(vocabulary, model));
    const diagrams = new Diagrams();
    const verdicts = new Set();
    for (let run = 0; run < RUNS; run++) {
      const skeleton = random.pick(random.pick(POOLS));
      diagrams.tidy();
      const choices = new Choices(diagrams, skeleton, vocabulary, 'any');
      const allowed = [skeleton, ...twinsOf(skeleton)]
        .map(judge(choices))
        .reduce((a, b) => diagrams.or(a, b));
      // One test from each side, where there is one: most random tests would fall on the same side.
      for (const [wanted, isAllowed] of [
        [allowed, true],
        [diagrams.andNot(TRUE, allowed), false],
      ]) {
        if (wanted === FALSE) continue;
        let rest = wanted;
        const selection = choices.all.map((choice) => {
          const open = [...Array(choice.size).keys()].filter(
            (option) => diagrams.given(rest, choice, option) !== FALSE,
          );
          const option = random.pick([open[0], random.pick(open)]);
          rest = diagrams.given(rest, choice, option);
          return option;
        });
        const sketch = { skeleton, orderings: choices.orderingsOf(selection) };
        const { text, observations } = writeTest(sketch, 'random', [], vocabulary, [model]);
        expect(observations[0], text).toMatch(isAllowed ? /sometimes|always/ : /never/);
        verdicts.add(isAllowed);
      }
    }
    expect(verdicts.size).toBe(2);
  });
});
