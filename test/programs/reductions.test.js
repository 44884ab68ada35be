// The reductions that only C programs meet, on and off.
import { describe, expect, test } from 'vitest';
import { verify } from '../../src/index.js';
import { expectSame, FEWER_EXECUTIONS, visited } from '../engine/causal-facts.js';
import { chooser, CLANG, irOf, SCALE, SEED } from './support.js';

const GLOBALS = `atomic_int x, y; int d; _Atomic(pthread_t) first; _Atomic(int *) node; pthread_barrier_t b;
pthread_mutex_t m; union { atomic_int whole; _Atomic short half[2]; } u;
#define LD(v, o) atomic_load_explicit(&v, memory_order_##o)
#define ST(v, n, o) atomic_store_explicit(&v, n, memory_order_##o)`;

function randomProgram(seed) {
  const { pick, several, below } = chooser(seed);
  const cell = () => pick(['x', 'x', 'y', 'u.whole', 'u.half[0]', 'u.half[1]']);
  const load = () => `LD(${cell()}, ${pick(['relaxed', 'acquire', 'seq_cst'])})`;
  const store = () => `ST(${cell()}, ${pick([1, 2, 'r + 1'])}, ${pick(['relaxed', 'release', 'seq_cst'])});`;
  const statement = () =>
    pick([
      ...Array(3).fill(() => `r = ${load()};`),
      ...Array(3).fill(store),
      ...Array(2).fill(() => `r = atomic_fetch_add(&${cell()}, 1);`),
      () => `if (r == ${below(2)}) { ${pick([store(), 'd = 1;', 'r = d;', 'while (!LD(y, acquire)) {}'])} }`,
      () => 'pthread_mutex_lock(&m); r = d++; pthread_mutex_unlock(&m);',
      () => 'pthread_barrier_wait(&b);',
      () =>
        `{ int own[2] = { 0, 2 }; own[r & 1]++; r = own[0]; ${pick(['', '', 'ST(node, own, release); ST(node, 0, release);'])} }`,
      () => 'if (!r) ST(first, pthread_self(), relaxed);',
      () => '{ int e = 0; r = atomic_compare_exchange_weak(&x, &e, 1); }',
      () => '{ int *p = malloc(4); *p = 1; p = atomic_exchange(&node, p); if (p) { r = *p; free(p); } }',
    ])();
  const last = () =>
    pick(['', `assert(${load()} != ${1 + below(2)});`, 'assert(d != 1);', 'ST(y, 1, release);']);
  const ending = pick([
    `JOIN(0); JOIN(1); ${last()}`,
    `JOIN(1); JOIN(0); ${last()}`,
    `JOIN(${below(2)}); ${last()}`,
    `JOIN(0); ${last()} JOIN(1);`,
    `JOIN(0); JOIN(1); assert(result[${below(2)}] != (void *)${below(2)});`,
    `JOIN(0); JOIN(1); assert(LD(first, relaxed) != t[${below(2)}]);`,
  ]);
  return `${GLOBALS}
void *run(void *argument) { long r = ${pick([0, 0, '(long)argument'])};
${several(1, 3, statement).join('\n')}
return (void *)${pick([0, 0, 'r'])}; }
#define JOIN(i) pthread_join(t[i], &result[i])
int main(void) { pthread_t t[2]; void *result[2]; pthread_barrier_init(&b, 0, 2);
pthread_create(&t[0], 0, run, 0); ${pick(['', '', '', store().replace('r + 1', '1'), 'd = 2;'])}
pthread_create(&t[1], 0, run, (void *)${pick([0, 0, 1])});
${ending} }`;
}

describe.skipIf(!CLANG)('a reduction changes no verdict of a C program', { timeout: 120_000 * SCALE }, () => {
  test.each([
    ['private-memory', ['rc20', 'tso', 'aarch64']],
    ['known-writers', ['aarch64', 'power', 'riscv']],
  ])('%s', (reduction, models) => {
    let compared = 0;
    for (let i = 0; i < 12 * SCALE; i++) {
      const text = randomProgram(200_000 * SEED + i);
      const [ir, model] = [irOf(text), models[i % models.length]];
      if (expectSame('facts', visited(ir, model), visited(ir, model, [reduction]), `${model}\n${text}`))
        compared++;
    }
    expect(compared).toBeGreaterThan(6 * SCALE);
  });
});

describe.skipIf(!CLANG)('identical threads in C', { timeout: 120_000 * SCALE }, () => {
  test('random programs have the same verdicts in each search', () => {
    let reduced = 0;
    for (let i = 0; i < 30 * SCALE; i++) {
      const text = randomProgram(100_000 * SEED + i);
      const [ir, model] = [irOf(text), ['rc20', 'rc11', 'sc', 'tso'][i % 4]];
      const [least, all, general] = [[], FEWER_EXECUTIONS, ['causal-search']].map((off) =>
        visited(ir, model, off),
      );
      expectSame('facts', all, general, `${model}\n${text}`);
      if (expectSame('facts', least, all, `${model}\n${text}`) && least.graphs.length < all.graphs.length)
        reduced++;
    }
    expect(reduced).toBeGreaterThan(0);
  });

  const threeOf = (body, ending) => `${GLOBALS}
void *run(void *unused) { long r = atomic_fetch_add(&x, 1); ${body} return 0; }
int main(void) { pthread_t t[3]; void *result = 0;
for (int i = 0; i < 3; i++) pthread_create(&t[i], 0, run, 0);
${ending} }`;
  const JOIN_ALL = 'for (int i = 3; i--;) pthread_join(t[i], &result);';

  test('are searched once', () =>
    expect(verify(irOf(threeOf('', JOIN_ALL)))).toMatchObject({ verdict: 'correct', executions: 1 }));

  test.each([
    ['their results', 'return (void *)r;', `${JOIN_ALL} assert(result == 0);`],
    ['their ids', 'if (!r) first = pthread_self();', `${JOIN_ALL} assert(first == t[0]);`],
    ['a join of one', 'if (!r) d = 1;', 'pthread_join(t[0], 0); assert(d);'],
    ['which of them ends', 'if (r) while (!y) {}', `pthread_join(t[0], 0); y = 1;`],
  ])('are told apart by %s', (_, body, ending) =>
    expect(verify(irOf(threeOf(body, ending))).counterexample).toBeDefined(),
  );
});
