import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { tm } from '../../src/index.js';
import { SYSTEMS } from './machines.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');

const MARKS = {
  assertion: '**V**',
  condition: '**V**',
  deadlock: '**D**',
  capacity: '**D**',
  sla: 'S',
  tsc: 'T',
  opacity: 'O',
  livelock: 'L',
};

function table(heading, rows, alignment) {
  const rule = heading.map((_, column) => (column === 0 ? '---' : alignment));
  return [heading, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function anomalies() {
  const rows = readdirSync(join(ROOT, 'litmus', 'transactions'))
    .sort()
    .map((file) => {
      const results = tm(read('litmus', 'transactions', file), { traces: false });
      const cells = SYSTEMS.map((name) => {
        const result = results.find(({ system }) => system === name);
        return result ? [...new Set(result.failures.map(({ kind }) => MARKS[kind]))].join(' ') : '-';
      });
      return [`\`${results[0].test}\``, ...cells];
    });
  return table(['Program', ...SYSTEMS.map((name) => `\`${name}\``)], rows, '---');
}

function busTraffic() {
  const sizes = [2, 4, 8, 16];
  const rows = ['test-and-set', 'test-and-test-and-set', 'ticket', 'array'].map((name) => {
    const cells = sizes.map((threads) => {
      const text = read('litmus', 'locks', `lock-${name}.litmus`).replace(
        /const N = \d+/,
        `const N = ${threads}`,
      );
      const [result] = tm(text, { systems: ['htm'], runs: 100, seed: 1 });
      const { bus, finished } = result.sample;
      expect([result.threads, finished]).toEqual([threads, 100]);
      return (Object.values(bus).reduce((sum, count) => sum + count) / (finished * threads)).toFixed(1);
    });
    return [`\`${name}\``, ...cells];
  });
  return table(['Lock', ...sizes.map((threads) => `${threads} threads`)], rows, '---:');
}

it('the tables of docs/transactions.md are what the tool finds', async () => {
  const tables = { anomalies: anomalies(), 'bus traffic': busTraffic() };
  const page = read('docs', 'transactions.md').replace(
    /<!-- (.*) -->\n[^]*?<!-- end -->/g,
    (_, name) => `<!-- ${name} -->\n\n${tables[name]}\n\n<!-- end -->`,
  );
  for (const text of Object.values(tables)) expect(page).toContain(text);
  await expect(page).toMatchFileSnapshot(join(ROOT, 'docs', 'transactions.md'));
});
