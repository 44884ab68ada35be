import { InputError } from '../source/input-error.js';
import { didYouMean } from '../source/suggest.js';

export interface Option {
  /** `strings` may be given several times; a `list` may also be separated by commas. */
  readonly type: 'boolean' | 'string' | 'strings' | 'list' | 'integer' | 'number';
  readonly describe: string;
  /** What the help calls its value, such as `FILE`. */
  readonly value?: string;
  /** One letter. */
  readonly alias?: string;
  readonly choices?: readonly string[];
  /** The least value of a number; by default 0. */
  readonly min?: number;
  /** The value of an option that is given with none. */
  readonly implied?: string;
}

/** By the option's name, without its dashes. */
export type OptionTable = Readonly<Record<string, Option>>;

interface ValueTypes {
  boolean: boolean;
  string: string;
  strings: string[];
  list: string[];
  integer: number;
  number: number;
}

export type Values<T extends OptionTable> = { readonly [Name in keyof T]?: ValueTypes[T[Name]['type']] };

export const usageError = (message: string): InputError => new InputError('invalid', message);

/** Splits the words after a command into options and operands. It is yargs-free, for the sake of start-up. */
export function parseOptions<T extends OptionTable>(
  words: readonly string[],
  table: T,
): { values: Values<T>; operands: string[] } {
  const values: Record<string, ValueTypes[Option['type']]> = {};
  const operands: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (word === '--') return { values: values as Values<T>, operands: operands.concat(words.slice(i + 1)) };
    if (!isOption(word)) {
      operands.push(word);
      continue;
    }
    const [name, attached] = identify(word, table);
    const option = table[name];
    if (option.type === 'boolean') {
      if (attached !== undefined) throw usageError(`--${name} takes no value`);
      values[name] = true;
      continue;
    }
    const text = attached ?? (i + 1 < words.length && !isOption(words[i + 1]) ? words[++i] : option.implied);
    if (text === undefined) throw usageError(`--${name} needs a value`);
    const value = valueOf(name, option, text);
    values[name] = Array.isArray(value) ? [...((values[name] as string[]) ?? []), ...value] : value;
  }
  return { values: values as Values<T>, operands };
}

const isOption = (word: string): boolean => word[0] === '-' && /^-[^\d.]/.test(word);

/** The name of the option that a word gives, and any value attached to it. */
function identify(word: string, table: OptionTable): [string, string | undefined] {
  const names = Object.keys(table);
  const [, dashes, name, attached] = /^(--?)([^=]*)(?:=(.*))?$/s.exec(word)!;
  if (dashes === '--' && names.includes(name)) return [name, attached];
  const short = names.find((other) => table[other].alias === word[1]);
  // `-model`, as herd7 spells it, is not `-m odel`.
  if (short !== undefined && !names.includes(name))
    return [short, word.slice(2).replace(/^=/, '') || undefined];
  const longer = names.find((other) => name.length > 2 && other.startsWith(name));
  const hint = didYouMean(longer ?? name, [...names, 'help']).replace("'", "'--");
  throw usageError(`unknown option '${dashes}${name}'${hint || '; --help lists the options'}`);
}

function valueOf(name: string, { type, choices, min = 0 }: Option, text: string): string | string[] | number {
  if (type === 'integer' || type === 'number') {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= min && (type === 'number' ? Number.isFinite(value) : Number.isSafeInteger(value)))
      return value;
    const kind = type === 'integer' ? 'a whole number' : 'a number';
    throw usageError(`--${name} takes ${kind} of at least ${min}, not '${text}'`);
  }
  const items = type === 'list' ? text.split(',').flatMap((item) => item.trim() || []) : [text];
  if (items.length === 0 || (text === '' && type === 'string')) throw usageError(`--${name} needs a value`);
  const wrong = choices && items.find((item) => !choices.includes(item));
  if (choices && wrong !== undefined) {
    throw usageError(
      `--${name} takes one of ${choices.join(', ')}, not '${wrong}'${didYouMean(wrong, choices)}`,
    );
  }
  return type === 'string' ? text : items;
}
