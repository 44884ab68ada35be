// Random C programs of one thread. With -fwrapv, none has undefined behaviour or depends on the order of operands.
import { chooser } from './support.js';

const INTEGERS = ['int8_t', 'uint8_t', 'int16_t', 'uint16_t', 'int32_t', 'uint32_t', 'int64_t', 'uint64_t'];
const CONSTANTS = [
  '0',
  '1',
  '2',
  '-1',
  '7',
  '-128',
  '255',
  '65535u',
  '0x7fffffff',
  '0x80000000u',
  '-4294967297L',
  '0xfedcba9876543210UL',
  '9007199254740993L',
];

const DECLARATIONS = `
struct small { int8_t a; int32_t b; };
struct large { uint16_t a; int64_t b; struct small c[2]; int d : 3; unsigned e : 11; int64_t f : 40; };
union word { uint64_t whole; int32_t halves[2]; uint16_t quarters[4]; int8_t bytes[8]; };
struct __attribute__((packed)) packed { uint8_t a; uint32_t b; int16_t c; };
static struct large global = { 1, -2, { { 3, 4 }, { -5, 6 } }, -1, 9, -77 };
static union word word = { 0x0123456789abcdef };
static struct packed packed = { 1, 2, 3 };
static _Thread_local int32_t own = 5;
static _Atomic uint32_t counter;
static int16_t grid[2][3] = { { 1, 2, 3 }, { 4 } };
static struct small turned(struct small s) { return (struct small){ s.b, s.a }; }
static struct large bumped(struct large l, int by) { l.b += by; l.e += by; return l; }
static int64_t twice(int64_t n) { return 2 * n; }
static int64_t folded(int64_t n) { return n > 0 && n < 12 ? n ^ 3 * folded(n - 1) : n; }
static int64_t (*const table[])(int64_t) = { twice, folded };
`;

const STATICS = [
  'global.a',
  'global.b',
  'global.c[1].a',
  'global.d',
  'global.e',
  'global.f',
  'word.whole',
  'word.halves[1]',
  'word.quarters[1]',
  'word.bytes[5]',
  'packed.b',
  'packed.c',
  'own',
  'grid[1][2]',
];
const LOCALS = [
  'v0',
  'v1',
  'v2',
  'v3',
  'small.a',
  'small.b',
  'heap->b',
  'heap->d',
  'heap->f',
  'heap->c[0].b',
  '*pointer',
];

/** The text of `uint64_t name(void)`, which gives a digest of every variable. */
function randomFunction(name, { below, pick, several }) {
  let labels = 0;
  const index = (depth, count) => `(uint64_t)${value(depth - 1)} % ${count}`;
  const place = (depth) =>
    depth > 0 && below(5) === 0
      ? pick([
          () => `word.bytes[${index(depth, 8)}]`,
          () => `grid[${index(depth, 2)}][${index(depth, 3)}]`,
          () => `heap->c[${index(depth, 2)}].b`,
        ])()
      : `(${pick(below(2) ? LOCALS : STATICS)})`;
  const value = (depth) => {
    if (depth <= 0) return below(3) ? place(0) : `(${pick(CONSTANTS)})`;
    const part = () => value(depth - 1 - below(2));
    const real = () => `(${pick(['float', 'double'])})(int16_t)${part()}`;
    return `(${pick([
      () => `${part()} ${pick(['+', '-', '*', '&', '|', '^'])} ${part()}`,
      () => `${part()} ${pick(['+', '-', '*'])} ${part()}`,
      () => `${part()} ${pick(['<', '<=', '>', '>=', '==', '!=', '&&', '||'])} ${part()}`,
      () => `${part()} ${pick(['/', '%'])} (${pick(['', '-'])}(int)((${part()} & 15) + 2))`,
      () => `(${pick(['uint32_t', 'uint64_t'])})${part()} << (${part()} & 31)`,
      () => `${part()} >> (${part()} & 31)`,
      () => `${pick(['-', '~', '!'])}${part()}`,
      () => `(${pick([...INTEGERS, 'bool'])})${part()}`,
      () => `${part()} ? ${part()} : ${part()}`,
      () => `table[${index(depth, 2)}](${part()})`,
      () => `(int64_t)(${real()} ${pick(['+', '-', '*', '<'])} ${real()} / 3)`,
      () => `(uint64_t)((unsigned __int128)${part()} * ${part()} >> ${below(128)})`,
      () => `__builtin_${pick(['popcountll', 'clzll', 'ctzll', 'bswap32'])}(${part()} | 64)`,
      () => place(depth),
    ])()})`;
  };
  const block = (depth) => `{ ${several(1, 3, () => statement(depth - 1)).join(' ')} }`;
  const simple = [
    () => `${place(2)} = ${value(3)};`,
    () => `${place(2)} ${pick(['+', '-', '*', '^', '|'])}= ${value(2)};`,
    () => `${place(1)}${pick(['++', '--'])};`,
    () =>
      pick([
        'small = turned(small);',
        'global.c[1] = small;',
        '*heap = bumped(global, v1);',
        'global = *heap;',
      ]),
    () =>
      `memmove(word.bytes + ${below(4)}, ${pick(['word.bytes + 2', '&packed', 'grid', '&global.b'])}, ${below(5)});`,
    () => `memset((char *)grid + ${below(6)}, ${value(1)}, ${below(7)});`,
    () =>
      `pointer = (int32_t *)(((uintptr_t)&${pick(['own', 'small.b', 'word.halves[0]', 'heap->c[1].b'])} | 1) & ~(uintptr_t)3);`,
    () => `v2 = atomic_${pick(['fetch_add', 'fetch_sub', 'fetch_xor', 'exchange'])}(&counter, ${value(1)});`,
    () => `v3 = __sync_val_compare_and_swap(&word.quarters[${below(4)}], word.quarters[1], ${value(1)});`,
  ];
  const statement = (depth) =>
    depth <= 0 || below(3) > 0
      ? pick(simple)()
      : pick([
          () => `if ${value(2)} ${block(depth)} else ${block(depth)}`,
          () =>
            `for (int i = 0; i < ${1 + below(4)}; i++) { v0 += i; if ${value(1)} ${pick(['break', 'continue'])}; ${block(depth)} }`,
          () =>
            `switch (${value(1)} & 3) { case 0: ${block(depth)} case 2: ${block(depth)} break; default: ${block(depth)} }`,
          (label = `l${labels++}`) => `if ${value(1)} goto ${label}; ${block(depth)} ${label}:;`,
        ])();
  return `static uint64_t ${name}(void) {
  ${[0, 1, 2, 3].map((i) => `${pick(INTEGERS)} v${i} = ${pick(CONSTANTS)};`).join(' ')}
  struct small small = { 8, -9 };
  struct large *heap = calloc(1, sizeof *heap);
  int32_t *pointer = &own;
  ${several(8, 14, () => statement(2)).join('\n  ')}
  uint64_t digest = counter;
  ${[...LOCALS, ...STATICS].map((each) => `digest = digest * 1099511628211 ^ ${each};`).join(' ')}
  free(heap);
  return digest;
}`;
}

/** Functions `f0` and on, which share their static variables and so must be called in order. */
export function randomFunctions(seed, count) {
  const choices = chooser(seed);
  return DECLARATIONS + Array.from({ length: count }, (_, i) => randomFunction(`f${i}`, choices)).join('\n');
}
