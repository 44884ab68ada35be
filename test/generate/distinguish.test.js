import { describe, expect, it } from 'vitest';
import { check, loadModel } from '../../src/index.js';
import { distinguish } from './support.js';
import { textOf } from './weakened-models.js';

const found = ({ directions }) =>
  directions
    .filter(({ test }) => test)
    .map(({ allowedBy, accesses, test }) => [allowedBy, accesses, test.name]);

describe('known answers', () => {
  it.each([
    ['sc', 'tso', 4, 'SB'],
    ['tso', 'pso', 4, 'MP'],
    ['pso', 'wo', 4, 'LB'],
    ['tso', 'pc', 5, 'WRC'],
  ])('%s and %s differ at %i accesses, in %s', (strong, weak, accesses, name) => {
    const result = distinguish(strong, weak, { accesses });
    expect(result.accesses).toBe(accesses);
    expect(found(result)).toContainEqual([weak, accesses, name]);
    const { text } = result.directions.find(({ allowedBy }) => allowedBy === weak).test;
    expect([strong, weak].map((model) => check(text, { model }).observation)).toEqual(['never', 'sometimes']);
  });

  it('nothing tells tso from its own text', () => {
    const result = distinguish('tso', loadModel(textOf('tso'), { name: 'copy' }));
    expect(result).toMatchObject({ accesses: null, searched: { accesses: 6 }, incomplete: [] });
    expect(found(result)).toEqual([]);
  });
});

it('finds a test in each direction', () => {
  const relaxing = (pair) => loadModel(`acyclic po \\ (${pair}) | po-loc | rf | co | fr`, { name: pair });
  expect(found(distinguish(relaxing('W * R'), relaxing('R * W')))).toEqual([
    ['R * W', 4, 'LB'],
    ['W * R', 4, 'SB'],
  ]);
});

it('looks only for what compiling adds, whichever model is named first', () => {
  for (const models of [
    ['rc11', 'power'],
    ['power', 'rc11'],
  ]) {
    const result = distinguish(...models, { accesses: 4 });
    expect(result.compiled).toBe(true);
    expect(found(result)).toEqual([['power', 4, 'LB+porlxrlxs']]);
  }
  expect(distinguish('rc11', 'tso', { accesses: 5 })).toMatchObject({ compiled: true, accesses: null });
});

it('says that it ran only a suite for a model that makes choices of its own', () => {
  const total = loadModel('with order from linearisations(M, po | rf | co | fr)\nacyclic order', {
    name: 'total',
  });
  const result = distinguish(total, 'tso', { accesses: 4, using: ['fences'] });
  expect(result).toMatchObject({ accesses: 4, searched: { suiteOf: 'tso', inFull: 0 } });
});

it('does not count a size that it had no time to finish', () => {
  const result = distinguish('sc', 'tso', { timeout: 0 });
  expect(result).toMatchObject({ accesses: null, searched: { accesses: 0, programs: 0 } });
  expect(result.incomplete).toHaveLength(1);
});
