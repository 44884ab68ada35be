import { converted, binary, constant, type Expression } from '../../program/expression.js';
import { INT64, type IntegerType } from '../../program/value.js';

/** An integer type behind `stars` levels of pointer. */
export interface CType extends IntegerType {
  readonly stars: number;
  readonly boolean: boolean;
  /** Of a shared variable that is declared atomic and used by its own name. Through a parameter, `*x` is plain. */
  readonly atomic: boolean;
}

export interface Typed {
  readonly value: Expression;
  readonly type: CType;
}

/**
 * Every cell and every access has this size, whatever its type. Litmus tests keep pointers in `int`
 * and cast freely, and mean no mixed-size access by it.
 */
export const CELL_SIZE = 4;

export const INT: CType = { bits: 32, signed: true, stars: 0, boolean: false, atomic: false };
export const LONG: CType = { ...INT, bits: 64 };

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['NULL', 0],
  ['false', 0],
  ['true', 1],
  ['ATOMIC_FLAG_INIT', 0],
]);

const TYPE_WORD =
  /^(?:const|volatile|static|register|restrict|signed|unsigned|void|bool|_Bool|char|short|int|long|u?int(?:8|16|32|64|ptr|max)_t|s?size_t|ptrdiff_t|atomic(?:64|_long)?_t|(?:raw_)?spinlock_t|mtx_t|atomic_(?:flag|bool|[su]?char|u?(?:short|int|l?long|intptr_t)|size_t))$/;

export function isTypeWord(word: string): boolean {
  return TYPE_WORD.test(word);
}

/** The kernel's `u32` and its like, which tests also use as names of variables. */
export function isShortTypeWord(word: string): boolean {
  return /^[us](?:8|16|32|64)$/.test(word);
}

/** The type that these words and stars spell. */
export function typeOf(tokens: readonly string[]): CType {
  const words = tokens.filter((_, index) => tokens[index - 1] !== 'struct').join(' ');
  const boolean = /bool|flag/i.test(words);
  const bits = /char|8/.test(words)
    ? 8
    : /short|16/.test(words)
      ? 16
      : /long|64|ptr|size|max|void/.test(words)
        ? 64
        : 32;
  const signed = !/(?:^|[ _])u|(?:^|[ _])size_t/.test(words);
  return { bits, signed, stars: tokens.filter((token) => token === '*').length, boolean, atomic: false };
}

export function pointerTo(type: CType): CType {
  return withStars(type, type.stars + 1);
}

/** herd7 lets a test dereference an integer variable; what it finds there is taken to be of the same type. */
export function pointee(type: CType): CType {
  return type.stars === 0 ? type : withStars(type, type.stars - 1);
}

function withStars({ bits, signed, boolean, atomic }: CType, stars: number): CType {
  return { bits, signed, stars, boolean, atomic };
}

export function integerTypeOf(type: CType): IntegerType {
  return type.stars > 0 ? INT64 : { bits: type.bits, signed: type.signed };
}

/** The type in which C computes on these operands. */
export function commonType(a: CType, b: CType): CType {
  const [left, right] = [a, b].map((type) => (type.stars > 0 ? LONG : type.bits < 32 ? INT : type));
  const { bits, signed } =
    left.bits > right.bits || (left.bits === right.bits && !left.signed) ? left : right;
  return bits === 32 && signed ? INT : { ...INT, bits, signed };
}

/** Adds no conversion where every value of the old type fits the new. */
export function castTo({ value, type: from }: Typed, to: CType): Expression {
  if (to.stars > 0) return value;
  if (to.boolean) return from.boolean && from.stars === 0 ? value : binary('notEqual', value, constant(0));
  const fits = from.signed === to.signed ? from.bits <= to.bits : to.signed && from.bits < to.bits;
  return fits || from.stars > 0 ? value : converted(value, to);
}

/** Memory holds the signed reading of a cell's bits, so that the usual signed load needs no conversion. */
export function toMemory(typed: Typed, type: CType): Expression {
  const value = castTo(typed, type);
  return type.signed || type.stars > 0 ? value : converted(value, { bits: type.bits, signed: true });
}

export function fromMemory(value: Expression, type: CType): Typed {
  return { value: type.signed || type.stars > 0 ? value : converted(value, type), type };
}
