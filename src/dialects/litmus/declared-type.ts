import type { IntegerType } from '../../program/value.js';

/** A type as declared: `name` is its words, such as `unsigned int`, and '' where there are none. */
export interface DeclaredType {
  readonly name: string;
  readonly pointer: boolean;
}

/** The width of a register and of a pointer. */
export type WordBits = 32 | 64;

const INTEGER_NAME = /^(?:(u)?int(?:(8|16|32|64)|ptr)_t|(?:__)?([su])(8|16|32|64))$/;
const C_WORDS = /^(?:(?:signed|unsigned|char|short|int|long|_?[bB]ool)(?: |$))*$/;

/** The integer that a type holds, if it is one. As in herd7, the default and `long` are both `int`. */
export function integerType({ name, pointer }: DeclaredType, word: WordBits): IntegerType | undefined {
  if (pointer) return { bits: word, signed: false };
  if (name === '' || name === 'int' || name === 'atomic_t') return { bits: 32, signed: true };
  if (name === 'size_t') return { bits: word, signed: false };
  const sized = INTEGER_NAME.exec(name);
  if (sized) {
    const bits = Math.min(Number(sized[2] ?? sized[4] ?? word), 64) as IntegerType['bits'];
    return { bits, signed: !sized[1] && sized[3] !== 'u' };
  }
  if (!C_WORDS.test(name)) return undefined;
  const bits = /char|ool/.test(name) ? 8 : name.includes('short') ? 16 : name.includes('long long') ? 64 : 32;
  return { bits, signed: !name.includes('unsigned') };
}

/** The type of each half of a 128-bit integer, if the type is one. */
export function halfOfWide({ name, pointer }: DeclaredType): IntegerType | undefined {
  if (pointer || !/^(?:(?:un)?signed )?(?:__)?u?int128(?:_t)?$/.test(name)) return undefined;
  return { bits: 64, signed: !/^(?:__)?u/.test(name) };
}

/** The low and the high half of a 128-bit number. */
export function halvesOf(value: bigint): bigint[] {
  return [BigInt.asIntN(64, value), BigInt.asIntN(64, value >> 64n)];
}
