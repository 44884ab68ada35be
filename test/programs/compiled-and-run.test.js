// A program of one thread must compute here what it computes on the machine.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { verify } from '../../src/index.js';
import { randomFunctions } from './random-c.js';
import { CLANG, irOf, outputOf, SCALE, SEED } from './support.js';

/** The text passes its results to `SHOW`. They are printed on the machine, and then asserted here. */
function expectSameResults(text, name, flags = []) {
  const printing = '#define SHOW(value) printf("%luUL, ", (unsigned long)(value))\n';
  const results = outputOf(printing + text, name, flags);
  const count = results.split(',').length - 1;
  const asserting =
    `static const unsigned long results[] = { ${results} }; static int shown; ` +
    `static void show(unsigned long value) { assert(value == results[shown]); if (++shown == 123456789) abort(); }\n` +
    '#define SHOW(value) show((unsigned long)(value))\n';
  const ir = irOf(asserting + text, name, flags);
  const { verdict, counterexample, incomplete } = verify(ir);
  expect({ verdict, counterexample, incomplete }).toEqual({ verdict: 'correct', incomplete: [] });
  // The last result is really reached.
  expect(verify(ir.replaceAll('123456789', count)).counterexample.message).toMatch(/'abort' is called/);
}

describe.skipIf(!CLANG)('as when compiled and run', () => {
  const FUNCTIONS = 12;

  test.each(Array.from({ length: 2 * SCALE }, (_, i) => 1000 * SEED + i))('random program %i', (seed) => {
    const calls = Array.from({ length: FUNCTIONS }, (_, i) => `SHOW(f${i}());`).join('\n');
    const text = `${randomFunctions(seed, FUNCTIONS)}\nint main(void) {\n${calls}\n}`;
    expectSameResults(text, 'main.c', ['-fwrapv', '-fno-strict-aliasing', '-ffp-contract=off']);
  });

  test.each(['c-library.c', 'cpp-library.cpp'])('%s', (name) =>
    expectSameResults(readFileSync(new URL(name, import.meta.url), 'utf8'), name),
  );
});
