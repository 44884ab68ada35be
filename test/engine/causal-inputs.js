// Random programs and models for the causal search. Most threads come in identical copies.
import fc from 'fast-check';

const { constantFrom: oneOf } = fc;
const text = (parts, ...holes) => fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));
const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const lines = (arbitrary, minLength, maxLength) =>
  fc.array(arbitrary, { minLength, maxLength }).map((all) => all.join('\n'));

const cell = oneOf('x', 'x', 'y');
const value = oneOf(0, 1, 1, 2, 'r + 1');
const readOrder = oneOf('relaxed', 'acquire', 'acquire', 'seq_cst');
const writeOrder = oneOf('relaxed', 'release', 'release', 'seq_cst');
const anyOrder = oneOf('relaxed', 'acquire', 'release', 'acq_rel', 'seq_cst');
const load = text`load(${cell}, ${readOrder})`;

const access = weighted(
  [6, text`r = ${load};`],
  [6, text`store(${cell}, ${value}, ${writeOrder});`],
  [2, text`r = ${oneOf('swap', 'fetch_add')}(${cell}, ${value}, ${anyOrder});`],
  [2, text`r = cas(${cell}, ${oneOf(0, 1)}, ${value}, ${anyOrder});`],
  [2, oneOf('fence;', 'fence(acquire);', 'fence(release);')],
  [2, oneOf('d = r + 1;', 'r = d;')],
  [2, text`store(out, ${oneOf('r', 'r + 1', 3)}, ${oneOf('relaxed', 'release')});`],
);
const straight = weighted(
  [10, access],
  [3, text`if (r == ${oneOf(0, 1)}) { ${access} }`],
  [1, oneOf('assert(r != 2);', 'if (r == 1) r = load(out, relaxed);')],
);
const loop = fc.oneof(
  text`while (${load} == ${oneOf(0, 1)}) {}`,
  text`while (!${load} && !${load}) {}`,
  text`while (swap(${cell}, 1, ${anyOrder}) == 1) {}`,
  text`do { r = load(x, ${readOrder}); } while (!cas(x, r, r + 1, ${anyOrder}));`,
  text`lock(m);\n${access}\nunlock(m);`,
  text`lock(m);\nwhile (!${load}) { unlock(m); lock(m); }\nunlock(m);`,
  oneOf('wait(b);', 'wait(b);\nr = d;\nwait(b);'),
);

function programOf(statement) {
  const thread = (copies, most) => text`thread${oneOf(copies)} { let r = 0;\n${lines(statement, 1, most)}\n}`;
  const threads = fc.oneof(
    text`${thread('', 4)}\n${thread('', 4)}`,
    text`${thread('', 3)}\n${thread('', 3)}\n${thread('', 2)}`,
    text`${thread('[2]', 3)}\n${thread('', 2)}`,
    text`${thread('', 2)}\n${thread('[2]', 2)}`,
    thread('[3]', 2),
  );
  const declarations = text`sync x, y, out; shared d; mutex m; barrier b(${oneOf(2, 2, 3)});`;
  return fc.noBias(text`test random\n${declarations}\n${threads}\nlocations (x, y, d, out)`);
}

export const straightPrograms = programOf(straight);
export const loopingPrograms = programOf(weighted([3, straight], [2, loop]));

const COMMON = 'acyclic po-loc | rf | co | fr\nacyclic po | rf\nempty rmw & (fre; coe)';
const synchronization = text`${oneOf('[REL | ACQ_REL | SC]', '[W]', '[F]; po', '[REL]; po-loc?', '[X]')};
  ${oneOf('rf', 'rf', '(rf; rmw)*; rf', 'rf+')}; ${oneOf('[ACQ | ACQ_REL | SC]', '[R \\ NA]', 'po; [F]', 'po?')}`;
const residual = oneOf(
  '',
  '',
  'acyclic [SC]; (po | rf | co | fr); [SC]',
  'acyclic hb | co',
  'acyclic (po \\ (W * R)) | rfe | co | fr',
  'irreflexive (po; [F]; po; fr; rf?)+',
);
const remark = oneOf(
  '',
  'undefined_unless empty (loc & ext & ((W \\ IW) * (M \\ IW)) & (NA * M | M * NA)) \\ (hb | hb^-1) as data-race',
  'flag ~empty (loc & ext & ((W \\ IW) * (R & NA))) \\ hb as one-way',
);

/** With a `C` title, an update is one event. */
export const causalModels = text`${oneOf('', 'C')} "random"\ninclude "cos.cat"\n${oneOf(COMMON)}
let hb = (po | ${synchronization} | ${synchronization})+
irreflexive hb; (rf | co | fr)*\n${residual}\n${remark}`;
