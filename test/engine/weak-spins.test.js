// Under these models a read may await a write that follows it, so a spin starts from a guess.
import { expect, test } from 'vitest';
import { check, loadModel, races, verify } from '../../src/index.ts';

const CHECKS = 'acyclic po-loc | rf | co | fr\nempty rmw & (fre; coe)';
const coherent = loadModel(CHECKS);

const program = (threads, condition = '') =>
  `test t\nsync l, m;\n${threads.map((body) => `thread { ${body} }\n`).join('')}${condition}`;

test('a retry loop on one location finishes', () => {
  const add =
    'let old = l; while (true) { let seen = cmpxchg(l, old, old + 1); if (seen == old) { break; } old = seen; }';
  expect(check(program([add, add, add], 'forall (l == 3)'), { model: coherent })).toMatchObject({
    observation: 'always',
    incomplete: [],
  });
});

test.each([
  ['swap', (lock) => `while (swap(${lock}, 1)) {} ${lock} = 0;`],
  ['cmpxchg', (lock) => `while (cmpxchg(${lock}, 0, 1)) {} ${lock} = 0;`],
])('spins with %s on two locks finish', (_, pass) => {
  const text = program([pass('l') + pass('m'), pass('m') + pass('l')], 'forall (l == 0 && m == 0)');
  expect(verify(text, { model: coherent })).toMatchObject({ verdict: 'correct', incomplete: [] });
});

test('a model with its own order of writes has its spins unrolled, and no deadlock is guessed', () => {
  const own = `include "cross.cat"\nwith co from generate_orders(W & (SC | IW), co0)\ninclude "communication.cat"\n${CHECKS}`;
  const verdictOf = (release) =>
    verify(program(Array(2).fill(`while (swap(l, 1)) {} ${release}`)), { model: loadModel(own), unroll: 1 })
      .verdict;
  expect([verdictOf('l = 0;'), verdictOf('')]).toEqual(['unknown', 'unknown']);
});

test('a barrier orders its threads although its spins are unrolled', () => {
  const model = loadModel('acyclic po | rf | co | fr\nempty rmw & (fre; coe)\n~empty R');
  const text = 'test t shared a[2]; barrier b(2); thread[2] { a[tid] = 1; wait(b); let r = a[1 - tid]; }';
  expect(races(text, { model, unroll: 2 })).toMatchObject({ verdict: 'unknown', races: [] });
});
