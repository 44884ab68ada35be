import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyBinary } from '../src/program/operators.js';
import { address, convert, integer, MEANINGLESS } from '../src/program/value.js';

const word = fc.oneof(
  fc.bigInt(-4n, 4n),
  fc.bigInt(-(2n ** 33n), 2n ** 33n),
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
);

test('arithmetic wraps at 64 bits, whatever the size of its operands', () => {
  const exact = {
    add: (a, b) => a + b,
    subtract: (a, b) => a - b,
    xor: (a, b) => a ^ b,
    multiply: (a, b) => a * b,
  };
  const wraps = (operator, a, b) =>
    BigInt(applyBinary(operator, integer(a), integer(b))) === BigInt.asIntN(64, exact[operator](a, b));
  fc.assert(fc.property(fc.constantFrom(...Object.keys(exact)), word, word, wraps), {
    seed: 1,
    numRuns: 500,
  });
});

test('conversion truncates and then extends', () => {
  const converts = (value, bits, signed) =>
    BigInt(convert(integer(value), { bits, signed })) ===
    (signed ? BigInt.asIntN : BigInt.asUintN)(bits, value);
  fc.assert(fc.property(word, fc.constantFrom(8, 16, 32), fc.boolean(), converts), { seed: 1, numRuns: 500 });
});

test('an address moves by an offset but has no numeric value', () => {
  expect(applyBinary('add', 4, address(1))).toEqual(address(1, 4));
  expect(applyBinary('xor', address(1), address(1))).toBe(0);
  expect(applyBinary('multiply', address(1), 2)).toBe(MEANINGLESS);
});
