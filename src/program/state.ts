import type { Program } from './program.js';
import { isInteger, type IntegerType, type Value } from './value.js';

/**
 * A number where that is exact. Otherwise text: a large integer in decimal, an address such as
 * `x` or `t+4` (in bytes), or `?` for a value out of thin air, which nothing constrains.
 */
export type StateValue = number | string;

/** A final state, such as `{"0:r0": 1, "x": 2, "a[1]": 0}`. A whole array is a list. */
export type State = Record<string, StateValue | StateValue[]>;

export const UNCONSTRAINED = '?';

export function cellName(program: Program, object: number, index: number): string {
  const { name, kind, initial, wide } = program.objects[object];
  if (wide) return bytesName(name, 8 * index, 8);
  return kind === 'array' || initial.length > 1 ? `${name}[${index}]` : name;
}

export function stateValue(program: Program, value: Value, type?: IntegerType): StateValue {
  if (isInteger(value)) {
    if (value < 0 && type?.signed === false) return BigInt.asUintN(64, BigInt(value)).toString();
    return typeof value === 'number' ? value : value.toString();
  }
  if (value.kind === 'meaningless') return UNCONSTRAINED;
  const { name } = program.objects[value.object];
  return value.offset === 0 ? name : `${name}${value.offset > 0 ? '+' : ''}${value.offset}`;
}

/** Part of a variable, as in `x (bytes 4-7)`. */
export function bytesName(name: string, offset: number, size: number): string {
  return size === 1 ? `${name} (byte ${offset})` : `${name} (bytes ${offset}-${offset + size - 1})`;
}

/** A 128-bit integer, from its halves. Where one is an address, both are given, the low one first. */
export function wideValue(low: StateValue, high: StateValue): StateValue {
  if (low === UNCONSTRAINED || high === UNCONSTRAINED) return UNCONSTRAINED;
  if (![low, high].every((half) => /^-?\d+$/.test(`${half}`))) return `{${low},${high}}`;
  const value = (BigInt(high) << 64n) | BigInt.asUintN(64, BigInt(low));
  return Number.isSafeInteger(Number(value)) ? Number(value) : value.toString();
}
