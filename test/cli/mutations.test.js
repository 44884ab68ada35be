import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isSound, entryOf } from '../../src/cli/entry-of.ts';
import { FORMATS } from '../../src/cli/formats.ts';
import { readConfig } from '../../src/cli/herd/herd-config.ts';
import { CHECK_PRESENTATION } from '../../src/report/check-report.ts';
import { PLAIN } from '../../src/report/style.ts';
import { InputError } from '../../src/source/input-error.ts';
import { findTests } from '../../src/suite/find-tests.ts';
import { mergeResults } from '../../src/suite/merge-results.ts';
import { pairOutcomes } from '../../src/suite/pair-outcomes.ts';
import { readOutcomes } from '../../src/suite/read-outcomes.ts';
import { sharedTexts } from '../../src/suite/read-text.ts';
import { resultComments } from '../../src/suite/result-comments.ts';
import { folderWith } from './run.js';
import { HARDWARE_LOG, suiteOf } from './samples.js';

const ODD = [
  '\n',
  '\r',
  ' ',
  '',
  '-1',
  '0',
  '1e99',
  '99999999999',
  'null',
  '[]',
  '{}',
  '""',
  '__proto__',
  '@',
];
/** What is wrong with a whole file has no line. */
const OF_WHOLE_FILE = /this file holds no results/;

/** `read` must take or refuse each damaged copy of `sample`, and do each of these at least sometimes. */
async function fuzz(folder, sample, read) {
  const tokens = sample.match(/"[^"\n]*"|\w+|[^]/g);
  const edit = fc.record({
    at: fc.noBias(fc.nat(tokens.length)),
    removed: fc.constantFrom(0, 1, 1, 1, 1, 2, 6, 1000),
    added: fc.array(fc.oneof(fc.constantFrom(...tokens), fc.constantFrom(...ODD)), { maxLength: 1 }),
  });
  const seen = new Set();
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 2 }), async (edits) => {
    const damaged = [...tokens];
    for (const { at, removed, added } of edits) damaged.splice(at, removed, ...added);
    folder.write('damaged', damaged.join(''));
    try {
      await read(folder.at('damaged'), damaged.join(''));
      seen.add('taken');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!OF_WHOLE_FILE.test(error.message)) expect(error.location?.line, error.message).toBeGreaterThan(0);
      seen.add('refused');
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
  expect([...seen].sort()).toEqual(['refused', 'taken']);
}

test.each([
  ['result file', (folder) => folder.run('check t -m tso -f json').stdout],
  ['log of herd7', (folder) => folder.run('check t -m tso -f herd').stdout],
  ['log of litmus7', () => HARDWARE_LOG.repeat(2)],
  ['kinds file', () => '# under TSO\nSB0 Allow\nMP1 Forbid\nLB Require # always\n'],
])('a damaged %s is compared or refused', async (_, sampleIn) => {
  const folder = folderWith(suiteOf(2));
  folder.write('whole', sampleIn(folder));
  const whole = readOutcomes(folder.at('whole'));
  await fuzz(folder, folder.read('whole'), (path) => pairOutcomes(whole, readOutcomes(path)));
});

test('a damaged shard is merged into every format, or refused', async () => {
  const folder = folderWith({ ...suiteOf(1), 't/bad.litmus': 'test bad\nthread {' });
  const presentation = CHECK_PRESENTATION;
  await fuzz(folder, folder.run('check t --shard 1/1 -f json').stdout, async (path) => {
    const { tests } = mergeResults([path], (record) => isSound(record, presentation));
    for (const format of Object.values(FORMATS)) {
      const report = await format({ command: 'check', presentation, style: PLAIN, tests: 2, quiet: false });
      for (const lines of tests) report.add(lines.map((line) => entryOf(JSON.parse(line), presentation)));
    }
  });
});

test('a damaged configuration is read or refused', async () => {
  const folder = folderWith({ 'inner.cfg': 'unroll 2\n' });
  const sample =
    '# mine\nmodel m.cat\nbell m.bell\nconf inner.cfg\nskipcheck order\nunroll 3\ngraph columns\n';
  await fuzz(folder, sample, (path) => {
    sharedTexts.clear();
    readConfig(path, []);
  });
});

test('damaged Result: comments are read or refused', async () => {
  const sample =
    '(* Result: Sometimes DATARACE *)\n// Result: verify sc=correct pso=violated\n * Result: Flag a\n';
  await fuzz(folderWith(), sample, (file, text) => resultComments({ file, text }));
});

test('a damaged list gives tests, or says why a name gives none', async () => {
  const folder = folderWith({ ...suiteOf(2), inner: 't/001.litmus\n', one: '' });
  // With no slash or dot to move about, no name can lead out of the folder.
  await fuzz(folder, '# all\nt\n"one"\n@inner\n@damaged\n', async (path) => {
    const tests = await findTests([`@${path}`]);
    expect(tests.length).toBeGreaterThan(0);
    for (const { failure } of tests) if (failure) expect(failure.kind).toBe('invalid');
    const cycle = tests.find(({ failure }) => failure?.location)?.failure;
    if (cycle) throw new InputError(cycle.kind, cycle.message, cycle.location);
  });
});
