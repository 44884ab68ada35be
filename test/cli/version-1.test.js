// version-1.jsonl is a file as users have stored it. It must keep opening, so it is never made again.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, records } from './run.js';
import { storeBuffering } from './samples.js';

const STORED = readFileSync(new URL('version-1.jsonl', import.meta.url), 'utf8');
const stored = () => folderWith({ 'old.jsonl': STORED, 'SB.litmus': storeBuffering() });

test('results of version 1 are merged and printed, whichever command gave them', () => {
  const folder = stored();
  const rows = folder.run('merge old.jsonl -f csv').stdout.trim().split('\n').slice(1);
  expect(rows.map((row) => row.split(',').slice(2, 5).join(' '))).toEqual([
    'check tso sometimes',
    'check tso error',
    'compare tso sometimes',
    'races sc racy',
    'verify tso correct',
    'explain sc forbidden',
    'fences tso repaired',
    'tm tl2 correct',
  ]);
  expect(folder.run('merge old.jsonl -f text').stdout).toContain('SB under tso: the outcome is allowed.');
});

test('results of version 1 serve as expectations, and can be resumed', () => {
  const folder = stored();
  expect(folder.run('check SB.litmus -m tso --expect old.jsonl').stderr).toContain('1 as expected.');
  expect(folder.run('check SB.litmus -m tso -o old.jsonl --resume').status).toBe(0);
  expect(records(folder.read('old.jsonl'))).toHaveLength(8);
});

test("today's results have every field of version 1", () => {
  const folder = stored();
  for (const { shard, error, ...old } of records(STORED)) {
    if (error) continue;
    const subject = old.system ? `--system ${old.system}` : `--model ${old.model}`;
    const line = `${old.command} SB.litmus ${subject} -f json ${shard ? '--shard 1/1' : ''}`;
    expect(Object.keys(records(folder.run(line).stdout)[0])).toEqual(
      expect.arrayContaining(Object.keys(old)),
    );
  }
});
