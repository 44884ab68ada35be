import fc from 'fast-check';
import { expect, it } from 'vitest';
import { StateStore } from '../../src/states/state-store.js';
import { runs } from '../portable/properties.js';

const LENGTH = 200;

it('numbers each state once, and gives it back as it was', () => {
  const changes = fc.array(fc.tuple(fc.nat(LENGTH - 1), fc.oneof(fc.nat(20), fc.integer())), {
    maxLength: 4,
  });
  const property = fc.property(
    changes,
    fc.array(changes, { minLength: 700, maxLength: 700 }),
    (first, rest) => {
      const changed = (state, list) => list.reduce((copy, [slot, value]) => copy.with(slot, value), state);
      const base = changed(new Int32Array(LENGTH), first);
      const store = new StateStore(base);
      const ids = new Map();
      for (const state of [...rest, ...rest].map((list) => changed(base, list))) {
        expect(store.find(state)).toBe(ids.get(state.join()) ?? -1);
        if (!ids.has(state.join())) ids.set(state.join(), ids.size);
        expect(store.add(state)).toBe(ids.get(state.join()));
      }
      const loaded = new Int32Array(LENGTH);
      for (const [text, id] of ids) {
        store.load(id, loaded);
        expect(loaded.join()).toBe(text);
      }
    },
  );
  fc.assert(property, runs(2));
});
