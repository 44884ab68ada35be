import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/index.ts';
import { BIN, ENVIRONMENT, folderWith, records, ROOT } from './run.js';
import { counter, suiteOf } from './samples.js';

const withFaults = (faults, nodeOptions = '') => ({
  env: {
    NODE_OPTIONS: `--require ${JSON.stringify(join(ROOT, 'test', 'cli', 'faults.cjs'))} ${nodeOptions}`,
    FAULTS: JSON.stringify(faults),
  },
});

/** With a small heap, every test runs in a worker. */
const SMALL_HEAP = '--max-old-space-size=64';

test('workers give the results of one thread, in the same order', () => {
  const folder = folderWith(suiteOf(40));
  const line = 'check t -m sc,pso -f json';
  expect(folder.run(`${line} -j 3`, withFaults({}, SMALL_HEAP)).stdout).toBe(
    folder.run(`${line} -j 1`).stdout,
  );
});

test('a test that crashes or fills its worker is named, and the rest go on', () => {
  const faults = { 't/001.litmus': 'exit', 't/003.litmus': 'memory' };
  const { stdout, stderr, status } = folderWith(suiteOf(6)).run(
    'check t -j 2 -f json',
    withFaults(faults, SMALL_HEAP),
  );
  const answers = records(stdout).map(({ observation, error }) =>
    `${observation} ${error?.kind ?? ''}`.trim(),
  );
  expect(answers).toEqual(['never', 'unknown crash', 'never', 'unknown memory', 'never', 'never']);
  expect(stderr).toContain('t/003.litmus: no answer: ran out of memory');
  expect(status).toBe(3);
});

test('a fault deep in a batch of quick tests falls on its own test', () => {
  const faults = { 't/150.litmus': 'exit', 't/260.litmus': 'hang' };
  const { stdout } = folderWith(suiteOf(400)).run(
    'check t -j 2 --timeout 2 -f json',
    withFaults(faults, SMALL_HEAP),
  );
  const failed = records(stdout).flatMap(({ file, error }) => (error ? `${file} ${error.kind}` : []));
  expect([records(stdout).length, failed]).toEqual([400, ['t/150.litmus crash', 't/260.litmus timeout']]);
});

test.each([1, 2])('with --jobs %i, a long test and a stuck one time out, and the rest go on', (jobs) => {
  const folder = folderWith({ ...suiteOf(3), 't/000.litmus': counter(14) });
  const { stdout, status } = folder.run(
    `check t -j ${jobs} --timeout 1 -f json`,
    withFaults({ 't/001.litmus': 'hang' }),
  );
  expect(records(stdout)).toMatchObject([
    { file: 't/000.litmus', observation: 'unknown' },
    { file: 't/001.litmus', observation: 'unknown', error: { kind: 'timeout' } },
    { observation: 'never' },
  ]);
  expect(status).toBe(3);
});

test('a search that is split over jobs gives the answer of the whole', () => {
  const folder = folderWith({ 'a.litmus': counter(6) });
  const { stdout } = folder.run('check a.litmus -j 2 -f json', withFaults({ 'a.litmus': 'hangInMain' }));
  expect(records(stdout)).toMatchObject([check(counter(6), { file: 'a.litmus' })]);
});

test('parts that a worker is slow to read are still joined', () => {
  const { stdout } = folderWith({ 'a.litmus': counter(4) }).run('check a.litmus -j 2 -f json', {
    ...withFaults({ 'a.litmus': 'hangInMain', slowJoin: true }),
    timeout: 30_000,
  });
  expect(records(stdout)).toMatchObject([{ observation: 'always' }]);
});

test.skipIf(process.platform !== 'linux').each([2_000_000, 1_400_000])(
  'under ulimit -v %i, eight jobs give every result',
  (limit) => {
    const { path } = folderWith(suiteOf(30));
    const script = `ulimit -v ${limit}; exec "$0" "$1" check t -j 8 -f json`;
    const env = { ...ENVIRONMENT, NODE_OPTIONS: SMALL_HEAP };
    const run = spawnSync('sh', ['-c', script, process.execPath, BIN], { cwd: path, env, encoding: 'utf8' });
    expect([run.status, records(run.stdout).length]).toEqual([0, 30]);
  },
);

test('a test that times out is named, though the results go to a file', () => {
  const { stderr, status } = folderWith({ 'long.litmus': counter(14) }).run(
    'check long.litmus -m sc --timeout 0.01 -o r.jsonl',
  );
  expect(stderr).toMatch(/^(Unknown: )?long.litmus: .*(out of time|timed out)/);
  expect(status).toBe(3);
});
