import fc from 'fast-check';

const pick = (...items) => fc.constantFrom(...items);

/**
 * Programs in the classic shapes, as text alone. Each thread has one or two accesses, and its last
 * conflicts with the next thread's first. With `synchronized`, one variable is regular and a lock guards it.
 */
export function cycles({ synchronized = false } = {}) {
  const thread = fc.record({
    first: pick('R', 'W'),
    last: pick('R', 'W'),
    single: pick(false, false, false, true),
    fenced: pick(false, false, true),
  });
  return fc.noBias(fc.array(thread, { minLength: 2, maxLength: 4 })).map((threads) => {
    const count = threads.filter(({ single }) => !single).length || 1;
    let [next, value] = [0, 0];
    const access = (kind, local) => {
      const name = `v${next % count}`;
      const text = kind === 'R' ? `${local} = ${name};` : `${name} = ${++value};`;
      return synchronized && name === 'v0' ? `lock(m); ${text} unlock(m);` : text;
    };
    const bodies = threads.map(({ first, last, single, fenced }, id) => {
      const previous = threads.at(id - 1);
      const lines = [access(single || (previous.last === 'R' && !previous.single) ? 'W' : first, 'r0')];
      if (single) return lines;
      next++;
      return [...lines, ...(fenced ? ['fence;'] : []), access(last, 'r1')];
    });
    const lines = bodies.flatMap((body) => ['thread {', 'let r0 = 0, r1 = 0;', ...body, '}']);
    const text = [
      'test cycle',
      `shared v0; ${synchronized ? 'sync' : 'shared'} v1, v2, v3; mutex m;`,
      ...lines,
      '',
    ].join('\n');
    return { text, [fc.toStringMethod]: () => text };
  });
}
