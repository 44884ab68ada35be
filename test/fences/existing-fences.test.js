import { describe, expect, it } from 'vitest';
import { fences } from '../../src/index.js';
import { library, powerIriw, powerMp, repair } from './support.js';

describe('fences that are there', () => {
  it('are made stronger rather than joined by another', () => {
    const result = repair(powerIriw('lwsync'));
    expect(result.fences).toMatchObject(Array(2).fill({ kind: 'sync', replaces: 'lwsync' }));
    expect(result.repaired).not.toContain('lwsync');
  });

  it('are named if they can be dropped or weakened', () => {
    expect(
      repair(powerMp(['sync'], ['lwsync', 'sync'])).spare.map(({ thread, kind, weaker }) => [
        thread,
        kind,
        weaker,
      ]),
    ).toEqual([
      [0, 'sync', 'lwsync'],
      [1, 'lwsync', null],
      [1, 'sync', 'lwsync'],
    ]);
  });

  it('are not spare if they prevent a data race', () => {
    const text = `test t\nshared x, y;
thread { x = 1; fence(release); store(y, 1, relaxed); }
thread { let r = 0; if (load(y, acquire)) r = x; }\nexists (1:r == 2)`;
    expect(fences(text, { model: 'rc11' })).toMatchObject({ verdict: 'correct', spare: [], undefinedBy: [] });
    expect(fences(text, { model: 'tso' }).spare).toHaveLength(1);
  });

  it('are not spare if they prevent a deadlock', () => {
    const text = `test t\nshared x, y, go;
thread { x = 1; fence; if (y) go = 1; while (!go) {} }
thread { y = 1; fence; if (x) go = 1; }\nforall (x == 1)`;
    expect(fences(text, { model: 'tso' })).toMatchObject({ verdict: 'correct', spare: [] });
    expect(fences(text.replace('while (!go) {}', ''), { model: 'tso' }).spare).toHaveLength(2);
  });

  it('are not spare merely because the test asks nothing', () => {
    const text = library('shapes/SB+fences').replace(/^exists.*/m, '');
    expect(fences(text, { model: 'tso' })).toMatchObject({ verdict: 'correct', vacuous: true, spare: [] });
  });

  it('are weakened to release after a write, and to acquire after a read', () => {
    const { spare } = repair(library('shapes/MP+fences'), { model: 'power' });
    expect(spare.map(({ weaker }) => weaker)).toEqual(['fence(release)', 'fence(acquire)']);
  });
});
