// Random portable programs, each as text and as steps for machine.js. A piece of a thread is
// `{lines, steps}`, where a step's `line` counts from the piece's first.
import fc from 'fast-check';

const one = (text, ...steps) => ({ lines: [text], steps: steps.map((step) => ({ ...step, line: 0 })) });

function sequence(...pieces) {
  const whole = { lines: [], steps: [] };
  for (const { lines, steps } of pieces) {
    whole.steps.push(...steps.map((step) => ({ ...step, line: step.line + whole.lines.length })));
    whole.lines.push(...lines);
  }
  return whole;
}

const pick = (...items) => fc.constantFrom(...items);
const of = (arbitraries, build) => fc.tuple(...arbitraries).map((parts) => build(...parts));
const jump = (by, when = () => true) => ({ op: 'jump', by, when });

const local = pick('r0', 'r1');
const small = pick(0, 1, 2);
const constant = pick(1, 2).map((n) => ({ text: `${n}`, get: () => n }));
const operand = fc.oneof(
  constant,
  pick(0, 1).map((n) => ({ text: `${n}`, get: () => n })),
  local.map((r) => ({ text: r, get: (locals) => locals[r] })),
);
const testOf = (name) =>
  of([pick('==', '!='), small], (operator, n) => ({
    text: `${operator} ${n}`,
    holds: (locals) => (locals[name] === n) === (operator === '=='),
  }));

const variable = (text, order) => ({ text, order, cell: () => text });
const element = local.map((r) => ({
  text: `a[${r} & 1]`,
  order: 'plain',
  cell: (locals) => `a[${locals[r] & 1}]`,
}));
const REGULAR = pick(variable('x', 'plain'), variable('y', 'plain'));
const SYNC = pick(variable('f', 'seq_cst'), variable('g', 'seq_cst'));

/** The statements that a program of this kind may have. */
function statements({ sync, orders, arrays, updates, loops, linked, asserts, weakFences, branches }) {
  const place = fc.oneof(REGULAR, ...(sync ? [SYNC] : []), ...(arrays ? [REGULAR, SYNC, element] : []));
  const atomicPlace = sync ? fc.oneof(SYNC, SYNC, SYNC, place) : place;
  const order = (...weaker) => (orders ? pick('seq_cst', 'relaxed', ...weaker) : pick('seq_cst'));
  const anyOrder = order('acquire', 'release', 'acq_rel');
  const read = fc.oneof(
    place,
    orders
      ? of([atomicPlace, order('acquire')], (at, o) => ({ ...at, order: o, text: `load(${at.text}, ${o})` }))
      : place,
  );
  const load = ({ cell, order }, target, more) => ({ op: 'load', cell, order, local: target, ...more });
  const update = fc.oneof(
    of([atomicPlace, anyOrder], (at, o) => [at, o, `fetch_add(${at.text}, 1, ${o})`, (old) => old + 1]),
    of([atomicPlace, anyOrder, operand], (at, o, v) => [
      at,
      o,
      `swap(${at.text}, ${v.text}, ${o})`,
      (_, l) => v.get(l),
    ]),
    of([atomicPlace, anyOrder, small, small], (at, o, from, to) => [
      at,
      o,
      `cmpxchg(${at.text}, ${from}, ${to}, ${o})`,
      (old) => (old === from ? to : undefined),
    ]),
  );
  const value = branches ? operand : constant;
  const write = of([place, value], ({ text, cell, order }, v) =>
    one(`${text} = ${v.text};`, { op: 'store', cell, order, value: v.get }),
  );
  const copy = of([local, read], (r, from) => one(`${r} = ${from.text};`, load(from, r)));
  const kinds = [write, write, copy, copy, pick(one('fence;', { op: 'fence', order: 'seq_cst' }))];
  if (orders) {
    kinds.push(
      of([atomicPlace, value, order('release')], ({ text, cell }, v, o) =>
        one(`store(${text}, ${v.text}, ${o});`, { op: 'store', cell, order: o, value: v.get }),
      ),
    );
  }
  if (weakFences) kinds.push(anyOrder.map((o) => one(`fence(${o});`, { op: 'fence', order: o })));
  if (updates) {
    kinds.push(
      of([local, update], (r, [{ cell }, o, text, next]) =>
        one(`${r} = ${text};`, { op: 'update', cell, order: o, local: r, value: next }),
      ),
    );
  }
  if (asserts) {
    kinds.push(
      local.chain((r) =>
        testOf(r).map(({ text, holds }) => one(`assert(${r} ${text});`, { op: 'assert', holds })),
      ),
    );
  }
  if (loops)
    kinds.push(
      spins(read, atomicPlace, anyOrder, load),
      of([read, testOf('t')], (from, test) => wait(from, test, load)),
    );
  if (linked) {
    kinds.push(
      of([SYNC, pick(true, false), local], ({ text, cell }, retries, r) => {
        const pair = (target) => [
          load({ cell, order: 'seq_cst' }, 't', { reserves: true }),
          { op: 'storeConditional', cell, order: 'seq_cst', local: target, value: ({ t }) => t + 1 },
        ];
        const attempt = `store_conditional(${text}, load_linked(${text}) + 1)`;
        return retries
          ? one(
              `while (!${attempt}) {}`,
              ...pair('t'),
              jump(-2, ({ t }) => !t),
            )
          : one(`${r} = ${attempt};`, ...pair(r));
      }),
    );
  }
  return { simple: fc.oneof(...kinds), read, load };
}

const wait = (from, { text, holds }, load) =>
  one(`while (${from.text} ${text}) {}`, load(from, 't'), jump(-1, holds));

function spins(read, place, order, load) {
  return fc.oneof(
    of([read, testOf('t'), read, testOf('t')], (a, first, b, second) =>
      one(
        `while (${a.text} ${first.text} && ${b.text} ${second.text}) {}`,
        load(a, 't'),
        jump(3, (locals) => !first.holds(locals)),
        load(b, 't'),
        jump(-3, second.holds),
      ),
    ),
    of([local, read, read, testOf('t')], (r, data, flag, { text, holds }) =>
      one(
        `do ${r} = ${data.text}; while (${flag.text} ${text});`,
        load(data, r),
        load(flag, 't'),
        jump(-2, holds),
      ),
    ),
    of([place, order, pick('swap', 'test_and_set')], ({ text, cell }, o, how) =>
      one(
        `while (${how}(${text}, ${how === 'swap' ? '1, ' : ''}${o})) {}`,
        {
          op: 'update',
          cell,
          order: o,
          local: 't',
          value: (old) => (how === 'swap' || old === 0 ? 1 : undefined),
        },
        jump(-1, ({ t }) => t !== 0),
      ),
    ),
    of([SYNC, order, local], ({ text, cell }, o, r) =>
      one(
        `do ${r} = ${text}; while (!cas(${text}, ${r}, ${r} + 1, ${o}));`,
        load({ cell, order: 'seq_cst' }, r),
        {
          op: 'update',
          cell,
          order: o,
          local: 't',
          value: (old, locals) => (old === locals[r] ? old + 1 : undefined),
        },
        jump(-2, (locals) => locals.t !== locals[r]),
      ),
    ),
  );
}

const LOCKS = [
  ['lock(m);', 'unlock(m);', { name: 'm' }],
  ['lock(m);', 'unlock(m);', { name: 'm' }],
  ['lock(n);', 'unlock(n);', { name: 'n' }],
  ['read_lock(l);', 'read_unlock(l);', { name: 'l', reader: true }],
  ['write_lock(l);', 'write_unlock(l);', { name: 'l' }],
];

const locked = ([take, give, lock], body) =>
  sequence(one(take, { op: 'lock', ...lock }), body, one(give, { op: 'unlock', ...lock }));

const guarded = (text, holds, body, ...before) =>
  sequence(
    one(
      `if (${text}) {`,
      ...before,
      jump(body.steps.length + 1, (locals) => !holds(locals)),
    ),
    body,
    one('}'),
  );

function compounds(features, { read, load }, body, depth) {
  const kinds = [];
  if (features.branches)
    kinds.push(
      of([read, testOf('t'), body], (from, test, then) =>
        guarded(`${from.text} ${test.text}`, test.holds, then, load(from, 't')),
      ),
    );
  if (features.loops) {
    const i = `i${depth}`;
    kinds.push(
      body.map((inner) =>
        sequence(
          one(`for (let ${i} = 0; ${i} < 2; ${i}++) {`, { op: 'assign', local: i, value: () => 0 }),
          inner,
          one(
            '}',
            { op: 'assign', local: i, value: (l) => l[i] + 1 },
            jump(-inner.steps.length - 1, (l) => l[i] < 2),
          ),
        ),
      ),
    );
  }
  if (features.locks) {
    const section = of([pick(...LOCKS), body], locked);
    kinds.push(
      section,
      section,
      body.map((inner) =>
        guarded(
          'try_lock(n)',
          ({ t }) => t,
          sequence(inner, one('unlock(n);', { op: 'unlock', name: 'n' })),
          { op: 'lock', name: 'n', local: 't' },
        ),
      ),
      pick(one('wait(b);', { op: 'arrive' }, { op: 'depart' })),
    );
  }
  if (features.locks && features.loops) {
    // To take n again and again is an effect, since try_lock can see it.
    const polled = pick(...LOCKS.filter(([, , { name }]) => name !== 'n'));
    kinds.push(
      of([polled, local, read, small], (lock, r, from, n) => {
        const poll = locked(lock, one(`${r} = ${from.text};`, load(from, r)));
        return sequence(
          one('do {'),
          poll,
          one(
            `} while (${r} == ${n});`,
            jump(-3, (locals) => locals[r] === n),
          ),
        );
      }),
    );
  }
  return kinds;
}

const HEADER = [
  'test random',
  'shared x, y, a[2];',
  'sync f, g;',
  'mutex m, n;',
  'rwlock l;',
  'barrier b(2);',
];

export function programOf(bodies) {
  const lines = [...HEADER];
  const threads = bodies.map((body) => {
    const first = lines.push('thread {', 'let r0 = 0, r1 = 0;') + 1;
    lines.push(...body.lines, '}');
    return body.steps.map((step) => ({ ...step, line: step.line + first }));
  });
  const text = `${lines.join('\n')}\n`;
  return {
    text,
    threads,
    cells: ['x', 'y', 'a[0]', 'a[1]', 'f', 'g'],
    parties: 2,
    [fc.toStringMethod]: () => text,
  };
}

/** By default, of plain accesses to two variables and full fences. `size` bounds the steps of all threads. */
export function programs(features = {}) {
  const { threads = 3, length = 3, size = 14 } = features;
  const basics = statements(features);
  const block = (statement, maxLength) =>
    fc.array(statement, { minLength: 1, maxLength }).map((pieces) => sequence(...pieces));
  const statementAt = (depth) => {
    const nested = depth > 0 ? compounds(features, basics, block(statementAt(depth - 1), 2), depth) : [];
    return nested.length > 0 ? fc.oneof(basics.simple, fc.oneof(...nested)) : basics.simple;
  };
  const bodies = fc.array(block(statementAt(2), length), { minLength: 2, maxLength: threads });
  return fc
    .noBias(bodies)
    .filter((all) => all.flatMap(({ steps }) => steps).length <= size)
    .map(programOf);
}
