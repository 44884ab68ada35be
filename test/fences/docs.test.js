import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fencesOf } from '../../src/analysis/fences/menu.js';

const page = readFileSync(new URL('../../docs/fences.md', import.meta.url), 'utf8');
const rows = page.match(/^\| [3-9] \|.*/gm).map((row) => row.split('|').slice(1, -1));

it.each(['portable', 'kernel', 'X86', 'PPC', 'ARM', 'AArch64', 'RISCV'].map((name, i) => [name, i + 1]))(
  'docs/fences.md has the weights of the fences of %s',
  (dialect, column) => {
    const documented = rows.flatMap((cells) =>
      [...cells[column].matchAll(/`(.*?)`/g)].map(([, name]) => [name, Number(cells[0])]),
    );
    expect(documented).toEqual(fencesOf(dialect).map(({ name, weight }) => [name, weight]));
  },
);
