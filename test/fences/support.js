import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { check, fences } from '../../src/index.js';

export const library = (path) =>
  readFileSync(new URL(`../../litmus/${path}.litmus`, import.meta.url), 'utf8');
export const summary = (result) => result.fences.map(({ thread, kind }) => `${thread}:${kind}`);

/** Applies a unified diff, and checks its context and its counts on the way. */
function patched(text, diff) {
  const lines = text.split('\n');
  let growth = 0;
  for (const hunk of diff.split(/^(?=@@)/m).slice(1)) {
    const [heading, ...rows] = hunk.slice(0, -1).split('\n');
    const side = (other) =>
      rows.filter((row) => row[0] !== other && row[0] !== '\\').map((row) => row.slice(1));
    const [before, after, start] = [side('+'), side('-'), Number(/\d+/.exec(heading)[0])];
    expect(heading).toBe(`@@ -${start},${before.length} +${start + growth},${after.length} @@`);
    expect(lines.splice(start - 1 + growth, before.length, ...after)).toEqual(before);
    growth += after.length - before.length;
  }
  return lines.join('\n');
}

/** The repair, which must work and agree with its diff. */
export function repair(text, options) {
  const result = fences(text, options);
  expect(result.verdict).toBe(result.fences.length > 0 ? 'repaired' : 'correct');
  expect(patched(text, result.diff)).toBe(result.repaired);
  const { holds, quantifier } = check(result.repaired, options);
  if (!options?.sc) expect(holds).toBe(quantifier !== 'exists');
  return result;
}

/** An assembly test from its columns. */
export function assembly(head, columns, condition) {
  const rows = Array.from({ length: Math.max(...columns.map(({ length }) => length)) }, (_, row) =>
    columns.map((column) => column[row] ?? ''),
  );
  const table = [columns.map((_, thread) => `P${thread}`), ...rows].map(
    (row) => ` ${row.map((cell) => cell.padEnd(18)).join('| ')};\n`,
  );
  return `${head}\n${table.join('')}exists (${condition})\n`;
}

export const power = (columns, condition) =>
  assembly(
    `PPC t\n{ ${columns.map((_, t) => `${t}:r1=1; ${t}:r2=x; ${t}:r4=y;`).join(' ')} }`,
    columns,
    condition,
  );
export const powerIriw = (...between) =>
  power(
    [
      ['stw r1,0(r2)'],
      ['lwz r5,0(r2)', ...between, 'lwz r6,0(r4)'],
      ['stw r1,0(r4)'],
      ['lwz r5,0(r4)', ...between, 'lwz r6,0(r2)'],
    ],
    '1:r5=1 /\\ 1:r6=0 /\\ 3:r5=1 /\\ 3:r6=0',
  );
export const powerMp = (writer, reader) =>
  power(
    [
      ['stw r1,0(r2)', ...writer, 'stw r1,0(r4)'],
      ['lwz r5,0(r4)', ...reader, 'lwz r6,0(r2)'],
    ],
    '1:r5=1 /\\ 1:r6=0',
  );
export const aarch64Mp = (flag, index) =>
  assembly(
    'AArch64 t\n{ 0:X0=1; 0:X1=x; 0:X2=y; 1:X1=x; 1:X2=y; }',
    [
      ['STR W0,[X1]', `STR W0,[${flag}]`],
      [`LDR W3,[${index}]`, 'LDR W4,[X1]'],
    ],
    '1:X3=1 /\\ 1:X4=0',
  );
