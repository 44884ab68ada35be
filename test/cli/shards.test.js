import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { mergeResults } from '../../src/suite/merge-results.ts';
import { shardOf } from '../../src/suite/shard.ts';
import { BIN, ENVIRONMENT, folderWith, records } from './run.js';
import { suiteOf } from './samples.js';

const hasParallel = /GNU parallel/.test(
  spawnSync('parallel', ['--version'], { encoding: 'utf8' }).stdout ?? '',
);

test('shards do not depend on the order of the arguments', () => {
  const tests = ['b', 'a', 'B', 'é', 'c'].map((file) => ({ file }));
  const files = (all, index) =>
    shardOf(all, '', index, 2)
      .tests.map(({ file }) => file)
      .sort();
  for (const all of [tests, tests.toReversed()])
    expect([files(all, 1), files(all, 2)]).toEqual([
      ['B', 'b', 'é'],
      ['a', 'c'],
    ]);
});

test('merged shards equal one run, and what is missing or doubled is reported', () => {
  const folder = folderWith({ ...suiteOf(7), 't/empty.litmus': '' });
  for (const i of [1, 2, 3]) folder.run(`check t -m sc,tso --shard ${i}/3 -o ${i}.jsonl`);
  expect(folder.run('merge 3.jsonl 1.jsonl 2.jsonl').stdout).toBe(
    folder.run('check t -m sc,tso -f json').stdout,
  );
  expect(folder.run('merge 3.jsonl 1.jsonl 2.jsonl -f csv').stdout).toBe(
    folder.run('check t -m sc,tso -f csv').stdout,
  );

  folder.run('check t -m sc --shard 3/3 -o other.jsonl');
  folder.write('torn.jsonl', folder.read('3.jsonl').slice(0, -9));
  const problems = (...names) =>
    mergeResults(
      names.map((name) => folder.at(`${name}.jsonl`)),
      () => true,
    ).problems.join('\n');
  expect(problems(1, 2, 3)).toBe('');
  expect(problems(1, 3)).toBe('shard 2/3 is missing');
  expect(problems(1, 2, 2, 3)).toMatch(/^shard 2\/3 is doubled/);
  expect(problems(1, 2, 'torn')).toMatch(/is torn\nshard 3\/3 is unfinished: it has 1 of 2 tests$/);
  expect(problems(1, 2, 'other')).toMatch(/^these are shards of 2 runs/);
});

test('shards that were given the tests in different orders still merge, and a test named twice stays twice', () => {
  const folder = folderWith(suiteOf(3));
  const [a, b, c] = Object.keys(suiteOf(3));
  folder.run(`check ${a} ${b} ${c} ${c} ${c} --shard 1/2 -o 1.jsonl`);
  folder.run(`check ${b} ${c} ${c} ${c} ${a} --shard 2/2 -o 2.jsonl`);
  const { status, stdout } = folder.run('merge 1.jsonl 2.jsonl');
  expect(
    records(stdout)
      .map(({ file }) => file)
      .sort(),
  ).toEqual([a, b, c, c, c]);
  expect(status).toBe(0);
});

test('merge fails on a missing shard, and overwrites nothing', () => {
  const folder = folderWith(suiteOf(2));
  folder.run('check t --shard 1/2 -o 1.jsonl');
  expect(folder.run('merge 1.jsonl')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('shard 2/2 is missing'),
  });
  expect(folder.run('merge 1.jsonl -o 1.jsonl').stderr).toContain('--force overwrites');
});

test.skipIf(!hasParallel)('GNU parallel runs the shards', () => {
  const folder = folderWith(suiteOf(5));
  const command = [
    process.execPath,
    BIN,
    ...'check t --jobs 1 --shard {}/3 --output shard-{}.jsonl'.split(' '),
  ];
  const env = { ...ENVIRONMENT, PARALLEL_HOME: folder.path };
  expect(
    spawnSync('parallel', ['--quote', ...command, ':::', '1', '2', '3'], { cwd: folder.path, env }).status,
  ).toBe(0);
  const merged = folder.run('merge shard-1.jsonl shard-2.jsonl shard-3.jsonl');
  expect(merged).toMatchObject({ status: 0, stdout: folder.run('check t -f json').stdout });
});
