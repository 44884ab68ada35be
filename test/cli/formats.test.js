import { once } from 'node:events';
import { expect, test } from 'vitest';
import { folderWith, records } from './run.js';
import { storeBuffering, suiteOf } from './samples.js';

const WRONG = '// Result: check never';
const NAMES = ['<script>alert(1)</script>', '=1+1', '__proto__', 'a|b"c,&', 'red\x1b[31m'];

const oddSuite = () =>
  folderWith(
    Object.fromEntries(
      NAMES.map((name, i) => [
        `${i}<b>.litmus`,
        storeBuffering(name, WRONG)
          .replaceAll(/\bx\b/g, '__proto__')
          .replace('exists', 'locations (__proto__)\nexists'),
      ]),
    ),
  );

test('names are only text in every format', () => {
  const folder = oddSuite();
  const as = (format, command = 'check') => folder.run(`${command} . -m tso --expect -f ${format}`).stdout;
  const results = records(as('json'));
  expect(results.map((result) => result.test)).toEqual(NAMES);
  expect(Object.keys(results[0].states[0])).toContain('__proto__');
  const [text, herd, csv, junit, html] = ['text', 'herd', 'csv', 'junit', 'html'].map((format) => as(format));
  const markdown = as('markdown', 'compare');
  for (const output of [text, herd, csv, junit, html, markdown]) expect(output).not.toContain('\x1b');
  for (const output of [junit, html, markdown]) expect(output).not.toMatch(/<script>alert|<b>/);
  expect(text).toContain('__proto__=1');
  expect(csv).toContain(",'=1+1,");
  expect(csv).toContain(',"a|b""c,&",');
  expect(markdown).toContain('a\\|b');
  expect(junit).toMatch(/<testsuites name="fencepost" tests="5" failures="5" errors="0"/);
  expect(html.match(/<h2>Why<\/h2>/g)).toHaveLength(NAMES.length);
  expect(html.match(/<img [^>]*src="data:image\/svg/g)).toHaveLength(NAMES.length);
  expect(html).not.toMatch(/(src|href)="(?!data:)/);
});

test('colour is for terminals, and NO_COLOR has the last word', () => {
  const folder = folderWith({ 'SB.litmus': storeBuffering() });
  const isColoured = (env) => folder.run('check SB.litmus', { env }).stdout.includes('\x1b[');
  expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(isColoured)).toEqual([
    false,
    true,
    false,
  ]);
});

test('a closed pipe ends the run without a word', async () => {
  const child = folderWith(suiteOf(20)).start('check t');
  let stderr = '';
  child.stderr.on('data', (data) => (stderr += data));
  child.stdout.destroy();
  const [status] = await once(child, 'close');
  expect({ status, stderr }).toEqual({ status: 141, stderr: '' });
});
