import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { folderWith, records, ROOT } from './run.js';
import { MESSAGE_PASSING, SC_MODEL, suiteOf } from './samples.js';

/** Starts a run that never gets past its sixth test, and ends it once all the others are on the disk. */
async function interrupt(folder, line, journal, signal) {
  const faults = JSON.stringify(join(ROOT, 'test', 'cli', 'faults.cjs'));
  const child = folder.start(line, {
    NODE_OPTIONS: `--require ${faults}`,
    FAULTS: '{"t/005.litmus": "hang"}',
  });
  try {
    await vi.waitFor(() => expect(records(folder.read(journal))).toHaveLength(16), { timeout: 60_000 });
  } finally {
    child.kill(signal);
  }
  await once(child, 'close');
}

test.each([
  ['SIGKILL', 'out.jsonl', 'out.jsonl'],
  ['SIGINT', 'out.csv', 'out.csv.partial'],
])('after %s, --resume gives the %s of an unbroken run', async (signal, output, journal) => {
  const folder = folderWith(suiteOf(9));
  const line = 'check t -m sc,tso -j 3 -o';
  folder.run(`${line} whole-${output}`);
  await interrupt(folder, `${line} ${output}`, journal, signal);
  folder.write(journal, folder.read(journal).slice(0, -40));
  expect(folder.run(`${line} ${output}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--resume goes on'),
  });
  expect(folder.run(`${line} ${output} --resume`).stderr).toContain('Kept 15 answers');
  expect(folder.read(output)).toBe(folder.read(`whole-${output}`));
  expect(existsSync(folder.at(`${output}.partial`))).toBe(false);
});

test('results that were saved behind a slow test end in the order of the input', () => {
  const folder = folderWith(suiteOf(9));
  const faults = JSON.stringify(join(ROOT, 'test', 'cli', 'faults.cjs'));
  const env = { NODE_OPTIONS: `--require ${faults}`, FAULTS: '{"t/002.litmus": "slow"}' };
  expect(folder.run('check t -m sc,tso -j 3 -o r.jsonl', { env }).status).toBe(0);
  expect(folder.read('r.jsonl')).toBe(folder.run('check t -m sc,tso -f json').stdout);
  expect(readdirSync(folder.path).sort()).toEqual(['r.jsonl', 't']);
});

test('--resume redoes a test whose text, model or options changed', () => {
  const folder = folderWith({ ...suiteOf(3), 'm.cat': 'include "inner.cat"', 'inner.cat': SC_MODEL });
  const kept = (more = '') =>
    /Kept (\d+)/.exec(folder.run(`check t -m m.cat,tso -o r.jsonl --resume ${more}`).stderr)?.[1];
  expect(kept()).toBeUndefined();
  folder.write('t/002.litmus', MESSAGE_PASSING);
  expect(kept()).toBe('4');
  folder.write('inner.cat', '"none"');
  expect(kept('--jobs 1')).toBe('3');
  expect(folder.read('r.jsonl')).toBe(folder.run('check t -m m.cat,tso -f json').stdout);
  expect(kept('--unroll 3')).toBeUndefined();
});

test('other results are never lost without --force', () => {
  const newer = '{"version":2,"command":"check","file":"a"}\n';
  const folder = folderWith({ ...suiteOf(2), 'notes.jsonl': 'my notes', 'newer.jsonl': newer });
  expect(folder.run('check t -o notes.jsonl --resume').status).toBe(2);
  expect(folder.run('check t -o newer.jsonl --resume').stderr).toContain('needs a newer Fencepost');
  expect([folder.read('notes.jsonl'), folder.read('newer.jsonl')]).toEqual(['my notes', newer]);
  folder.run('check t/000.litmus -o notes.jsonl --force');
  folder.run('check t/001.litmus -o notes.jsonl --resume');
  expect(records(folder.read('notes.jsonl')).map((result) => result.test)).toEqual(['MP1', 'SB0']);
});

test('--resume asks again where a result is damaged', () => {
  const folder = folderWith(suiteOf(2));
  folder.run('check t -o r.jsonl');
  const whole = folder.read('r.jsonl');
  folder.write('r.jsonl', whole.replace('"states"', '"steaks"'));
  expect(folder.run('merge r.jsonl').stderr).toMatch(
    /^r.jsonl:1:1: error: a field of this result is missing/,
  );
  expect(folder.run('check t -o r.jsonl --resume').stderr).toContain('Kept 1 answer');
  expect(folder.read('r.jsonl')).toBe(whole);
});

test('not even --force writes results over a test or a model', () => {
  const files = { ...suiteOf(2), plain: MESSAGE_PASSING, mine: SC_MODEL };
  const folder = folderWith(files);
  for (const file of ['t/000.litmus', 'plain', 'mine']) {
    const { stderr } = folder.run(`check --force -o ${file} t/001.litmus ./plain -m ./mine`);
    expect(stderr).toContain('is a test or a model');
    expect(folder.read(file)).toBe(files[file]);
  }
});
