import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/command-table.ts';
import * as library from '../../src/index.ts';
import { LIMITS } from '../../src/source/limits.ts';
import { ROOT } from '../cli/run.js';
import { PAGES, textOf } from './pages.js';

test('docs/commands.md names every command and option', async () => {
  const page = textOf('docs/commands.md');
  for (const [name, load] of COMMANDS) {
    expect.soft(page.includes(`\`${name}\``), name).toBe(true);
    const { options } = await load();
    for (const option of name === 'herd' ? [] : Object.keys(options))
      expect.soft(new RegExp(`\`--${option}[ \`]`).test(page), `${name} --${option}`).toBe(true);
  }
});

test('docs/library.md names every export', () => {
  const page = textOf('docs/library.md');
  expect(Object.keys(library).filter((name) => !new RegExp(`\`${name}[(\`]`).test(page))).toEqual([]);
});

test('docs/limits.md states every limit', () => {
  const page = textOf('docs/limits.md');
  const missing = Object.entries(LIMITS).filter(
    ([, size]) => !page.includes(`| ${size.toLocaleString('en')} |`),
  );
  expect(missing).toEqual([]);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const prose = textOf(page).replace(/```[^]*?```|`.*?`/g, '');
  const anchorsOf = (target) =>
    Array.from(textOf(target).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const [link, path, anchor] of prose.matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)) {
    const target = path === '' ? page : join(dirname(page), decodeURI(path));
    expect(existsSync(join(ROOT, target)), link).toBe(true);
    if (anchor) expect(anchorsOf(target), link).toContain(anchor);
  }
});
