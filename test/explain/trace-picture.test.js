import { describe, expect, it } from 'vitest';
import { verify } from '../../src/index.js';
import { traceDot } from '../../src/report/picture/draw-trace.js';
import { PLAIN } from '../../src/report/style.js';
import { VERIFY_PRESENTATION } from '../../src/report/verify-report.js';
import { library, shape } from './support.js';

describe('the picture of a counterexample', () => {
  it('numbers events as the trace does, and marks the reordering', () => {
    const { counterexample } = verify(library('locks/peterson'), { model: 'tso' });
    const dot = traceDot(counterexample, 'title');
    counterexample.trace.forEach((index, step) => expect(dot).toContain(`e${index} [label="${step + 1}: `));
    const [{ earlier, later }] = counterexample.reordered;
    expect(dot).toMatch(new RegExp(`e${earlier} -> e${later} \\[label="po: reordered".*style="dashed"`));
  });

  it('marks a write that is seen late', () => {
    const { counterexample } = verify(shape('IRIW').replace(/^exists/m, '~exists'), { model: 'pc' });
    expect(traceDot(counterexample, 'title')).toContain('label="fr: seen late"');
  });

  it('blames no release, although writes end up in an order that no one memory gives', () => {
    const text = `test t\nshared x, y; thread { store(x, 1, release); store(y, 2, release); }
      thread { store(y, 1, release); store(x, 2, release); } ~exists (x == 1 && y == 1)`;
    const { reordered, stale } = verify(text, { model: 'rc11' }).counterexample;
    expect([reordered.length, stale.length]).toEqual([0, 1]);
  });

  it('marks each thread that waits', () => {
    const { counterexample } = verify(library('locks/lock-order-inverted'));
    const notes = traceDot(counterexample, 'title').match(/(?<=waits for ever at line )\d+/g);
    expect(notes.map(Number)).toEqual(counterexample.waiting.map(({ line }) => line));
  });
});

it.each([
  ['tso', 'SB under tso: correct, and the outcome that the test asks about is reachable.'],
  ['sc', 'SB under sc: correct, and the outcome that the test asks about is not reachable.'],
])('the first line of verify under %s says whether the outcome occurs', (model, line) => {
  const result = verify(shape('SB'), { model });
  expect([result.verdict, VERIFY_PRESENTATION.text([result], PLAIN).split('\n')[0]]).toEqual([
    'correct',
    line,
  ]);
});
