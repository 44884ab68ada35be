import { expect, test } from 'vitest';
import { checkPart } from '../../src/analysis/check/split-check.ts';
import { SplitSearch } from '../../src/suite/split-search.ts';
import { counter } from './samples.js';

const found = (result, seconds) => ({ results: [result], seconds });

const WHOLE = { position: 0, test: { file: 'a.litmus' }, query: 0 };

test('the probe of a split search is dealt no execution, and is not one of its parts', () => {
  const split = new SplitSearch(WHOLE, 2);
  const { part } = split.probe.share;
  expect(checkPart(counter(4), {}, part)).toMatchObject({ positive: 0, negative: 0 });
  expect(split.add(part.index, found('nothing', 0.01))).toBeUndefined();
  const following = split.tasks.map((_, index) => split.add(index, found(index, 1)));
  expect(following.filter(Boolean).map(({ share }) => share.parts)).toEqual([[...split.tasks.keys()]]);
});

test.each([
  [1.2, { ...WHOLE, patience: 16 }],
  [5, undefined],
])('the whole search races its parts only if they are mostly repeated work', (seconds, rival) => {
  const split = new SplitSearch(WHOLE, 2);
  expect(split.add(split.probe.share.part.index, found('nothing', 1))).toBeUndefined();
  expect(split.add(0, found('some', seconds))).toEqual(rival);
});
