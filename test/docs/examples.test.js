// Runs the examples of the README and docs/. Those of one page share a folder, in order.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, ENVIRONMENT, folderWith, ROOT } from '../cli/run.js';
import { CLANG } from '../programs/support.js';
import { blocksOf, PAGES } from './pages.js';

/** Like the project's root, but an example may write to it. */
function scratchRoot() {
  const folder = folderWith();
  for (const name of ['litmus', 'models', 'docs'])
    cpSync(join(ROOT, name), folder.at(name), { recursive: true });
  return folder;
}

const tidy = (text) =>
  text
    .replace(/(?<= in )(\d+ min )?[\d.]+ s\b|(?<=^Time \S+ )[\d.]+$/gm, 'TIME')
    .replace(/ +$/gm, '')
    .replace(/\n*$/, '\n')
    .replace(/^\n+/, '');

/** A line `...` stands for any lines. */
function fits(shown, printed) {
  const escape = (line) => line.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  const lines = tidy(shown).match(/.*\n/g) ?? [];
  const pattern = lines.map((line) => (line.trim() === '...' ? '(?:.*\n)*?' : escape(line))).join('');
  return new RegExp(`^${pattern}$`).test(tidy(printed));
}

/** An example may leave out standard error, or show it before and after the output. */
function readingsOf({ stdout, stderr }) {
  const notes = stderr.match(/.*\n/g) ?? [];
  const around = (count) => [...notes.slice(0, count), stdout, ...notes.slice(count)].join('');
  return [...notes.map((_, count) => around(count)), around(notes.length), stdout];
}

test('an example fits only the output that it shows', () => {
  expect(fits('a\n...\nd in 1 s.\n', 'a\nb\nc\nd in 0.25 s.\n')).toBe(true);
  for (const printed of ['a\n', 'x\na\nd\n', 'a\nd\nx\n', 'ab\nd\n'])
    expect(fits('a\n...\nd\n', printed)).toBe(false);
  expect(fits('', 'a\n')).toBe(false);
});

const withCommands = PAGES.filter((page) => blocksOf(page, 'console').length > 0);

test.skipIf(process.platform === 'win32').each(withCommands)(
  'the commands of %s print what it shows',
  (page) => {
    const { path } = scratchRoot();
    const env = { ...ENVIRONMENT, NODE: process.execPath, BIN };
    for (const example of blocksOf(page, 'console').flatMap((block) => block.split(/^(?=\$ )/m))) {
      expect(example).toMatch(/^\$ fencepost\b/);
      const [, command, shown] = /^\$ ((?:.*\\\n)*.*)\n([^]*)/.exec(example);
      if (!CLANG && /\.c(pp)?\b/.test(command)) continue;
      const script = `fencepost() { "$NODE" "$BIN" "$@"; }\n${command}`;
      const run = spawnSync('bash', ['-c', script], {
        cwd: path,
        env,
        encoding: 'utf8',
        stdio: ['ignore'],
        timeout: 100_000,
      });
      const readings = readingsOf(run);
      if (!readings.some((printed) => fits(shown, printed))) expect.soft(readings[0], command).toBe(shown);
      if (!shown.includes('error:'))
        expect.soft(run.status, `${command}\n${run.stderr}`).toBeOneOf([0, 1, 3]);
    }
  },
);

const programsOf = (page) => blocksOf(page, 'js').filter((program) => program.includes('console.log'));

test.each(PAGES.filter((page) => programsOf(page).length > 0))(
  'the programs of %s print what their comments say',
  (page) => {
    // As in a user's project, there is nothing but the package.
    const folder = folderWith();
    mkdirSync(folder.at('node_modules'));
    symlinkSync(ROOT, folder.at('node_modules/fencepost'), 'junction');
    for (const program of programsOf(page)) {
      folder.write('example.mjs', program);
      const options = { cwd: folder.path, env: ENVIRONMENT, encoding: 'utf8' };
      const { stdout, stderr } = spawnSync(process.execPath, ['example.mjs'], options);
      const comments = Array.from(
        program.matchAll(/console\.log\(.*; \/\/ (.*)/g),
        (match) => `${match[1]}\n`,
      );
      expect.soft({ stdout, stderr }).toEqual({ stdout: comments.join(''), stderr: '' });
    }
  },
);
