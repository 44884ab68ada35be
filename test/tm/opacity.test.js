import fc from 'fast-check';
import { expect, it } from 'vitest';
import { emptyHistory, extend } from '../../src/tm/opacity/history.js';
import { runs } from './random-programs.js';

const THREADS = 3;
const INITIAL = [0, 0];

/** The definition, by trying every order: each attempt reads what the commits before it leave, and real time is kept. */
function isOpaque(left, memory = INITIAL) {
  return (
    left.length === 0 ||
    left.some((attempt) => {
      if (left.some(({ ended }) => ended < attempt.began)) return false;
      const view = [...memory];
      for (const { kind, cell, value } of attempt.accesses) {
        if (kind === 'write') view[cell] = value;
        else if (view[cell] !== value) return false;
      }
      const others = left.filter((other) => other !== attempt);
      return isOpaque(others, attempt.decided ? view : memory);
    })
  );
}

/** Makes a well-formed history of random choices, and gives the attempts so far after each happening. */
function* play(choices) {
  const [attempts, running] = [[], []];
  for (const [time, { thread, pick, cell, value }] of choices.entries()) {
    const attempt = running[thread];
    let kind = ['read', 'read', 'read', 'write', 'write', 'decide', 'decide', 'end'][pick];
    if (!attempt) kind = pick === 0 ? 'plainWrite' : 'begin';
    else if (attempt.decided) kind = 'end';
    if (kind === 'begin') attempts.push((running[thread] = { began: time, ended: Infinity, accesses: [] }));
    else if (kind === 'plainWrite') {
      attempts.push({ began: time, ended: time, decided: true, accesses: [{ kind: 'write', cell, value }] });
    } else if (kind === 'decide') attempt.decided = true;
    else if (kind === 'end') [attempt.ended, running[thread]] = [time, undefined];
    else attempt.accesses.push({ kind, cell, value });
    yield [{ kind, thread, cell, value }, attempts];
  }
}

it.each([true, false])(
  'a history runs out of orders just when the definition does (finite: %s)',
  (finite) => {
    const choice = fc.record({
      thread: fc.nat(THREADS - 1),
      pick: fc.nat(7),
      cell: fc.nat(1),
      value: fc.nat(1),
    });
    const counts = { explained: 0, refused: 0 };
    const property = fc.property(fc.noBias(fc.array(choice, { minLength: 24, maxLength: 24 })), (choices) => {
      // A read that nothing explains is checked, and then turned into one that something does, to get further.
      for (let turned = -1, again = true; again;) {
        let [history, time] = [emptyHistory(THREADS), 0];
        again = false;
        for (const [happening, attempts] of play(choices)) {
          history = extend(history, happening, INITIAL, finite);
          const opaque = history.orders.length > 0;
          if (time >= turned && opaque !== isOpaque(attempts)) return false;
          counts[opaque ? 'explained' : 'refused']++;
          if (!opaque) {
            again = happening.kind === 'read' && time > turned;
            choices = choices.with((turned = time), { ...choices[time], value: 1 - happening.value });
            break;
          }
          time++;
        }
      }
      return true;
    });
    fc.assert(property, runs(200));
    expect(Math.min(counts.explained, counts.refused)).toBeGreaterThan(100);
  },
);
