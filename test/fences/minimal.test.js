import fc from 'fast-check';
import { expect, it } from 'vitest';
import { check, fences } from '../../src/index.js';

// For a longer hunt: FENCES_SCALE=20 FENCES_SEED=7 npx vitest run test/fences/minimal
const { FENCES_SCALE = 1, FENCES_SEED = 1 } = process.env;

/** The weights of docs/fences.md. */
const FENCES = { 'fence(acquire)': 5, 'fence(release)': 5, 'fence(acq_rel)': 6, fence: 7 };
const FORM = 1;

const access = fc.record({ writes: fc.boolean(), variable: fc.constantFrom('x', 'y', 'x', 'y', 'z') });
const threads = fc.oneof(
  fc.array(fc.array(access, { minLength: 2, maxLength: 3 }), { minLength: 2, maxLength: 2 }),
  fc.array(fc.array(access, { minLength: 1, maxLength: 2 }), { minLength: 3, maxLength: 3 }),
);
const models = fc.constantFrom(...'tso pc pso wo rc arm power aarch64 riscv rc11'.split(' '));

/** Every change that there is, made without the editor that is under test. */
const changesOf = (program) =>
  program.flatMap((accesses, thread) =>
    accesses.flatMap((_, index) => [
      { thread, index, weight: FORM },
      ...Object.entries(index > 0 ? FENCES : {}).map(([fence, weight]) => ({ thread, index, fence, weight })),
    ]),
  );

function textOf(program, changes, condition = '') {
  const statement = ({ writes, variable }, thread, index) => {
    const here = changes.filter((change) => change.thread === thread && change.index === index);
    const before = here.map(({ fence }) => (fence ? `${fence}; ` : '')).join('');
    const ordered = here.some(({ fence }) => !fence);
    const value = 3 * thread + index + 1;
    if (writes)
      return before + (ordered ? `store(${variable}, ${value}, release);` : `${variable} = ${value};`);
    return `${before}let r${index} = ${ordered ? `load(${variable}, acquire)` : variable};`;
  };
  const bodies = program.map((accesses, thread) =>
    accesses.map((each, index) => statement(each, thread, index)).join(' '),
  );
  return `test random\nshared x, y, z;\n${bodies.map((body) => `thread { ${body} }\n`).join('')}${condition}`;
}

function* subsets(items, size, from = 0) {
  if (size === 0) return yield [];
  for (let i = from; i < items.length; i++)
    for (const rest of subsets(items, size - 1, i + 1)) yield [items[i], ...rest];
}

const statesOf = (text, model) =>
  check(text, { model }).states.map((state) =>
    Object.entries(state)
      .map(([name, value]) => `${name} == ${value}`)
      .join(' && '),
  );

it.each([
  ['one outcome', false, 12],
  ['every outcome that SC lacks', true, 6],
])(
  'removes %s, and exhaustive search finds nothing cheaper',
  { timeout: 120_000 * FENCES_SCALE },
  (_, sc, count) => {
    const isCheapest = (program, model, pick) => {
      const plain = textOf(program, []);
      const sequential = statesOf(plain, 'sc');
      const extra = (text) => statesOf(text, model).filter((state) => !sequential.includes(state));
      const weak = extra(plain);
      fc.pre(weak.length > 0);
      const condition = sc ? '' : `exists (${weak[pick % weak.length]})`;
      const isRight = (text) =>
        sc ? extra(text).length === 0 : check(text, { model, verdictOnly: true }).observation === 'never';

      const result = fences(textOf(program, [], condition), { model, sc });
      expect(result.verdict).toBe('repaired');
      expect(isRight(result.repaired)).toBe(true);

      const size = result.fences.length;
      const weight = result.fences.reduce((sum, { kind }) => sum + (FENCES[kind] ?? FORM), 0);
      const isLighter = (changes) => changes.reduce((sum, change) => sum + change.weight, 0) < weight;
      const all = changesOf(program);
      const cheaper = Array.from({ length: size + 1 }, (_, n) =>
        [...subsets(all, n)].filter((some) => n < size || isLighter(some)),
      ).flat();
      expect(cheaper.find((changes) => isRight(textOf(program, changes, condition)))).toBeUndefined();
    };
    const options = { seed: Number(FENCES_SEED), numRuns: count * FENCES_SCALE, maxSkipsPerRun: 1000 };
    const mayBeWeak = (program) => {
      const threadsOn = (variable) =>
        program.filter((accesses) => accesses.some((each) => each.variable === variable));
      const isWritten = (variable) =>
        program.flat().some((each) => each.writes && each.variable === variable);
      return (
        ['x', 'y', 'z'].filter((variable) => threadsOn(variable).length > 1 && isWritten(variable)).length > 1
      );
    };
    fc.assert(fc.property(threads.filter(mayBeWeak), models, fc.nat(), isCheapest), options);
  },
);
