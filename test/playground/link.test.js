import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fragmentOf, LinkError, workspaceOf } from '../../src/playground/link.ts';
import { DEFAULTS, TABS } from '../../src/playground/workspace.ts';
import { linkTo, VERSION_1_FIELDS, VERSION_1_LINK } from './links.js';

test('a link of version 1 opens', async () => {
  expect(await workspaceOf(VERSION_1_LINK)).toMatchObject(VERSION_1_FIELDS);
  expect(await workspaceOf(`${VERSION_1_LINK}).`)).toMatchObject(VERSION_1_FIELDS);
});

test('what a link of version 1 leaves out keeps its meaning', async () => {
  expect(await workspaceOf(linkTo({}))).toMatchObject({
    ...{ program: '', cat: '', tab: 'models', model: '', unroll: null, timeout: 60, sync: '', sc: false },
    ...{ lineSize: null, capacity: null, system: '', failure: '', step: 0 },
  });
});

test('any workspace comes back from its link', async () => {
  const text = fc.string({ unit: 'binary', maxLength: 200 });
  const fields = fc.record({
    program: text,
    cat: text,
    tab: fc.constantFrom(...TABS),
    timeout: fc.option(fc.nat()),
  });
  await fc.assert(
    fc.asyncProperty(fields, async (changes) => {
      const fragment = await fragmentOf({ ...DEFAULTS, ...changes });
      expect(fragment).toMatch(/^#v1\.[\w-]+$/);
      expect(await workspaceOf(fragment)).toEqual({ ...DEFAULTS, ...changes });
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('a link that is cut or mistyped never opens as something else', async () => {
  for (let at = 1; at < VERSION_1_LINK.length - 1; at++) {
    const [head, rest] = [VERSION_1_LINK.slice(0, at), VERSION_1_LINK.slice(at + 1)];
    await expect(workspaceOf(head)).rejects.toThrow(/damaged/);
    const opened = await workspaceOf(head + (VERSION_1_LINK[at] === 'A' ? 'B' : 'A') + rest).catch(
      (error) => error,
    );
    if (!(opened instanceof LinkError)) expect(opened).toMatchObject(VERSION_1_FIELDS);
  }
});

test.each([
  ['a list', []],
  ['null', null],
  ['a program that is no text', { program: 7 }],
  ['an unknown tab', { tab: 'constructor' }],
  ['a negative step', { step: -1 }],
  ['more than a test can hold', { program: ' '.repeat(9_000_000) }],
])('a link with %s is damaged', async (_, fields) => {
  await expect(workspaceOf(linkTo(fields))).rejects.toThrow(/damaged/);
});

test('a link of a later version says so', async () => {
  await expect(workspaceOf(linkTo({}, 2))).rejects.toThrow(/newer playground: it has format 2/);
});
