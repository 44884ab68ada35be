import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { fences, loadModel } from '../../src/index.js';
import { library, repair, summary } from './support.js';

describe('what is right', () => {
  it('includes assertions', () => {
    const text = 'test t\nshared x, y;\nthread { x = 1; y = 1; }\nthread { if (y) assert(x); }';
    expect(fences(text, { model: 'pso' })).toMatchObject({
      problem: 'a failed assertion in thread 1',
      fences: [{ thread: 0 }],
    });
  });

  it('is every state of SC with sc, whatever the condition', () => {
    const text = library('shapes/SB').replace('1:r0 == 0', '1:r0 == 1');
    expect(fences(text, { model: 'tso' })).toMatchObject({
      verdict: 'impossible',
      scAllows: true,
      fences: [],
    });
    expect(summary(repair(text, { model: 'tso', sc: true }))).toEqual(['0:fence', '1:fence']);
  });

  it('cannot be had from a model that ignores fences', () => {
    const model = loadModel('"none"\nacyclic po-loc | rf | co | fr');
    expect(fences(library('shapes/SB'), { model })).toMatchObject({ verdict: 'impossible', scAllows: false });
  });

  it('is unknown where a loop was cut, or time ran out', () => {
    const text =
      'test t\nshared x, y, n;\nthread { x = 1; y = 1; }\nthread { while (!y) n++; let r = x; }\nforall (1:r == 1)';
    const result = fences(text, { model: 'pso', unroll: 2 });
    expect([result.verdict, summary(result), result.incomplete.length]).toEqual([
      'unknown',
      ['0:release'],
      1,
    ]);
    expect(fences(library('shapes/SB'), { model: 'tso', timeout: 0 })).toMatchObject({
      verdict: 'unknown',
      fences: [],
    });
  });

  it('is never claimed for a repair that a cut search found, wherever time runs out', () => {
    const text = library('shapes/SB+fence+po');
    const whole = fences(text, { model: 'pso' });
    // A clock that ticks when it is read stops the search at the same points in every run.
    let ticks = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => 1000 * ticks++);
    onTestFinished(() => clock.mockRestore());
    fences(text, { model: 'pso', timeout: 1e9 });
    const limits = Array.from({ length: 11 }, (_, i) => Math.ceil((ticks * i) / 10));
    const results = limits.map((timeout) => fences(text, { model: 'pso', timeout }));
    for (const result of results) {
      if (result.verdict === 'unknown') expect(result.incomplete).toContain('the search ran out of time');
      else expect(result).toEqual(whole);
    }
    expect([results[0].verdict, results.at(-1).verdict]).toEqual(['unknown', 'repaired']);
  });

  it('comes with a warning where a data race remains', () => {
    const text = 'C t\n{}\nP0(int *x) { *x = 1; }\nP1(int *x) { int r = *x; }\nexists (1:r=2)';
    expect(fences(text)).toMatchObject({ verdict: 'correct', undefinedBy: ['data-race'] });
  });
});
