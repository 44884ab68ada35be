// Random portable programs with loops, and random models to run them under. Each statement has a line
// of its own, since races are told apart by their lines.
import fc from 'fast-check';

const { constantFrom: oneOf } = fc;
const text = (parts, ...holes) => fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));
const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const lines = (arbitrary, minLength, maxLength) =>
  fc.array(arbitrary, { minLength, maxLength }).map((all) => all.join('\n'));
const maybe = (arbitrary) => lines(arbitrary, 0, 1);

const flag = oneOf('x', 'y');
const local = oneOf('r', 'r', 's');
const bit = oneOf(0, 1, 1);
const value = weighted([4, bit], [1, local]);
const updateOrder = oneOf('relaxed', 'relaxed', 'acquire', 'release', 'seq_cst');

const load = weighted([2, flag], [3, text`load(${flag}, ${oneOf('relaxed', 'relaxed', 'acquire')})`]);
const update = fc.oneof(
  text`${oneOf('swap', 'fetch_or', 'fetch_and')}(${flag}, ${value}, ${updateOrder})`,
  text`${oneOf('cas', 'cmpxchg')}(${flag}, ${value}, ${value}, ${updateOrder})`,
);
const store = weighted(
  [2, text`${flag} = ${value};`],
  [3, text`store(${flag}, ${value}, ${oneOf('relaxed', 'relaxed', 'release')});`],
);
const plain = fc.oneof(text`${local} = d;`, oneOf('d;', 'd = 1;', 'a[r & 1];'), text`a[${bit}] = ${value};`);
const test = text`${oneOf('', '!')}${weighted([8, load], [2, update], [1, oneOf('d', 'r', 's')])}`;
const assertion = text`assert(${weighted([3, test], [1, oneOf('r == s', 'r <= s')])});`;
const fence = oneOf('fence;', 'fence;', 'fence(acquire);', 'fence(release);');

const simple = weighted(
  [4, store],
  [4, plain],
  [3, text`${local} = ${load};`],
  [2, text`${oneOf('', 'r = ')}${update};`],
  [2, text`${local} = ${oneOf(0, 1, 'r', 's', '1 - r')};`],
  [1, fence],
  [1, assertion],
);
const guarded = weighted([5, simple], [1, text`if (${test}) {\n${simple}\n}`]);

/** Most of these leave nothing behind, so that the loop around them is a spin. */
const idle = weighted(
  [3, oneOf('d;', 'a[r & 1];')],
  [2, text`${oneOf('fetch_or', 'fetch_add')}(${flag}, 0, ${updateOrder});`],
  [1, text`${load};`],
  [1, assertion],
  [1, fence],
  [4, guarded],
  [1, text`if (${test}) ${oneOf('break', 'continue')};`],
);

const loopAround = (body) =>
  weighted([3, text`while (${test}) {\n${body}\n}`], [1, text`do {\n${body}\n} while (${test});`]);
const flatLoop = loopAround(lines(idle, 0, 2));
const nestedLoop = weighted(
  [1, loopAround(text`${maybe(idle)}\n${loopAround(maybe(idle))}`)],
  [
    1,
    text`while (!${oneOf('x', 'load(x, acquire)')}) {\nwhile (${oneOf('y', 'load(y, acquire)')}) {\n${plain}\n}\n}`,
  ],
);
/** Whether this is a spin depends on the model, which may let another write come between an update's halves. */
const writeBackLoop = text`while (!${oneOf('y', 'load(y, relaxed)')}) {
${oneOf('fetch_or(x, 0', 'fetch_add(x, 0', 'cas(x, 0, 0', 'swap(x, 0')}, ${updateOrder});\n}`;
const retryLoop = fc.oneof(
  text`do {\nr = ${load};\n} while (!cas(${flag}, r, 1 - r, ${updateOrder}));`,
  flag.map((at) => `do {\nr = load_linked(${at}, relaxed);\n} while (!store_conditional(${at}, 1 - r));`),
  flag.map((at) => `while (swap(${at}, 1, acquire)) {}\nd = 1;\nstore(${at}, 0, release);`),
);
/** It has effects, and ends within the oracles' two laps. */
const shortLoop = oneOf('while (n < 2) {\nn++;\n}', 'while (fetch_add(n, 1) < 2) {}');
const countingLoop = fc.oneof(
  text`while (n < ${oneOf(2, 3)}) {\nn++;\n}`,
  text`for (let i = 0; i < 2${oneOf('', ' && !x')}; i++) {\n${simple}\n}`,
);
const blocking = fc.oneof(
  text`lock(m);\n${guarded}\nunlock(m);`,
  text`lock(m);\nwhile (${test}) {\nunlock(m);\nlock(m);\n}\nunlock(m);`,
  text`do {\nlock(m);\nr = ${oneOf('d', 'x')};\nunlock(m);\n} while (!r);`,
  text`if (try_lock(m)) {\n${simple}\nunlock(m);\n}`,
  text`read_lock(l);\n${plain}\nread_unlock(l);`,
  text`write_lock(l);\n${plain}\nwrite_unlock(l);`,
  oneOf('wait(b);'),
);

const inBlock = weighted(
  [4, text`${oneOf('x', 'y', 'd')} = ${value};`],
  [2, text`${local} = ${oneOf('x', 'y', 'd')};`],
  [3, text`while (${oneOf('!x', '!y', 'x')}) {}`],
  [1, assertion],
  [1, text`r = ${update};`],
);
const retry = text`if (${oneOf('x', 'y', '!x', '!y', 'd', 'r', 'n')}) retry;`;
const question = text`x = 1;\n${oneOf('while (!y) {}', 'while (!y) {}', 'assert(y || !d);', 'r = y;')}`;
const block = text`atomic {\n${weighted([3, lines(inBlock, 0, 3)], [1, question])}
${weighted([4, retry], [1, oneOf('')])}\n${maybe(inBlock)}\n}`;

/** Reacts to what a block has written before its end. */
const answer = text`${oneOf('while (!x) {}', 'while (!x) {}', 'y = 1;\nif (!x)', 'if (x)')}\n${oneOf('y', 'y', 'd')} = 1;`;

const thread = (body, copies = '') => text`thread${oneOf(copies)} { let r, s;\n${body}\n}`;
const around = (middle) => text`${maybe(guarded)}\n${middle}\n${maybe(guarded)}`;
/** Raises and lowers flags, so that the loops of other threads can go round and then end. */
const signal = weighted([5, store], [3, oneOf('d = 1;', 'a[0] = 1;')], [2, guarded]);
const signals = weighted(
  [3, lines(signal, 2, 4)],
  [1, text`${oneOf('x', 'y')} = 1;\n${maybe(signal)}\n${oneOf('x = 1;\ny = 1;', 'y = 0;\nx = 1;')}`],
  [1, text`y = 1;\n${oneOf('d = 1;', 'a[0] = 1;')}\ny = 0;\nx = 1;`],
);

const DECLARATIONS = 'shared d, n, a[2]; sync x, y, z; mutex m; rwlock l; barrier b(2);';
const condition = text`forall (${oneOf('x', 'y', 'd', '0:r', '1:r')} ${oneOf('==', '!=')} ${bit})`;
const program = (threads, shown = oneOf('x, y, d, n, 0:r, 0:s, 1:r', 'x, y, 0:r', 'z')) =>
  fc.noBias(text`test random ${oneOf(DECLARATIONS)}\n${threads}\nlocations (${shown}) ${maybe(condition)}`);

const anyLoop = weighted([4, flatLoop], [2, nestedLoop], [2, retryLoop], [1, countingLoop], [2, blocking]);

/** A read, and a later access that may depend on it through the locals, or `d`, with a loop that shuffles them between. */
const carrier = (() => {
  const shuffle = weighted(
    [1, oneOf('r = 1;')],
    [1, oneOf('r = s;', 's = r;', 'r = r & 1;', 'r = 0;', 'fence;')],
  );
  const wait = text`${oneOf('!', '!', '!', '')}load(z, relaxed)`;
  const between = weighted(
    [4, text`while (${wait}) {\n${lines(shuffle, 1, 2)}\n}`],
    [1, text`do {\n${shuffle}\n} while (${wait});`],
    [1, text`while (${wait}) {\nif (load(y, relaxed) == r) break;\n}`],
  );
  const use = weighted(
    [3, oneOf('n = a[r & 1];')],
    [1, oneOf('a[r & 1] = 2;', 'a[1] = r + 1;', 'n = a[1];')],
  );
  const inMemory = oneOf(
    'd = 1;',
    'swap(d, 1, relaxed);',
    'fetch_add(d, 0, relaxed);',
    'd = s;\ns = 1;',
    'd = 0;\nd = 1;',
    'd = s;',
  );
  return weighted(
    [2, text`r = load(y, relaxed);\ns = r;\n${between}\n${use}`],
    [1, text`s = load(y, relaxed);\nd = s;\nwhile (${wait}) {\n${inMemory}\n}\nr = d;\n${use}`],
  );
})();
const publisher = text`${oneOf('a[1] = 1;', 'a[1] = 1;', 'r = a[1];')}\n${oneOf('fence;', 'fence;', 'fence(release);', '')}
store(y, 1, relaxed);\nstore(z, 1, relaxed);`;

/** Reads one flag, acts on what it saw, and writes the other: half of a load-buffering cycle. */
const relay = (from, to) => {
  const write = weighted(
    [4, oneOf(`store(${to}, 1, relaxed);`)],
    [1, oneOf(`store(${to}, r, relaxed);`, `${to} = 1;`)],
  );
  const reaction = fc.oneof(
    text`assert(!r);\n${write}`,
    text`assert(r == ${oneOf(0, 0, 0, 1)});\n${write}`,
    text`if (r) {\n${write}\n}`,
    text`if (r == 1) ${write}`,
    text`${maybe(guarded)}\n${write}`,
    text`while (${test}) {\nassert(!r);\n}\n${write}`,
  );
  return text`r = load(${oneOf(from)}, relaxed);\n${reaction}`;
};

const phase = weighted([3, maybe(guarded)], [1, oneOf('a[tid & 1] = 1;', 'r = a[1 - (tid & 1)];')]);
const phases = weighted(
  [4, text`${phase}\nwait(b);\n${phase}`],
  [1, text`${phase}\nwait(b);\n${phase}\nwait(b);\n${phase}`],
  [1, text`if (${test}) wait(b);\n${phase}`],
);
const blindWrite = weighted([4, store], [2, text`d = ${oneOf(1, 2)};`], [1, fence], [1, assertion]);

/** Each kind of program aims at one side of loops, so that a short run meets them all. */
export const PROGRAMS = {
  'one loop': program(
    text`${thread(around(weighted([4, flatLoop], [1, writeBackLoop], [1, countingLoop])))}\n${thread(signals)}`,
  ),
  'spins that write back': program(
    text`${thread(writeBackLoop)}\n${thread(text`${maybe(signal)}\nx = ${oneOf(1, 1, 0)};\ny = 1;`)}`,
  ),
  'accesses after a loop': program(
    text`${thread(text`${fc.oneof(shortLoop, shortLoop, countingLoop, flatLoop)}\n${fc.oneof(fence, simple)}`)}\n${thread(lines(store, 1, 2))}`,
  ),
  'nested loops': program(text`${thread(nestedLoop)}\n${thread(signals)}`),
  'loops in two threads': program(
    text`${thread(around(anyLoop))}\n${thread(around(anyLoop))}\n${maybe(thread(store))}`,
  ),
  'identical threads': program(
    text`${thread(around(weighted([4, anyLoop], [1, guarded], [1, oneOf('r = tid;', 'a[tid] = 1;')])), '[2]')}
${maybe(thread(lines(store, 1, 2)))}`,
    oneOf('x, y, d', 'x, 0:r', 'z'),
  ),
  barriers: program(
    fc.oneof(
      text`${thread(phases, '[2]')}\n${maybe(thread(fc.oneof(store, phases)))}`,
      text`${thread(phases)}\n${thread(phases)}\n${maybe(thread(fc.oneof(store, phases)))}`,
    ),
  ),
  'writes that nobody reads': program(
    text`${thread(lines(blindWrite, 1, 3))}\n${thread(lines(blindWrite, 1, 3))}\n${maybe(thread(lines(guarded, 1, 2)))}`,
  ),
  'loop-carried dependencies': program(
    text`${thread(carrier)}\n${thread(publisher)}`,
    oneOf('0:s, n, a[1], 1:r'),
  ),
  'assertions on a cycle': program(text`${thread(relay('x', 'y'))}\n${thread(relay('y', 'x'))}`),
  'atomic blocks': program(
    text`${thread(block)}\n${thread(weighted([3, lines(inBlock, 1, 3)], [2, answer], [1, block], [1, signals]))}`,
  ),
};

const forEver = (body) => text`while (true) {\n${body}\n}`;
const round = lines(weighted([3, guarded], [2, flatLoop], [2, retryLoop], [2, blocking]), 1, 2);

/** Programs with few states and no end. */
export const endlessPrograms = program(
  fc.oneof(
    text`${thread(forEver(round))}\n${thread(fc.oneof(forEver(round), forEver(signals), signals))}`,
    text`${thread(forEver(round), '[2]')}`,
  ),
);

export const anyProgram = fc.oneof(...Object.values(PROGRAMS));

const ordering = oneOf(
  'acyclic po | rf | co | fr',
  'acyclic po | rf | co | fr',
  'acyclic po-loc | rf | co | fr\nacyclic po | rf',
  'acyclic po-loc | rf | co | fr\nacyclic (po \\ (W * R)) | rfe | co | fr',
  'acyclic po-loc | rf | co | fr\nacyclic addr | data | ctrl; [W] | data; rfi | po; [F]; po | rfe | co | fr',
  'acyclic po | rf\nacyclic po-loc | rf | co',
);
const atomicity = oneOf('empty rmw & (fre; coe)', '');
const events = oneOf('R', 'R', '(W \\ IW)', 'F', 'SC', 'X', 'RLX', 'NA & R');
const edges = oneOf('rf', 'rfe', 'fre', 'coe', 'po', 'po-loc', 'ctrl', 'rmw', 'rf^-1', '(po; rfe)');
/** Checks that want some event or edge to be there, so that a shorter execution may fail where a longer one passes. */
const demand = fc.oneof(
  text`~empty ${fc.oneof(events, edges, text`[${events}]; ${edges}; [${events}]`)}`,
  text`empty ${events} \\ ${oneOf('domain', 'range')}(${edges})`,
  text`empty ${events} & ~${oneOf('domain', 'range')}(${edges})`,
  text`empty ${edges} \\ (${edges}; ${edges})`,
  text`~irreflexive ${edges}; ${edges}; ${edges}^-1`,
);
const ban = text`empty [${events}]; ${edges}; ${edges}; [${events}]`;

export const weakModels = oneOf('tso', 'pc', 'pso', 'wo', 'rc', 'arm', 'power', 'aarch64', 'riscv', 'rc11');

/** Cat texts. With a `C` title, an update is one event. */
export const MODELS = {
  'that may lack atomicity': text`${oneOf('', '', 'C')} "random"\n${ordering}\n${atomicity}\n${maybe(ban)}`,
  'that demand one kind of event': text`"random"\n${ordering}\n${atomicity}\n~empty ${oneOf('F', 'F', 'X', 'RLX')}`,
  'that demand events': text`"random"\n${ordering}\n${atomicity}\n${demand}`,
};
