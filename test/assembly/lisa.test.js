import { describe, expect, it } from 'vitest';
import { check, explain, fences, loadModel } from '../../src/index.js';
import { errorIn, litmus, valueOf } from './support.js';

const MESSAGE = 'exists (1:r1=1 /\\ 1:r2=0)';
const passing = (a, b, tree = '') =>
  litmus('LISA', '', [`w[] x 1; ${a}; w[] y 1`, `r[] r1 y; ${b}; r[] r2 x`], `${tree}\n${MESSAGE}`);
const modelOf = (bell, cat) =>
  loadModel(`"m"\n${cat}`, { file: 'm.cat', bell: { file: 'm.bell', text: `"b"\n${bell}` } });

it.each([
  ['mov r0 (add 2 -5)', -3],
  ['mov r1 6; mov r0 (xor r1 3)', 5],
  ['mov r0 (and 6 3)', 2],
  ['mov r0 (neq x x)', 0],
  ['r r0 x', 5],
  ['mov r1 x; r[] r0 r1+0', 5],
  ['rmw[] r0 (add r0 2) x; r[] r1 x; mov r0 (add r0 r1)', 12],
  ['rmw[] r0 9 x; r[] r1 x; mov r0 (add r0 r1)', 14],
  ['mov r1 (eq 1 1); b[] r1 end; mov r0 1; end:', 0],
  ['b[] r1 end; mov r0 1; b[] end; mov r0 2; end:', 1],
])('%s', (code, value) => expect(valueOf('LISA', 'x=5;', code, '0:r0')).toBe(value));

describe('tags', () => {
  const bell = "enum Marks = 'weak || 'strong\ninstructions R[Marks]\ninstructions W[Marks]";
  const cat = 'acyclic [Strong]; po; [Strong] | rf | co | fr';
  const tagged = (tag) => passing('', '').replaceAll('[]', `[${tag}]`);

  it('put events in the sets that the bell file declares', () => {
    const model = modelOf(bell, cat);
    expect(['strong', 'weak', ''].map((tag) => check(tagged(tag), { model }).observation)).toEqual([
      'never',
      'sometimes',
      'sometimes',
    ]);
  });

  it('may be given by default', () => {
    const model = modelOf(`${bell}\ndefault R['strong]\ndefault W['strong]`, cat);
    expect(['', 'weak'].map((tag) => check(tagged(tag), { model }).observation)).toEqual([
      'never',
      'sometimes',
    ]);
  });

  it('label the events of a witness', () => {
    const { witness } = explain(passing('f[wr,dep]', 'f[]').replace('w[] x', 'w[once] x'));
    const labels = witness.events.filter(({ thread }) => thread !== null).map(({ label }) => label);
    expect(labels).toEqual(['once', 'f[wr,dep]', '', '', '', '']);
  });

  it('must be declared', () =>
    expect(errorIn(tagged('strang'), { model: modelOf(bell, cat) })).toBe(
      "invalid 4:1 this has the tag 'strang', which the model 'm.cat' does not declare",
    ));

  it('get a note where a shipped model does not know them', () => {
    expect(check(tagged('once')).notes).toEqual([expect.stringContaining("no meaning to 'once'")]);
    expect(check(passing('f[lw]', 'f[dep]'), { model: 'wo' })).toMatchObject({
      notes: [],
      observation: 'never',
    });
  });
});

describe('a scope tree', () => {
  const bell = `enum scopes = 'core || 'chip || 'board
    let narrower(s) = match s with 'board -> 'chip || 'chip -> 'core end
    instructions F[scopes]`;
  const model = modelOf(
    bell,
    'forall s in scopes do acyclic (fencerel(tag2events(s)) | rf | co | fr) & tag2scope(s) end',
  );
  const narrowestThatOrders = (tree) =>
    ['core', 'chip', 'board'].find(
      (s) => check(passing(`f[${s}]`, `f[${s}]`, `scopes: ${tree}`), { model }).observation === 'never',
    );

  it.each([
    ['(board (chip (core P0 P1)))', 'core'],
    ['(board (chip (core P0) (core P1)))', 'chip'],
    ['(board (chip (core P0)) (chip (core P1)))', 'board'],
    ['(core P0 P1)', 'core'],
    ['(chip 0 1)', 'chip'],
    ['(board (core P0) (core P1))', 'board'],
    ['(core P0) (core P1)', 'board'],
  ])('%s', (tree, scope) => expect(narrowestThatOrders(tree)).toBe(scope));

  it('gives each scope a relation of its name', () => {
    const named = modelOf(bell, 'acyclic (po | rf | co | fr) & chip');
    const observe = (tree) => check(passing('', '', `scopes: ${tree}`), { model: named }).observation;
    expect(['(core P0 P1)', '(board P0 P1)'].map(observe)).toEqual(['never', 'sometimes']);
  });

  it.each([
    ['', "invalid 1:1 the model 'm.cat' uses scopes"],
    ['scopes: (chip P0)', 'invalid 7:9 the scope tree leaves out P1'],
    ['scopes: (chip P0 P0)', 'invalid 7:18 the scope tree names P0 twice'],
    ['scopes: (chip P0 P2)', 'invalid 7:18 there is no thread P2'],
    ['scopes: (chip P0 P1', "syntax 8:1 expected a thread, '(' or ')', but found 'exists'"],
    ['scopes: (rack P0 P1)', "in a 'rack', which the model 'm.cat' does not declare"],
    ['scopes: (core (chip P0 P1))', "in a 'chip' inside a 'core'"],
    ['scopes: (chip P0 P1) regions: x:local', 'unsupported 7:22 regions are not modelled'],
  ])("refuses '%s'", (tree, error) => expect(errorIn(passing('', '', tree), { model })).toContain(error));

  it('is kept by a repair, and named in an explanation', () => {
    const text = passing('f[cta]', 'f[cta]', 'scopes: (gpu (cta P0 P1))');
    expect(JSON.stringify(explain(text))).toContain('cta-order');
    const { repaired } = fences(passing('', '', 'scopes: (gpu P0 P1)'));
    expect(repaired).toMatch(/f\[dep\][^]*scopes: \(gpu P0 P1\)/);
    expect(check(repaired).observation).toBe('never');
  });
});
