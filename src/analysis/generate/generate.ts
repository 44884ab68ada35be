import type { LoadedModel } from '../../models/model.js';
import { shippedModel } from '../../models/shipped-models.js';
import { InputError } from '../../source/input-error.js';
import { check } from '../check/check.js';
import type { CheckResult } from '../results.js';
import { ConformanceSuite } from './conformance-suite.js';
import { cycleText, sketchOf, type Cycle } from './cycle.js';
import { cyclesOf } from './cycles.js';
import { nameOf, normalized } from './name-cycle.js';
import { parseCycle } from './parse-cycle.js';
import { checkAccesses } from './sizes.js';
import { planOf, withObservers, type Sketch } from './skeleton.js';
import { firstForm, vocabularyOf, type Language } from './vocabulary.js';

export interface GeneratedTest {
  readonly name: string;
  readonly text: string;
  /** Under each model, in their order. */
  readonly observations: readonly CheckResult['observation'][];
}

/** Writes a test, and runs it under each model to give it its `Result:` comments. */
export function writeTest(
  sketch: Sketch,
  name: string,
  comments: readonly string[],
  { writer }: Language,
  models: readonly LoadedModel[],
): GeneratedTest {
  const plan = planOf(sketch, name, comments);
  const bare = writer.write(plan);
  const results = models.map((model) => check(bare, { model, file: `${name}.litmus` }));
  return {
    name,
    text: writer.write({ ...plan, comments: [...comments, ...resultComments(results, models)] }),
    observations: results.map(({ observation }) => observation),
  };
}

/** `fencepost test` finds a shipped model by its name. A claim that names none is for the model that it is given. */
function resultComments(results: readonly CheckResult[], models: readonly LoadedModel[]): string[] {
  const isShipped = (_: unknown, i: number): boolean => shippedModel(models[i].name) === models[i];
  const named = results.filter(isShipped).map(({ model, observation }) => `${model}=${observation}`);
  const own = results.find((result, i) => !isShipped(result, i));
  return [
    ...(named.length > 0 ? [`Result: check ${named.join(' ')}`] : []),
    // Only these characters are safe in the comments of every dialect.
    ...(own ? [`Under ${own.model.replace(/[^\w.,+ -]/g, ' ')}:`, `Result: check ${own.observation}`] : []),
  ];
}

function testOf(
  cycle: Cycle,
  name: string,
  language: Language,
  models: readonly LoadedModel[],
): GeneratedTest {
  const { writer } = language;
  // An observer's reads are as weak as the test's own, so that they add no race.
  const isAtomic = cycle.every(({ form }) => form.order !== 'plain');
  const relaxed = writer.forms.find(({ kind, order }) => isAtomic && kind === 'read' && order === 'relaxed');
  const sketch = withObservers(sketchOf(cycle), relaxed ?? firstForm(writer.forms, 'read'));
  return writeTest(sketch, name, [`Cycle: ${cycleText(cycle, writer)}`], language, models);
}

/** The test whose outcome is a cycle in diy7's syntax. Throws `InputError`. */
export function generateCycle(
  text: string,
  language: Language,
  models: readonly LoadedModel[],
): GeneratedTest {
  const cycle = normalized(parseCycle(text, language), language.writer);
  const { skeleton, orderings } = sketchOf(cycle);
  const unseen = skeleton.flatMap(({ location }, i) => (orderings[i].form.noResult ? location : []));
  if (new Set(unseen).size < unseen.length)
    throw new InputError(
      'invalid',
      'two atomics on one location return no value, so no outcome shows which came first; let one return its value',
    );
  return testOf(cycle, nameOf(cycle, language.writer), language, models);
}

export interface SuiteOptions {
  readonly accesses: number;
  /** Adds the weakened neighbours of each forbidden test. */
  readonly allowed?: boolean;
  readonly using?: readonly string[];
  /** Told the share of the cycles that is done. */
  readonly progress?: (fraction: number) => void;
}

/** A model's conformance suite, the smallest tests first. Names differ even if case is ignored. Throws `InputError`. */
export function* generateSuite(
  model: LoadedModel,
  language: Language,
  options: SuiteOptions,
): Generator<GeneratedTest> {
  checkAccesses(options.accesses, 2);
  const { writer } = language;
  const suite = ConformanceSuite.of(model, vocabularyOf(language, [model], 'suite', options.using));
  if (!suite) {
    throw new InputError(
      'unsupported',
      `no suite can be made for '${model.name}', which makes choices of its own with 'with ... from', or looks at ` +
        'values or register events; make one for a similar model, and check its tests under this one',
    );
  }
  const [seen, names] = [new Set<string>(), new Set<string>()];
  function* ifNew(cycle: Cycle, isForbidden: boolean): Generator<GeneratedTest> {
    const text = cycleText(cycle, writer);
    if (seen.has(text)) return;
    seen.add(text);
    const conventional = nameOf(cycle, writer);
    let name = conventional;
    for (let count = 2; names.has(name.toLowerCase()); count++) name = `${conventional}+${count}`;
    const test = testOf(cycle, name, language, [model]);
    // Under a model without coherence, another execution can have the same outcome as the cycle.
    if (isForbidden && test.observations[0] !== 'never') return;
    names.add(name.toLowerCase());
    yield test;
  }
  const skeletons = Array.from({ length: options.accesses + 1 }, (_, size) => cyclesOf(size)).flat();
  for (const [done, skeleton] of skeletons.entries()) {
    for (const minimal of suite.minimalOn(skeleton)) {
      options.progress?.(done / skeletons.length);
      yield* ifNew(minimal.cycle, true);
      for (const neighbour of options.allowed ? minimal.neighbours() : []) yield* ifNew(neighbour, false);
    }
  }
}
