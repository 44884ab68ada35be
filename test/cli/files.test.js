import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LIMITS } from '../../src/source/limits.ts';
import { folderWith, records } from './run.js';
import { MESSAGE_PASSING, SC_MODEL, storeBuffering } from './samples.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');

const SPELLINGS = {
  plain: (text) => text,
  'byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'UTF-16, big-endian': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'non-breaking spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'no final newline': (text) => text.trimEnd(),
  'blank lines above': (text) => `\n\n${text}`,
};

test('tests, models and lists mean the same however they were saved', () => {
  const folder = folderWith();
  const ways = Object.values(SPELLINGS);
  ways.forEach((spell, i) => {
    folder.write(`${i}.litmus`, spell(`// café\n${storeBuffering()}`));
    folder.write(`${i}.cat`, spell(`${SC_MODEL}(* café *)\n`));
    folder.write(`${i}.txt`, spell(`# café\n${i}.litmus\n`));
  });
  const { stdout, stderr } = folder.run([
    'check',
    '-f',
    'json',
    ...ways.flatMap((_, i) => [`@${i}.txt`, '-m', `${i}.cat`]),
  ]);
  expect(stderr).toMatch(`: ${ways.length ** 2} never.`);
  expect(new Set(records(stdout).map(({ test, states }) => JSON.stringify([test, states]))).size).toBe(1);
});

test('tests are named by files, folders, globs, lists and standard input, and keep their order', () => {
  const odd = 'my tests [1]/é (2).litmus';
  const folder = folderWith({
    [odd]: storeBuffering(),
    'd/b.litmus': storeBuffering(),
    'd/a/z.litmus': MESSAGE_PASSING,
    'd/notes.txt': '',
    'd/@all': 'b.litmus\n@inner\n',
    'd/@inner': 'a/z.litmus\n',
  });
  const { stdout } = folder.run(
    ['check', '-f', 'json', odd, 'd', '-', 'd/*.litmus', 'd/@all', 'my tests [1]'],
    { input: MESSAGE_PASSING },
  );
  const files = [
    odd,
    'd/a/z.litmus',
    'd/b.litmus',
    '<stdin>',
    'd/b.litmus',
    'd/b.litmus',
    'd/a/z.litmus',
    odd,
  ];
  expect(records(stdout).map(({ file, error }) => error ?? file)).toEqual(files);
});

test('what is no test gets a plain message', () => {
  const folder = folderWith({
    'empty.litmus': '',
    'binary.litmus': Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 0, 0, 0, 0, 3]),
    'huge.litmus': ' '.repeat(LIMITS.fileSize + 1),
    list: '@list\n',
    'd/ok.litmus': storeBuffering(),
  });
  symlinkSync('.', folder.at('d/up'));
  symlinkSync('self.litmus', folder.at('self.litmus'));
  const { stdout, status } = folder.run(
    'check -f json empty.litmus binary.litmus huge.litmus @list d self.litmus *.none',
  );
  expect(records(stdout).map(({ error }) => error?.message)).toEqual([
    'the file is empty',
    'this is a binary file, not text',
    `the file has more than ${LIMITS.fileSize} characters`,
    "the list '@list' names itself",
    undefined,
    'this symbolic link leads back to a directory above it',
    'its symbolic links form a loop',
    'no file has this name or matches this pattern',
  ]);
  expect(status).toBe(2);
});

test('lists that each name the next twice are refused before they multiply', () => {
  const lists = Array.from({ length: 30 }, (_, i) => [`l${i}`, `@l${i + 1}\n@l${i + 1}\n`]);
  const folder = folderWith({
    ...Object.fromEntries(lists),
    l30: 'SB.litmus',
    'SB.litmus': storeBuffering(),
  });
  expect(folder.run('check -q @l0')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('l30: error: lists or links lead here more than 100 times'),
  });
});

test('models that include each other get a plain message', () => {
  const folder = folderWith({
    'SB.litmus': storeBuffering(),
    'a.cat': 'include "./b.cat"',
    'b.cat': 'include "a.cat"',
  });
  expect(folder.run('check SB.litmus -m a.cat')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^b.cat:1:9: error: 'a.cat' includes itself/),
  });
});

test('a file is suggested for its name, not for its extension', () => {
  const folder = folderWith({ 'MP.litmus': storeBuffering() });
  expect(folder.run('check nope.litmus').stderr).not.toContain('did you mean');
  for (const slip of ['PM.litmus', 'MP.litmsu', 'MP'])
    expect(folder.run(`check ${slip}`).stderr).toContain("did you mean 'MP.litmus'");
});
