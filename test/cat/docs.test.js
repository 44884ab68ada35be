import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PRIMITIVES } from '../../src/cat/primitives.ts';
import { BASE_RELATIONS, BASE_SETS } from '../../src/cat/term.ts';
import { check } from '../../src/index.ts';
import { EVENT_SETS } from '../../src/dialects/registry.ts';
import { blocksOf, textOf } from '../docs/pages.js';
import { under } from './support.js';

const page = textOf('docs/cat.md');

test('docs/cat.md names all that is predefined', () => {
  const defined = textOf('models/lib/stdlib.cat').matchAll(/^(?:let|procedure) ([\w-]+)/gm);
  // The page gives a rule for these.
  const listed = EVENT_SETS.filter((name) => !/^(D[MS]B\.|Fence\.[rw]+\.)/.test(name));
  const files = readdirSync(new URL('../../models/lib', import.meta.url));
  const names = [...BASE_SETS, ...BASE_RELATIONS, ...listed, ...PRIMITIVES.keys(), ...files];
  names.push(...Array.from(defined, (match) => match[1]));
  expect(names.filter((name) => ![...'`( '].some((end) => page.includes(`\`${name}${end}`)))).toEqual([]);
});

test.each([
  [0, 'sc', /./],
  [1, 'tso', /^(SB|MP|LB|IRIW|R)(\+(fences|own-write))?\./],
])('model %i of docs/cat.md is %s', (index, model, shapes) => {
  const folder = new URL('../../litmus/shapes/', import.meta.url);
  const names = readdirSync(folder).filter((name) => shapes.test(name));
  expect(names.length).toBeGreaterThan(10);
  for (const name of names) {
    const test = readFileSync(new URL(name, folder), 'utf8');
    expect(under(blocksOf('docs/cat.md', 'cat')[index], { test }).states, name).toEqual(
      check(test, { model }).states,
    );
  }
});
