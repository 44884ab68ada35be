import { expect, it } from 'vitest';
import { fencepost, folderWith, records } from '../cli/run.js';

const FILES = {
  'racy.litmus': 'test racy\nshared x;\nthread[3] { x = tid; }\n',
  'free.litmus': 'test free\nsync x;\nthread[2] { store(x, 1, release); }\n',
  'filtered.litmus': `C filtered
{}
P0(int* x, atomic_int* f) { int r = atomic_load(f); if (r) *x = 1; }
P1(int* x, atomic_int* f) { atomic_store(f, 1); *x = 2; }
filter (0:r=0)
exists (x=1)`,
  'endless.litmus': 'test endless\nsync x;\nthread { while (true) x++; }\n',
};

it.each([
  ['races free.litmus', 0, 'it does not follow that it behaves as under SC'],
  ['races filtered.litmus', 0, 'Executions that its filter rejects may still race'],
  ['races racy.litmus', 1, 'Likewise thread 1 (line 3) and thread 2 (line 3).'],
  ['races racy.litmus --sync x', 0, 'race-free'],
  ['races endless.litmus --unroll 2', 3, 'the loop at line 3'],
  ['verify free.litmus --relax WR,WW', 0, 'under relax:WR,WW: correct'],
  ['verify endless.litmus --unroll 2', 3, 'the loop at line 3'],
])('%s exits with %i', (line, status, text) => {
  expect(folderWith(FILES).run(line)).toMatchObject({ status, stdout: expect.stringContaining(text) });
});

it('races draws a race, and gives it as JSON', () => {
  const folder = folderWith(FILES);
  const [record] = records(folder.run('races racy.litmus --format json --svg race.svg').stdout);
  expect(record).toMatchObject({ test: 'racy', verdict: 'racy', races: Array(3).fill({ location: 'x' }) });
  expect(folder.read('race.svg')).toContain('>race<');
});

it('verify marks the step that was reordered', () => {
  const { status, stdout } = fencepost('verify litmus/locks/lock-relaxed-release.litmus --model pso');
  expect(status).toBe(1);
  expect(stdout).toMatch(/writes held = 0 +<- overtakes step \d/);
  expect(stdout).toMatch(/Reordered: thread \d's write of held .* before its write of counter/);
});
