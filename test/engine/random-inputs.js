import fc from 'fast-check';

/** Every value that a random program can store. */
export const VALUES = [0, 1, 2];

const { constantFrom: oneOf, tuple } = fc;
const text = (parts, ...holes) => tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));
const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const lines = (arbitrary, minLength, maxLength) =>
  fc.array(arbitrary, { minLength, maxLength }).map((all) => all.join('\n'));

const local = oneOf('r', 'r', 's');
const cell = weighted(
  [8, oneOf('a[0]', 'a[1]')],
  [1, oneOf('x')],
  [1, text`a[${local} & 1]`],
  [1, oneOf('a[r ^ r]', 'a[1 + (r - r)]')],
);
const number = oneOf(0, 1, 1, 2);
const operand = weighted([5, oneOf(1, 2)], [2, local], [1, oneOf('1 + (r ^ r)', '2 - r', 'r == 0')]);
const anyOrder = oneOf('relaxed', 'relaxed', 'acquire', 'release', 'acq_rel', 'seq_cst');

const access = weighted(
  [6, text`${local} = ${cell};`],
  [6, text`${cell} = ${operand};`],
  [2, text`${local} = load(${cell}, ${oneOf('relaxed', 'acquire', 'seq_cst')});`],
  [2, text`store(${cell}, ${operand}, ${oneOf('relaxed', 'release', 'seq_cst')});`],
  [1, oneOf('fence;', 'fence(acquire);', 'fence(release);')],
  [1, text`${local} = ${oneOf('swap', 'fetch_max')}(${cell}, ${operand}, ${anyOrder});`],
  [1, text`${local} = ${oneOf('cas', 'cmpxchg')}(${cell}, ${number}, ${operand}, ${anyOrder});`],
  [1, text`r = load_linked(a[0], relaxed); s = store_conditional(a[0], ${operand}, relaxed);`],
);

const straight = weighted(
  [8, access],
  [2, text`if (${local} == ${number}) { ${access} }`],
  [1, text`if (${local}) { ${access} } else { ${access} }`],
);

const spin = fc.oneof(
  text`while (load(${cell}, ${oneOf('relaxed', 'acquire')}) == ${number}) {}`,
  text`do { r = ${cell}; } while (r != ${number});`,
  text`while (!cas(${cell}, ${number}, ${operand}, ${anyOrder})) {}`,
  text`while (swap(${cell}, 1, ${anyOrder}) == 1) {}`,
  text`lock(m); ${access} unlock(m);`,
);

function programOf(statement) {
  const thread = text`thread { let r = 0; let s = 0;\n${lines(statement, 1, 3)}\n}`;
  const atom = text`${oneOf('0:r', '0:s', '1:r', '1:s', 'a[0]')} == ${number}`;
  const shown = oneOf('0:r, 1:r', '0:r, 0:s, 1:r, 1:s, a[0], a[1]');
  return text`test random\nshared x, a[2];\nmutex m;\n${lines(thread, 2, 3)}\nlocations (${shown})\nexists (${atom} ${oneOf('&&', '&&', '||')} ${atom})`;
}

export const loopFreePrograms = programOf(straight);
export const spinningPrograms = programOf(weighted([3, straight], [1, spin]));
export const contendedPrograms = programOf(
  weighted([2, straight], [2, spin], [1, text`while (${cell} != ${local}) {}`]),
);

const { edges, events } = fc.letrec((tie) => {
  const [r, s] = [tie('edges'), tie('events')];
  const base = oneOf(
    ...'po po rf rf co fr rfe rfi fre coe po-loc loc int ext rmw addr data ctrl id'.split(' '),
  );
  const operations = [
    text`(${r} | ${r})`,
    text`(${r} | ${r} | ${r})`,
    text`(${r} ${oneOf(';', ';', '&', '\\', '\\')} ${r})`,
    text`(${r}${oneOf('+', '*', '?', '^-1')})`,
    fc.oneof(text`(${r} & ~${r})`, text`([${s}]; ${r})`, text`(${r}; [${s}])`, text`(${r} \\ ${s} * ${s})`),
    text`(let rec t = ${r} | (t; ${r}) ${oneOf('', '| (t; t)', '\\ co', '& ~rf')} in t)`,
  ];
  const sets = oneOf(...'R W M F IW FW X SC ACQ REL'.split(' '));
  return {
    edges: fc.oneof({ maxDepth: 3, depthIdentifier: 'term' }, { weight: 5, arbitrary: base }, ...operations),
    events: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'term' },
      sets,
      sets,
      text`${oneOf('domain', 'range')}(${r})`,
      text`(~${s})`,
    ),
  };
});

const axiom = weighted(
  [3, oneOf('acyclic po-loc | rf | co | fr', 'acyclic po-loc | rf | co | fr\nempty rmw & (fre; coe)')],
  [
    2,
    text`acyclic ${oneOf('po | rf', 'rfe | addr | data | ctrl | data; rfi | addr; po', 'rf | data | ctrl', 'po-loc | rf | co')}`,
  ],
  [3, text`acyclic ${edges} | ${edges} | ${edges}`],
  [2, text`irreflexive ${edges}; ${edges}`],
  [
    1,
    fc.oneof(
      text`empty ${edges} & ${edges} & ${edges}`,
      text`empty ${events} \\ ${events}`,
      text`~acyclic ${edges} | ${edges}`,
    ),
  ],
  [1, text`${oneOf('flag ~empty', 'undefined_unless acyclic')} ${edges} & ${edges} as remark`],
);

/** With a `C` title, an update is one event. */
export const randomModels = text`${oneOf('', '', 'C')} "random"\ninclude "${oneOf('cos.cat', 'cos.cat', 'cos-opt.cat')}"\n${lines(axiom, 0, 3)}`;
