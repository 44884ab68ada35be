import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { folderWith } from '../cli/run.js';
import { library } from './support.js';

describe('fencepost fences', () => {
  const files = {
    'SB.litmus': library('shapes/SB'),
    'sc.litmus': library('shapes/SB').replace('1:r0 == 0', '1:r0 == 1'),
  };

  it('writes the repaired test, and overwrites only with --force', () => {
    const folder = folderWith(files);
    const { status, stdout } = folder.run('fences SB.litmus --model tso --output out.litmus --format json');
    expect([status, JSON.parse(stdout).fences[1]]).toEqual([
      0,
      { thread: 1, line: 9, column: 17, kind: 'fence' },
    ]);
    expect(folder.run('fences out.litmus --model tso').stdout).toContain('no change is needed');
    expect(folder.run('fences SB.litmus --model tso --output SB.litmus').status).toBe(2);
    expect(folder.read('SB.litmus')).toBe(files['SB.litmus']);
    expect(folder.run('fences SB.litmus --model tso --output SB.litmus --force').status).toBe(0);
    expect(folder.read('SB.litmus')).toBe(folder.read('out.litmus'));
  });

  it('says when SC itself allows the outcome', () => {
    const folder = folderWith(files);
    const { status, stdout } = folder.run('fences sc.litmus --model tso --output out.litmus');
    expect([status, existsSync(folder.at('out.litmus'))]).toEqual([1, false]);
    expect(stdout).toContain('Sequential consistency itself allows');
  });

  it('warns that it wrote a repair which a cut search found', () => {
    const folder = folderWith({
      'loop.litmus':
        'test t\nshared x, y, n;\nthread { x = 1; y = 1; }\nthread { while (!y) n++; let r = x; }\nforall (1:r == 1)',
    });
    const { status, stdout, stderr } = folder.run('fences loop.litmus -m pso --unroll 2 -o out.litmus');
    expect([status, stdout.split('\n')[0]]).toEqual([3, 't under pso: unknown']);
    expect(stderr).toContain('not known to be right');
  });
});
