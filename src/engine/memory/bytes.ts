// Values as bytes, the lowest first. Fewer than 8 bytes are extended with zeros.
import { constant } from '../../program/expression.js';
import { combined, computed, type Datum } from '../threads/datum.js';

export interface Bytes {
  readonly value: Datum;
  readonly size: number;
}

const LOW_WORD = { kind: 'convert', type: { bits: 32, signed: false }, operand: constant(0) } as const;

/** The `size` bytes of a value that start at byte `from`. */
export function extract(value: Datum, from: number, size: number): Datum {
  const shifted = from === 0 ? value : combined('shiftRightUnsigned', value, 8 * from);
  if (size >= 8) return shifted;
  if (size === 4) return typeof shifted === 'number' ? shifted >>> 0 : computed(LOW_WORD, [shifted]);
  if (size < 4 && typeof shifted === 'number') return shifted & ((1 << (8 * size)) - 1);
  return combined('and', shifted, size === 7 ? 2n ** 56n - 1n : 2 ** (8 * size) - 1);
}

export function concatenate(parts: readonly Bytes[]): Datum {
  let whole: Datum = 0;
  let at = 0;
  for (const { value, size } of parts) {
    whole = at === 0 ? value : combined('or', whole, combined('shiftLeft', value, 8 * at));
    at += size;
  }
  return whole;
}
