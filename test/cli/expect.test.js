import { expect, test } from 'vitest';
import { fencepost, folderWith, records } from './run.js';
import { HARDWARE_LOG, MESSAGE_PASSING, storeBuffering } from './samples.js';

const suite = (more) =>
  folderWith({ 't/SB.litmus': storeBuffering(), 't/MP.litmus': MESSAGE_PASSING, ...more });

test.each(['before.jsonl', 'before.log'])('--expect and diff compare with %s', (file) => {
  const folder = suite();
  folder.run(`check t -m sc -o ${file}`);
  expect(folder.run(`check t -m sc --expect ${file}`)).toMatchObject({ status: 0, stdout: '' });
  const { status, stderr } = folder.run(`check t -m tso --expect ${file} -o after.jsonl`);
  expect(stderr).toContain(
    't/SB.litmus: check under tso\n  expected never, got sometimes\n  unexpected state: 0:r=0; 1:r=0\n',
  );
  expect(status).toBe(1);
  const diff = folder.run(`diff ${file} after.jsonl`);
  expect(diff.stdout).toContain(
    `verdict: never in ${file}, sometimes in after.jsonl\n  state only in after.jsonl: 0:r=0; 1:r=0\n`,
  );
  expect(diff).toMatchObject({ status: 1, stderr: '2 results compared: 1 alike, 1 different.\n' });
});

test('--expect reads a kinds file, and does not pass when nothing was compared', () => {
  const folder = suite({ kinds: '# under TSO\nSB Allow\nMP Forbid\n', other: 'LB Forbid\n' });
  expect(
    ['tso --expect kinds', 'pso --expect kinds', 'tso --expect other'].map(
      (words) => folder.run(`check t -m ${words}`).status,
    ),
  ).toEqual([0, 1, 2]);
});

test('diff lists the states that hardware showed and the model forbids', () => {
  const folder = suite({ 'hardware.log': HARDWARE_LOG });
  folder.run('check t -m sc,tso -o models.jsonl');
  const { stdout, status } = folder.run('diff hardware.log models.jsonl');
  expect(stdout).toMatch(
    /^SB \(t\/SB.litmus\) under sc\n.*\n {2}forbidden, but observed 12 times: 0:r=0; 1:r=0\n$/,
  );
  expect(status).toBe(1);
});

test('a log may come from a terminal or a web page, and a damaged one is refused', () => {
  const folder = suite({
    pasted: HARDWARE_LOG.replaceAll(' ', '\u00a0').replace(/^Test.*/m, '\x1b[1m$&\x1b[0m'),
    stopped: `${HARDWARE_LOG}Test MP Allowed\nHistogram (3 states)\n12 :>1:a=0;`,
    damaged: HARDWARE_LOG.replace('(2 states)', '(1 state)'),
  });
  const run = (log) => folder.run(`check t -m sc --expect ${log}`);
  for (const log of ['pasted', 'stopped'])
    expect(run(log).stdout).toContain('forbidden, but observed 12 times');
  expect(run('damaged')).toMatchObject({ status: 2, stderr: expect.stringMatching(/^damaged:4:1: error/) });
});

test('diff tells two tests of one name apart, and names a test that one side lacks', () => {
  const folder = suite({ 't/twin.litmus': MESSAGE_PASSING.replace('MP', 'SB') });
  folder.run('check t -m tso -o all.jsonl');
  folder.run('check t/twin.litmus t/SB.litmus -m tso -o some.log');
  expect(records(folder.run('diff all.jsonl some.log -f json').stdout)).toMatchObject([
    { test: 'MP', only: 'first' },
  ]);
  expect(folder.run('diff all.jsonl some.log --common').status).toBe(0);
});

test('test runs the commands and models that comments name', () => {
  const folder = folderWith({
    'a.litmus': storeBuffering('a', '// Result: check sc=never tso=never\n// Result: races racy'),
    'b.litmus': storeBuffering('b', '/* Result: Never */'),
    'c.litmus': storeBuffering('c', '// Result: check nevr'),
    'd.litmus': storeBuffering('d'),
  });
  const { stdout, status } = folder.run('test . -f json');
  expect(
    records(stdout).map(({ command, model, unmet, error }) => error?.message ?? [command, model, ...unmet]),
  ).toEqual([
    ['races', 'sc'],
    ['check', 'sc'],
    ['check', 'tso', 'expected never, got sometimes'],
    ['check', 'sc'],
    "'nevr' is no verdict of check; did you mean 'never'?",
    'this test has no Result: comment',
  ]);
  expect(status).toBe(2);
  expect(folder.run('test a.litmus').status).toBe(1);
});

test('every bundled program gives the results that its comments state', () => {
  const { stdout, stderr, status } = fencepost('test litmus');
  expect(stdout + stderr).toMatch(/^[\d,]+ tests, ([\d,]+) results in .*\. \1 as expected\.\n$/);
  expect(status).toBe(0);
});

test('a result without all of its states does not clear the hardware', () => {
  const folder = folderWith({
    'SB.litmus': storeBuffering(),
    'hw.log': HARDWARE_LOG.replace('1:r=1', '1:r=7'),
  });
  expect(folder.run('check SB.litmus -m tso --expect hw.log').status).toBe(1);
  expect(folder.run('check SB.litmus -m tso --verdict-only --expect hw.log -o r.jsonl')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('states were not compared'),
  });
  expect(folder.run('diff hw.log r.jsonl')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('0 alike, 0 different, 1 unknown'),
  });
});

test('a comment may have spaces around =', () => {
  const folder = folderWith({
    'a.litmus': storeBuffering('SB', '// Result: check sc = never, tso = allowed'),
  });
  expect(folder.run('test a.litmus').stderr).toContain('2 as expected');
});
