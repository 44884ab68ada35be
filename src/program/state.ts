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
  const { name, kind, initial } = program.objects[object];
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
