import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { check } from '../../src/analysis/check/check.js';
import { readConfig } from '../../src/cli/herd/herd-config.js';
import { parseTest } from '../../src/dialects/parse-test.js';
import { Source } from '../../src/source/source.js';
import { sharedTexts } from '../../src/suite/read-text.js';
import { errorOf, fixture, litmus, smallKernel } from './support.js';

const folder = new URL('../../litmus/c11/', import.meta.url);
const examples = readdirSync(folder).map((file) => readFileSync(new URL(file, folder), 'utf8'));
const kernelTest = litmus(
  ['POKE(*x, drained(y)); if (swap_if(z, 0, 1)) clear_bits(1, x); bump(x); full();'],
  '',
);

const inserts = [
  ...'(){}[];,*&=?:!-#"\n0x∧',
  '/*',
  '(*',
  'else ',
  'int ',
  '__load{}',
  'for',
  '__proto__',
  'conf ',
  '',
];
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom(...inserts)), {
  minLength: 1,
  maxLength: 3,
});
const mutated = (text, changes) =>
  changes.reduce(
    (t, [at, cut, put]) => t.slice(0, at % t.length) + put + t.slice((at % t.length) + cut),
    text,
  );

function survives(texts, read, numRuns) {
  const holds = (text, changes) =>
    void expect(errorOf(() => read(mutated(text, changes)))).toMatch(/^(no error$|\d+:\d+ \S)/);
  fc.assert(fc.property(fc.constantFrom(...texts), edits, holds), { seed: 2, numRuns });
}

describe('a mutated file is read, or gets an error with a position:', () => {
  it('a C11 test', () => survives(examples, (text) => check(text, { unroll: 1 }), 1500));

  it('a kernel test', () => {
    const model = smallKernel();
    survives([kernelTest], (text) => check(text, { model, unroll: 1 }), 1000);
  });

  it('a file of macros', () => {
    const read = (text) => parseTest(new Source('t', kernelTest), { macros: new Source('m', text) });
    survives([fixture('small.def').text], read, 1000);
  });

  it('a configuration', () => {
    const path = fileURLToPath(new URL('kernel/small.cfg', import.meta.url));
    const read = (text) => {
      sharedTexts.set(path, text);
      readConfig(path, []);
    };
    survives([`${fixture('small.cfg').text}unroll 3\nhexa true\ntimeout 1.5\n`], read, 1000);
    sharedTexts.delete(path);
  });
});
