// A floating-point number is held as its bits. Arithmetic on a `float` goes through `double`, which
// rounds + - * / and the square root to the same result.

const view = new DataView(new ArrayBuffer(8));

function doubleOf(bits: bigint): number {
  view.setBigInt64(0, bits);
  return view.getFloat64(0);
}

export function bitsOfDouble(value: number): bigint {
  view.setFloat64(0, value);
  return view.getBigInt64(0);
}

/** The nearest `float` to a `double`. */
export function bitsOfSingle(double: bigint): bigint {
  view.setFloat32(0, doubleOf(double));
  return BigInt(view.getUint32(0));
}

/** Rounding twice could miss the nearest `float`, so the bits that a `double` would drop count as one. */
function integerToSingle(value: bigint): bigint {
  const magnitude = value < 0n ? -value : value;
  const kept = magnitude >> 53n && magnitude & 0xfffn ? (magnitude & ~0xfffn) | 0x800n : magnitude;
  return bitsOfSingle(bitsOfDouble(Number(value < 0n ? -kept : kept)));
}

const arithmetic =
  (apply: (a: number, b: number) => number) =>
  (a: bigint, b: bigint): bigint =>
    bitsOfDouble(apply(doubleOf(a), doubleOf(b)));

const onDouble =
  (apply: (a: number) => number) =>
  (a: bigint): bigint =>
    bitsOfDouble(apply(doubleOf(a)));

export const FLOAT_BINARY = {
  floatAdd: arithmetic((a, b) => a + b),
  floatSubtract: arithmetic((a, b) => a - b),
  floatMultiply: arithmetic((a, b) => a * b),
  floatDivide: arithmetic((a, b) => a / b),
  floatRemainder: arithmetic((a, b) => a % b),
  /** Gives 1 for equal, 2 for greater, 4 for less, and 8 if either is not a number. */
  floatCompare(a: bigint, b: bigint): bigint {
    const [x, y] = [doubleOf(a), doubleOf(b)];
    return x === y ? 1n : x > y ? 2n : x < y ? 4n : 8n;
  },
};

export const FLOAT_UNARY = {
  doubleToSingle: bitsOfSingle,
  singleToDouble(bits: bigint): bigint {
    view.setUint32(0, Number(BigInt.asUintN(32, bits)));
    return bitsOfDouble(view.getFloat32(0));
  },
  signedToDouble: (a: bigint): bigint => bitsOfDouble(Number(a)),
  unsignedToDouble: (a: bigint): bigint => bitsOfDouble(Number(BigInt.asUintN(64, a))),
  signedToSingle: integerToSingle,
  unsignedToSingle: (a: bigint): bigint => integerToSingle(BigInt.asUintN(64, a)),
  doubleToInteger: (a: bigint): bigint =>
    Number.isFinite(doubleOf(a)) ? BigInt(Math.trunc(doubleOf(a))) : 0n,
  floor: onDouble(Math.floor),
  ceiling: onDouble(Math.ceil),
  truncate: onDouble(Math.trunc),
  round: onDouble((a) => Math.sign(a) * Math.round(Math.abs(a))),
  squareRoot: onDouble(Math.sqrt),
};
