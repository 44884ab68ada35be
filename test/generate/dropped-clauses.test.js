// Each check and each fence clause of a hardware model is there for a reason, and the search finds it.
import { describe, expect, it } from 'vitest';
import { DifferenceSearch } from '../../src/analysis/generate/distinguish.js';
import { outlinesOf } from '../../src/analysis/generate/skeletons.js';
import { loadModel } from '../../src/index.js';
import { distinguish } from './support.js';
import { weakenedModels } from './weakened-models.js';

/** For each model, the definitions that say what its fences and its ordering accesses do. */
const FENCES = {
  tso: /fence/,
  mips: /fence/,
  power: /^(fence|sync|lwsync|eieio)$/,
  arm: /^(fence|Full|Stores|Loads)$/,
  aarch64: /^(barrier|isb|acquire|release)$/,
  riscv: /^(fence|acquire|release|annotated)$/,
  bpf: /^(full|acquire|release)$/,
};

const AFTER_A_BRANCH = /^waits-for-commit: ctrl/;

/** docs/generate.md says why the search finds no test for these. */
const NOT_NEEDED = {
  tso: [
    'fence: [R]; po; [F.RR]; po; [R]',
    'fence: [R]; po; [F.RW]; po; [W]',
    'fence: [W]; po; [F.WW]; po; [W]',
  ],
  mips: ['fence: [R]; po; [F.RR]; po; [R]', 'fence: [R]; po; [F.RW]; po; [W]'],
  power: ['fence: sync'],
  arm: ['observation'],
  bpf: ['full: [M]; po; [F & SC]; po; [M]', 'single-copy-atomicity'],
};

/** To be quick, it tries only programs of up to two accesses in each of up to two threads, and takes the first test. */
function smallTestOf(weakened, model) {
  const search = new DifferenceSearch(weakened, model, { accesses: 4 });
  for (const size of [2, 3, 4]) {
    for (const [index, threads] of outlinesOf(size).entries()) {
      if (threads.length > 2 || threads.some(({ length }) => length > 2)) continue;
      const found = search.finder.search({ size, index, wanted: [0] }, () => false);
      search.add(found);
      if (found.differences.length > 0) return search.result().directions.find(({ test }) => test).test;
    }
  }
  return undefined;
}

describe.each(Object.keys(FENCES))('%s', (model) => {
  const afterBranches = [...weakenedModels(model, /./)].filter(([part]) => AFTER_A_BRANCH.test(part));
  const texts = new Map([...weakenedModels(model, FENCES[model]), ...afterBranches]);
  const without = (part) => loadModel(texts.get(part), { name: 'weakened' });
  const spare = NOT_NEEDED[model] ?? [];

  it.each([...texts.keys()].filter((part) => !spare.includes(part)))('needs %s', (part) => {
    expect(smallTestOf(without(part), model)).toMatchObject({
      allowed: { model: 'weakened', verdict: 'allowed' },
      forbidden: { model, verdict: 'forbidden' },
    });
  });

  it.runIf(process.env.ORACLE_SCALE).each(spare)('does without %s up to 6 accesses', (part) => {
    expect(distinguish(without(part), model)).toMatchObject({ accesses: null, searched: { accesses: 6 } });
  });
});
