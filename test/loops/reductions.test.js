import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { REDUCTIONS, withoutReductions } from '../../src/engine/reductions/reductions.js';
import { loadModel } from '../../src/index.js';
import { runs } from '../portable/properties.js';
import { answersOf, factsIn, missed } from './facts.js';
import { anyProgram, MODELS, PROGRAMS, weakModels } from './random-programs.js';

/** The programs on which a reduction has most to do. The others meet every kind alike. */
const AIMED = {
  symmetry: PROGRAMS['identical threads'],
  barriers: PROGRAMS.barriers,
  'unobserved-writes': PROGRAMS['writes that nobody reads'],
};

const shippedModels = fc.oneof(fc.constant('sc'), weakModels, weakModels);
const randomModels = fc.oneof(...Object.values(MODELS));

/** Neither search finds what the other says is absent. One may be `unknown` where the other is not. */
function agree(reductions, text, model) {
  const options = { model, unroll: 2 };
  const on = answersOf(text, options);
  const off = withoutReductions(reductions, () => answersOf(text, options));
  expect(missed(on, factsIn(off)), 'missed with the reduction').toEqual([]);
  expect(missed(off, factsIn(on)), 'missed without it').toEqual([]);
}

describe('a reduction changes no state, race, violation or deadlock', { timeout: 0 }, () => {
  it.each(REDUCTIONS)('%s', (reduction) => {
    const programs =
      reduction in AIMED ? fc.oneof(AIMED[reduction], AIMED[reduction], anyProgram) : anyProgram;
    const underShipped = (text, model) => agree([reduction], text, model);
    fc.assert(fc.property(programs, shippedModels, underShipped), runs(12));
    const underRandom = (text, cat) => agree([reduction], text, loadModel(cat));
    fc.assert(fc.property(programs, randomModels, underRandom), runs(6));
  });

  it('nor do several together', () => {
    const property = (reductions, text, model) => agree(reductions, text, model);
    fc.assert(fc.property(fc.subarray([...REDUCTIONS]), anyProgram, shippedModels, property), runs(15));
  });
});
