import fc from 'fast-check';

const CELLS = ['x', 'y', 'z'];

/** `TM_RUNS=20` makes every property try twenty times as many programs, and `TM_SEED` other ones. */
export const runs = (count) => ({
  numRuns: count * Number(process.env.TM_RUNS ?? 1),
  seed: Number(process.env.TM_SEED ?? 1),
});

/** Each thread has the locals `r` and `s`. A statement is its text, and what it does to memory and locals. */
function statements({ retries, irrevocable, asserts }, inBlock) {
  const cell = fc.constantFrom('x', 'x', 'y', 'y', 'z');
  const local = fc.constantFrom('r', 's');
  const value = fc.integer({ min: 1, max: 2 });
  const of = (parts, make) => fc.tuple(...parts).map((picked) => make(...picked));
  const write = of([cell, value], (c, v) => ({ text: `${c} = ${v};`, run: (m) => void (m[c] = v) }));
  const read = of([cell, local], (c, r) => ({ text: `${r} = ${c};`, run: (m, l) => void (l[r] = m[c]) }));
  const guard = (inner) =>
    of([cell, fc.nat(1), inner], (c, v, { text, run }) => ({
      text: `if (${c} == ${v}) ${text}`,
      run: (m, l) => (m[c] === v ? run(m, l) : undefined),
    }));
  const choices = [
    write,
    write,
    read,
    read,
    guard(write),
    of([cell], (c) => ({ text: `${c}++;`, run: (m) => void m[c]++ })),
    of([cell, local], (c, r) => ({ text: `${c} = ${r} + 1;`, run: (m, l) => void (m[c] = l[r] + 1) })),
    of([cell, local], (c, r) => ({
      text: `${r} = fetch_add(${c}, 1);`,
      run: (m, l) => void (l[r] = m[c]++),
    })),
    of([cell, value], (c, v) => ({ text: `cas(${c}, 0, ${v});`, run: (m) => void (m[c] ||= v) })),
  ];
  if (inBlock) choices.push(write.map(({ text, run }) => ({ text: `atomic { ${text} }`, run })));
  if (inBlock && retries) choices.push(guard(fc.constant({ text: 'retry;', run: () => 'retry' })));
  if (inBlock && irrevocable && !retries) {
    choices.push(write.map(({ text, run }) => ({ text: `irrevocable { ${text} }`, run })));
  }
  if (asserts) choices.push(of([cell, cell], (a, b) => ({ text: `assert(${a} <= ${b} + 1);` })));
  return fc.oneof(...choices);
}

function items(features) {
  const body = fc.array(statements(features, true), { minLength: 1, maxLength: 3 });
  const joined = (parts) => parts.map(({ text }) => text).join(' ');
  const block = body.map((parts) => ({ text: `atomic { ${joined(parts)} }`, parts }));
  const plain = statements(features, false);
  const cell = fc.constantFrom(...CELLS);
  const choices = [block, block, block];
  if (features.plain) choices.push(plain, plain);
  if (features.spins) {
    choices.push(
      fc.oneof(
        cell.map((c) => ({ text: `while (${c} == 0) {}` })),
        cell.map((c) => ({ text: `atomic { while (${c} == 0) {} }` })),
        cell.map((c) => ({ text: `do { atomic { r = ${c}; } } while (r == 0);` })),
        cell.map((c) => ({ text: `atomic { ${c} = 1; while (s == 0) {} }` })),
        cell.map((c) => ({ text: `do { r = load_linked(${c}); } while (!store_conditional(${c}, r + 1));` })),
        plain.map(({ text }) => ({ text: `lock(m); ${text} unlock(m);` })),
      ),
    );
  }
  if (features.hardware) {
    const marked = cell.map((c) => ({ text: `tx_store(${c}, tx_load(${c}) + 1);` }));
    const leave = cell.map((c) => ({ text: `if (tx_load(${c})) xabort();` }));
    const inside = fc.array(fc.oneof(statements({}, true), marked, leave), { minLength: 1, maxLength: 3 });
    const attempt = fc.tuple(inside, plain).map(([parts, fallback]) => ({
      text: `if (xbegin()) { ${joined(parts)} xend(); } else { ${fallback.text} }`,
    }));
    choices.push(attempt, attempt);
  }
  return fc.oneof(...choices);
}

/** Two threads of up to two items, or three of one. With no features, every access is in a block. */
export function programs(features = {}) {
  const threads = (count, most) =>
    fc.array(fc.array(items(features), { minLength: 1, maxLength: most }), {
      minLength: count,
      maxLength: count,
    });
  return fc.noBias(fc.oneof({ arbitrary: threads(2, 2), weight: 4 }, threads(3, 1))).map((code) => {
    const lines = code.map(
      (thread) => `thread { let r, s;\n  ${thread.map(({ text }) => text).join('\n  ')} }`,
    );
    const text = `test random\nshared ${CELLS.join(', ')};\nmutex m;\n${lines.join('\n')}\n`;
    return { code, text, [fc.toStringMethod]: () => text };
  });
}

export const keyOf = (state) =>
  Object.entries(state)
    .map((binding) => binding.join('='))
    .sort()
    .join(' ');

export const keysOf = (states) => states.map(keyOf).sort();

/** The final states of running whole blocks one after another, in every order, and whether some order gets stuck. */
export function serialOutcomes({ code }) {
  const finals = new Set();
  let stuck = false;
  const go = (memory, locals, places) => {
    const unfinished = code.flatMap((thread, t) => (places[t] < thread.length ? t : []));
    const moved = unfinished.filter((t) => {
      const [m, l] = [{ ...memory }, { ...locals[t] }];
      if (code[t][places[t]].parts.some(({ run }) => run(m, l) === 'retry')) return false;
      go(m, locals.with(t, l), places.with(t, places[t] + 1));
      return true;
    });
    if (unfinished.length > 0) stuck ||= moved.length === 0;
    else {
      const named = locals.flatMap((l, t) =>
        Object.entries(l).map(([name, value]) => [`${t}:${name}`, value]),
      );
      finals.add(keyOf({ ...memory, ...Object.fromEntries(named) }));
    }
  };
  go(
    Object.fromEntries(CELLS.map((cell) => [cell, 0])),
    code.map(() => ({ r: 0, s: 0 })),
    code.map(() => 0),
  );
  return { states: [...finals].sort(), stuck };
}
