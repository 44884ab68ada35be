import { expect } from 'vitest';

/** Runs a trace on one memory. Whatever is not SC in it must be what it says is reordered or stale. */
export function expectReplayable({ witness: { events }, trace, reordered, stale }) {
  const own = events.flatMap(({ thread }, index) => (thread === null ? [] : index));
  expect([...trace].sort((a, b) => a - b)).toEqual(own);
  const memory = new Map(events.filter(({ thread }) => thread === null).map((e) => [e.location, e.written]));
  trace.forEach((index, step) => {
    const { thread, location, read, written, kind } = events[index];
    const overtaken = trace
      .slice(step + 1)
      .filter((other) => other < index && events[other].thread === thread);
    if (reordered.length === 0 && stale.length === 0) expect(overtaken).toEqual([]);
    const buffered = overtaken.some(
      (other) => events[other].location === location && events[other].written === read,
    );
    if (read !== undefined && !buffered && !stale.some((pair) => pair.read === index)) {
      expect(memory.get(location), `${kind} at step ${step + 1}`).toBe(read);
    }
    if (written !== undefined) memory.set(location, written);
  });
  for (const { earlier, later } of reordered) {
    expect(events[earlier].thread).toBe(events[later].thread);
    expect(earlier).toBeLessThan(later);
    expect(trace.indexOf(earlier)).toBeGreaterThan(trace.indexOf(later));
  }
}
