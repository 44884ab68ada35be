import { expect, test } from 'vitest';
import { folderWith, records } from './run.js';
import { storeBuffering, suiteOf } from './samples.js';

test('a picture replaces a picture, and anything else only with --force', () => {
  const folder = folderWith({ 'a.litmus': storeBuffering(), 'notes.txt': 'mine', 'old.dot': 'old' });
  expect(folder.run('explain a.litmus --dot notes.txt').status).toBe(2);
  expect(folder.read('notes.txt')).toBe('mine');
  expect(folder.run('explain a.litmus --dot old.dot').status).toBe(0);
  expect(folder.run('explain a.litmus --dot notes.txt --force').status).toBe(0);
  expect(folder.read('notes.txt')).toBe(folder.read('old.dot'));
});

test.each(['a.png', 'a.pdf', '-'])('--svg %s is refused', (name) => {
  const { stderr, status } = folderWith({ 'a.litmus': storeBuffering() }).run(
    `explain a.litmus --svg ${name}`,
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining('such as out.svg')]);
});

test('a file that cannot be written fails the run, and the other tests still run', () => {
  const folder = folderWith({ ...suiteOf(3), 'out/SB0-tso.litmus': 'mine', file: 'mine' });
  const repairs = folder.run('fences t -m tso -o out -f json');
  expect([repairs.status, records(repairs.stdout).length]).toEqual([2, 3]);
  expect(folder.read('out/SB0-tso.litmus')).toBe('mine');
  expect(folder.read('out/SB2-tso.litmus')).toContain('fence;');
  const pictures = folder.run('races t --dot file -f json');
  expect([pictures.status, records(pictures.stdout).length]).toEqual([2, 3]);
  expect(pictures.stderr).toContain('several results need a folder');
});

test('--verdict-only writes no herd7 log, whose states would be wrong', () => {
  const folder = folderWith({ 'a.litmus': storeBuffering() });
  expect(folder.run('check a.litmus --verdict-only -f herd')).toMatchObject({ status: 2, stdout: '' });
});
