import { describe, expect, test } from 'vitest';
import { check } from '../../src/analysis/check/check.ts';
import { CHECK_PRESENTATION } from '../../src/report/check-report.ts';
import { PLAIN } from '../../src/report/style.ts';
import { fencepost, folderWith, records } from './run.js';
import { counter, MESSAGE_PASSING, SC_MODEL, storeBuffering } from './samples.js';

const textOf = (text, options) => CHECK_PRESENTATION.text([check(text, options)], PLAIN);

describe('the verdict', () => {
  test('marks the states that match', () => {
    expect(textOf(storeBuffering(), { model: 'tso' })).toBe(`SB under tso: the outcome is allowed.
exists (0:r == 0 && 1:r == 0) is matched by 1 of 4 executions.
4 final states (* matches):
  * 0:r=0  1:r=0
    0:r=0  1:r=1
    0:r=1  1:r=0
    0:r=1  1:r=1
`);
  });

  const ENDLESS = 'test t\nshared x;\nthread { while (true) x = x + 1; }\nexists (x == 0)';
  test.each([
    [storeBuffering(), {}, /the outcome is forbidden[^]*No --model was given, and sc is the default/],
    [storeBuffering().replace('exists', '~exists'), { model: 'tso' }, /is allowed[^]*so it fails/],
    [storeBuffering().replace('exists', '~exists'), { model: 'sc' }, /is forbidden/],
    [storeBuffering().replace('exists', 'forall'), { model: 'tso' }, /the condition fails/],
    [counter(3), {}, /the condition holds[^]*6 of 6 executions/],
    [storeBuffering().replace(/exists.*/, ''), { model: 'sc' }, /^SB under sc: 3 final states\.\n {4}\S/],
    [storeBuffering(), { model: 'rc11' }, /the behaviour is undefined/],
    [ENDLESS, { unroll: 2 }, /the answer is unknown[^]*Incomplete: /],
  ])('case %#', (text, options, pattern) => expect(textOf(text, options)).toMatch(pattern));

  test('lists no states when only it is wanted', () => {
    const { stdout } = fencepost('check - --verdict-only -m tso', { input: storeBuffering() });
    expect(stdout).toBe('SB under tso: the outcome is allowed.\nexists (0:r == 0 && 1:r == 0)\n');
  });
});

describe('models', () => {
  test('come from names, files and relaxations, in the order given', () => {
    const folder = folderWith({
      'MP.litmus': MESSAGE_PASSING,
      'a/m.cat': SC_MODEL,
      'b/m.cat': '"none"',
      'pso/x': '',
    });
    const { stdout, status } = folder.run(
      'check MP.litmus -m pso,a/m.cat --model b/m.cat --relax WR --relax WR,WW -f json',
    );
    expect(records(stdout).map(({ version, model, observation }) => [version, model, observation])).toEqual([
      [1, 'pso', 'sometimes'],
      [1, 'a/m.cat', 'never'],
      [1, 'b/m.cat', 'sometimes'],
      [1, 'relax:WR', 'never'],
      [1, 'relax:WR,WW', 'sometimes'],
    ]);
    expect(status).toBe(0);
  });

  test('take a configuration, folders to include from, variants and checks to skip', () => {
    const folder = folderWith({
      'SB.litmus': storeBuffering(),
      'k/my.cfg': 'model top.cat\n',
      'k/top.cat': '"top"\nif "strong" include "inner.cat" end\n',
      'lib/inner.cat': SC_MODEL,
    });
    const observe = (more) =>
      records(folder.run(`check SB.litmus --conf k/my.cfg -I lib -f json ${more}`).stdout)[0].observation;
    expect(['', '--variant strong', '--variant strong --skip-check order'].map(observe)).toEqual([
      'sometimes',
      'never',
      'sometimes',
    ]);
  });

  test('are listed, and a printed one works as a file', () => {
    const folder = folderWith({ 'SB.litmus': storeBuffering() });
    expect(folder.run('models').stdout).toMatch(/^sc +Sequential consistency\ntso +Total/);
    folder.write('mine.cat', folder.run('models tso').stdout);
    expect(folder.run('check SB.litmus -m mine.cat').stdout).toMatch(
      /^SB under mine.cat: the outcome is allowed/,
    );
  });
});

test("a bundled test is named as such, and never stands in for the user's own", () => {
  const folder = folderWith({ 'MP.litmus': MESSAGE_PASSING });
  const { stdout, stderr } = folder.run('check SB MP');
  expect(stdout).toMatch(/SB under sc/);
  expect(stderr).toMatch(/Using the bundled litmus\/shapes\/SB.litmus\n/);
  expect(stderr).toMatch(/MP: error: no such file or directory; did you mean 'MP.litmus'/);
});

test('a fault has its place, and the rest of the tests still run', () => {
  const folder = folderWith({
    'a.litmus': storeBuffering().replace('y = 1', 'z = 1'),
    'b.litmus': MESSAGE_PASSING,
  });
  const { stdout, stderr, status } = folder.run('check . -m sc,tso');
  expect(stderr).toMatch(
    /^\.\/a.litmus:5:10: error: .*'z'.*\n +5 \| thread \{ z = 1;.*\n +\| {10}\^\n2 tests, 4 results/,
  );
  expect(stdout).toMatch(/MP under sc[^]*MP under tso/);
  expect(status).toBe(2);
});
