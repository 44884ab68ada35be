import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check, compare, explain, fences, InputError, loadModel, races, tm, verify } from '../src/index.js';
import { folderWith, ROOT } from './cli/run.js';

const SB = `test SB shared x, y;
  thread { x = 1; let r = y; } thread { y = 1; let r = x; }
  exists (0:r == 0 && 1:r == 0)`;

test.each(Object.entries({ check, compare, explain, fences, loadModel, races, tm, verify }))(
  '%s refuses options that are no object, and a text that is no string',
  (_, ask) => {
    for (const options of ['tso', ['tso'], 2, null, true, new Map(), loadModel('acyclic po')])
      expect(() => ask(SB, options)).toThrow(/^the options must be an object/);
    expect(() => ask(Buffer.from(SB))).toThrow('as a string, and not bytes');
    expect(() => ask(SB, { flie: 'SB.litmus' })).toThrow(InputError);
  },
);

test.each([
  [check, { modle: 'tso' }, 'model'],
  [check, { Model: 'tso' }, 'model'],
  [check, { models: ['tso'] }, 'model'],
  [check, { 'verdict-only': true }, 'verdictOnly'],
  [compare, { model: 'tso' }, 'models'],
  [fences, { SC: true }, 'sc'],
  [verify, { timeoutMs: 10 }, 'timeout'],
  [tm, { system: 'tl2' }, 'systems'],
])('a near miss of an option is refused: %# %o', (ask, options, meant) =>
  expect(() => ask(SB, options)).toThrow(`did you mean '${meant}'?`),
);

test("other keys do no harm, nor do those of the library's other functions", () => {
  const options = {
    model: 'tso',
    models: ['sc'],
    id: 7,
    label: 'mine',
    src: 'x',
    reasons: 1,
    modle: undefined,
  };
  expect(check(SB, options).observation).toBe('sometimes');
  expect(fences(SB, options).verdict).toBe('repaired');
  expect(compare(SB, options).results.map(({ model }) => model)).toEqual(['sc']);
});

test('results narrow on their verdict, and code for the wide types still compiles', () => {
  const folder = folderWith({
    'use.mts': `
      import { check, explain, fences, races, verify } from 'fencepost';
      import type { Options, VerifyResult, ExplainResult } from 'fencepost';
      declare const options: Options;
      const verified = verify('', options);
      if (verified.verdict === 'violated') verified.counterexample.message.trim();
      if (verified.verdict === 'correct') verified.counterexample?.message.trim();
      // @ts-expect-error Only a failure is certain to have one.
      verified.counterexample.message.trim();
      const explained = explain('');
      if (explained.verdict === 'allowed') explained.witness.events.at(0);
      const fenced = fences('');
      if (fenced.verdict === 'repaired') fenced.repaired.trim();
      const raced = races('');
      if (raced.verdict === 'racy') raced.races[0].location.trim();
      raced.races.map(({ location }) => location).filter(Boolean);
      const checked = check('');
      if (checked.observation === 'never') checked.holds.valueOf();

      const verdict: 'correct' | 'violated' | 'deadlock' | 'unknown' = verified.verdict;
      if (verify('', { fairness: true }).verdict === 'starvation') verdict.trim();
      interface Timed extends VerifyResult { seconds: number }
      export const timed: Timed = { ...verified, seconds: 1 };
      export const all: ExplainResult[] = [explained, { ...explained, verdict: 'unknown' }];`,
  });
  mkdirSync(folder.at('node_modules'));
  symlinkSync(ROOT, folder.at('node_modules/fencepost'), 'junction');
  const flags = '--noEmit --strict --noUncheckedIndexedAccess --module nodenext --target es2022 --lib es2022';
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const { stdout, status } = spawnSync(process.execPath, [tsc, ...flags.split(' '), 'use.mts'], {
    cwd: folder.path,
    encoding: 'utf8',
  });
  expect([stdout, status]).toEqual(['', 0]);
});
