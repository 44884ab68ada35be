import { expect, test } from 'vitest';
import { fencepost, folderWith, records } from './run.js';

test('every bundled test is listed with a lesson, and none with its results', () => {
  const all = records(fencepost('examples --format json').stdout);
  expect(all.length).toBeGreaterThan(100);
  expect(all.filter(({ lesson }) => !/^\S.* .*[.?]$/.test(lesson) || lesson.includes('Result'))).toEqual([]);
});

test('words narrow the list, and other commands take its names from any folder', () => {
  const folder = folderWith();
  const lines = folder.run('examples X86/ buffer').stdout.trim().split('\n');
  for (const line of lines) expect(line).toMatch(/^x86\/\S+ +.*buffer/);
  expect(folder.run(['check', lines[0].split(' ')[0]]).status).toBe(0);
});

test('a word that nothing has is an error that names the folders', () =>
  expect(fencepost('examples zebra')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/no bundled test has 'zebra'; the folders are .*locks/),
  }));
