/** A signed 64-bit integer: a `number` when that is exact, else a `bigint`. So `===` compares them. */
export type Integer = number | bigint;

/** A byte offset into a memory object. */
export interface Address {
  readonly kind: 'address';
  /** Index into `Program.objects`. */
  readonly object: number;
  readonly offset: number;
}

/** The result of arithmetic that has no meaning on an address. Using it is an error. */
export interface Meaningless {
  readonly kind: 'meaningless';
}

export type Value = Integer | Address | Meaningless;

export const MEANINGLESS: Meaningless = { kind: 'meaningless' };

export interface IntegerType {
  readonly bits: 8 | 16 | 32 | 64;
  readonly signed: boolean;
}

export const INT32: IntegerType = { bits: 32, signed: true };
export const INT64: IntegerType = { bits: 64, signed: true };

export function address(object: number, offset = 0): Address {
  return { kind: 'address', object, offset };
}

/** Wraps to 64 bits. */
export function integer(value: bigint): Integer {
  const wrapped = BigInt.asIntN(64, value);
  const small = Number(wrapped);
  return Number.isSafeInteger(small) ? small : wrapped;
}

export function isInteger(value: Value): value is Integer {
  return typeof value !== 'object';
}

export function isAddress(value: Value): value is Address {
  return typeof value === 'object' && value.kind === 'address';
}

export function sameValue(a: Value, b: Value): boolean {
  return a === b || (isAddress(a) && isAddress(b) && a.object === b.object && a.offset === b.offset);
}

/** Truncates to the type, then extends to 64 bits. An address fits every type, as in herd7. */
export function convert(value: Value, { bits, signed }: IntegerType): Value {
  if (bits === 64 || typeof value === 'object') return value;
  const low = typeof value === 'number' ? value | 0 : Number(BigInt.asIntN(32, value));
  const shift = 32 - bits;
  return signed ? (low << shift) >> shift : (low << shift) >>> shift;
}
