import { expect, test } from 'vitest';
import { compare, loadModel } from '../../src/index.ts';
import { folderWith, records } from './run.js';
import { MESSAGE_PASSING, storeBuffering } from './samples.js';

const X86_SB = `X86 SB
{ }
 P0          | P1          ;
 MOV [x],$1  | MOV [y],$1  ;
 MOV EAX,[y] | MOV EAX,[x] ;
exists (0:EAX=0 /\\ 1:EAX=0)`;

const modelsOf = (text) =>
  compare(text)
    .results.map(({ model }) => model)
    .join(' ');

test('the columns are every model that fits the test', () => {
  expect(modelsOf(storeBuffering())).toBe('sc tso pc pso wo rc arm power aarch64 riscv');
  expect(modelsOf(X86_SB)).toBe('sc tso pc pso wo rc');
});

test("each result has the states that it adds to SC's, though sc is no column", () => {
  const { results } = compare(MESSAGE_PASSING, { models: ['tso', 'pso'] });
  expect(results.map(({ added }) => added)).toEqual([[], [{ '1:a': 1, '1:b': 0 }]]);
});

test("nothing counts as added when SC's states are not all known", () => {
  const text = 'test t\nshared x, y;\nthread { while (!y) x++; }\nthread { y = 1; }\nexists (x == 9)';
  expect(compare(text, { models: ['tso'], unroll: 1 }).results[0].added).toBeNull();
});

test('a model of another architecture is refused with the reason', () => {
  const { results, refused } = compare(X86_SB, { models: ['tso', 'power'] });
  expect(results).toHaveLength(1);
  expect(refused).toEqual([{ model: 'power', reason: expect.stringContaining('is for X86') }]);
  expect(() => compare(X86_SB, { models: ['power'] })).toThrow('is for X86');
  expect(() => compare('test t\nthread { x = 1; }', { models: ['sc', loadModel('"m"')] })).toThrow("'x'");
});

test('the table comes as text, Markdown, CSV and JSON', () => {
  const folder = folderWith({
    'a.litmus': storeBuffering(),
    'b.litmus': X86_SB,
    'c.litmus': MESSAGE_PASSING,
  });
  const table = (format) =>
    folder.run(`compare a.litmus b.litmus c.litmus --models sc,power,tso -f ${format}`).stdout;
  expect(table('text').split('\n\n')).toEqual([
    `Test      sc         power    tso
a.litmus  forbidden  allowed  allowed
b.litmus  forbidden  refused  allowed
MP        forbidden  allowed  forbidden`,
    expect.stringMatching(/^SB under power: this test is for X86/),
  ]);
  expect(table('markdown')).toMatch(
    /^\| Test +\| sc +\| power +\| tso +\|\n\| -+ \|.*\n.*\n.*\n\| MP +\| forbidden \| allowed \| forbidden \|\n/,
  );
  expect(table('csv').split('\n').slice(0, 2)).toEqual([
    'file,test,sc,power,tso',
    'a.litmus,SB,forbidden,allowed,allowed',
  ]);
  expect(
    records(table('json'))
      .slice(3, 6)
      .map((r) => r.observation ?? r.verdict),
  ).toEqual(['never', 'refused', 'sometimes']);
  expect(folder.run('compare c.litmus --models sc,tso,pso --relax WW').stdout).toContain(
    "tso adds no final state to SC's.\npso, relax:WW add 1 final state to SC's:\n  * 1:a=1  1:b=0\n",
  );
});
