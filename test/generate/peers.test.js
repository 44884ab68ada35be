// Generated tests against herdtools7. These run only if herd7 and diyone7 are on the PATH, and
// HERDTOOLS names a clone of their source:
//
//   HERDTOOLS=DIR [CYCLES=50] [ACCESSES=4] [EVERY=1] npx vitest run test/generate/peers
import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { generateCycle, generateSuite } from '../../src/analysis/generate/generate.js';
import { languageNamed, languageNames, ownModel } from '../../src/analysis/generate/vocabulary.js';
import { resolveModel } from '../../src/analysis/subject/prepare.js';
import { folderWith } from '../cli/run.js';
import { randomCycle, WORDS } from './random-cycles.js';
import { randomSource } from './support.js';

const { HERDTOOLS, CYCLES = 50, ACCESSES = 4, EVERY = 1, ORACLE_SEED = 1 } = process.env;

const TUTORIAL = `${HERDTOOLS}/catalogue/tutorial`;

/** herd7's own files, for the models that are not always its default. */
const HERD_OPTIONS = {
  rc11: ['-model', 'rc11.cat'],
  aarch32: ['-model', 'aarch32.cat'],
  // Its default for X86_64 takes LFENCE and SFENCE for full fences.
  tso: ['-model', 'x86tso.cat', '-archcheck', 'false'],
  lisa: ['-I', `${TUTORIAL}/cats`, '-bell', `${TUTORIAL}/bells/tiger.bell`, '-model', 'tiger.cat'],
};

const run = (program, words, cwd) =>
  spawnSync(program, words, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28, timeout: 900_000 });

/** For each text, whether herd7 reaches its outcome, or else its complaint. */
function reachedInHerd(texts, model) {
  const files = texts.map((text, i) => [`${i}.litmus`, text.replace(/^(\S+) .*/, `$1 T${i}`)]);
  const { path } = folderWith(Object.fromEntries(files));
  const { stdout, stderr } = run(
    'herd7',
    [...(HERD_OPTIONS[model.name] ?? []), ...files.map(([name]) => name)],
    path,
  );
  const seen = new Map(
    [...stdout.matchAll(/^Observation T(\d+) (\w+)/gm)].map(([, i, word]) => [Number(i), word]),
  );
  const complaint = (i) => stderr.split('\n').find((line) => line.includes(`"${i}.litmus"`)) ?? stderr;
  return texts.map((_, i) => (seen.has(i) ? seen.get(i) !== 'Never' : complaint(i)));
}

/** Each test beside its counterpart, where herd7 says something else of that than we say of the test. */
function disagreements(tests, counterparts, model) {
  return reachedInHerd(counterparts, model).flatMap((reached, i) =>
    reached === (tests[i].observations[0] !== 'never')
      ? []
      : [`${tests[i].text}\n${counterparts[i]}\nherd7: ${reached}`],
  );
}

describe.runIf(HERDTOOLS)('herdtools7', { timeout: 0 }, () => {
  const suites = languageNames()
    .filter((dialect) => dialect !== 'portable')
    .map((dialect) => [dialect, ownModel(languageNamed(dialect)).name]);

  it.each([...suites, ['ARM', 'aarch32']])('reads the %s suite of %s, and agrees on it', (dialect, name) => {
    const model = resolveModel(name);
    const suite = generateSuite(model, languageNamed(dialect), { accesses: Number(ACCESSES), allowed: true });
    const tests = [...suite].filter((_, i) => i % EVERY === 0);
    console.log(`${dialect}, ${name}: ${tests.length} tests`);
    expect(tests).not.toEqual([]);
    expect(
      disagreements(
        tests,
        tests.map(({ text }) => text),
        model,
      ),
    ).toEqual([]);
  });

  it.each(Object.keys(WORDS))("gives diyone7's test for a cycle in %s the verdict of ours", (dialect) => {
    const [language, random] = [languageNamed(dialect), randomSource(Number(ORACLE_SEED))];
    const model = ownModel(language);
    const [ours, theirs, refused, seen] = [[], [], [], new Set()];
    while (ours.length + refused.length < CYCLES) {
      const edges = randomCycle(WORDS[dialect], random);
      const cycle = edges.join(' ');
      const { status, stdout } = run('diyone7', [
        '-arch',
        dialect,
        '-obs',
        'accept',
        '-unrollatomic',
        '1',
        ...edges,
      ]);
      if (status !== 0 || seen.has(cycle)) continue;
      seen.add(cycle);
      try {
        ours.push(generateCycle(cycle, language, [model]));
        // diyone7 writes these without their order, and herd7 cannot run that.
        theirs.push(
          stdout.replace(
            /\b(atomic_(?:exchange|fetch_add))\((.*)\)/g,
            '$1_explicit($2,memory_order_seq_cst)',
          ),
        );
      } catch (error) {
        refused.push(`${cycle}: ${error.message}`);
      }
    }
    const forbidden = ours.filter(({ observations }) => observations[0] === 'never').length;
    expect(ours).not.toEqual([]);
    console.log(`${dialect}: ${ours.length} cycles, ${forbidden} forbidden`);
    expect.soft(refused).toEqual([]);
    expect.soft(disagreements(ours, theirs, model)).toEqual([]);
    expect
      .soft(
        disagreements(
          ours,
          ours.map(({ text }) => text),
          model,
        ),
      )
      .toEqual([]);
  });
});
