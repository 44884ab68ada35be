import { expect, it } from 'vitest';
import { fencepost, records } from '../cli/run.js';
import { SYSTEMS } from './machines.js';

const at = (name) => `litmus/transactions/${name}.litmus`;

it('prints a row for each system, and a trace for each failure', () => {
  const { status, stdout } = fencepost(`tm ${at('zombie')}`);
  expect(status).toBe(1);
  for (const system of SYSTEMS) expect(stdout).toMatch(new RegExp(`^${system} +(correct|violated) `, 'm'));
  expect(stdout).toMatch(
    /^Violation on lazy: Thread 0, line \d+: assertion failed\.\n +line +thread 0 +thread 1\n/m,
  );
  expect(stdout).toMatch(/^Livelock on htm, asf\b.*?: [^]*from here on, for ever:/m);
});

it('passes on its options, and prints a line of JSON for each system', () => {
  const ask = (options) => records(fencepost(`tm ${at('capacity')} -s htm,hle -f json ${options}`).stdout);
  expect(ask('--capacity 2').map(({ system, verdict }) => `${system} ${verdict}`)).toEqual([
    'htm deadlock',
    'hle correct',
  ]);
  const [roomy] = ask('--capacity 2 --line-size 2 --brief');
  expect([roomy.verdict, roomy.failures.map(Object.keys)]).toEqual(['correct', [['kind', 'message']]]);
});

it.each([
  ['--system htm', 0, 'Livelock'],
  ['--system tl2 --max-states 20', 3, 'the search reached the limit of 20 states'],
  ['--system htm --runs 5', 3, 'bus transactions'],
  ['--seed 1', 2, '--seed needs --runs'],
  ['--system tl3', 2, "not 'tl3'"],
])('with %s exits with %i', (options, code, text) => {
  const { status, stdout, stderr } = fencepost(`tm ${at('counter')} ${options}`);
  expect(stdout + stderr).toContain(text);
  expect(status).toBe(code);
});
