import { InputError } from '../source/input-error.js';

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
  /** Its value may begin with a dash. */
  readonly takesDashes?: boolean;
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

/** What the help says of a command. */
export interface CommandHelp<T extends OptionTable = OptionTable> {
  readonly name: string;
  /** One line. */
  readonly summary: string;
  /** What follows the name in the usage line, such as `FILE...`. */
  readonly operands?: string;
  readonly options: T;
  /** The words after the command's name, and what they do. */
  readonly examples: readonly (readonly [string, string])[];
}
