// yargs splits the words after a command into options and operands, and this file checks what it finds.
import yargs, { type Options } from 'yargs';
import { didYouMean } from '../source/suggest.js';
import { usageError, type Option, type OptionTable, type Values } from './options.js';

/** A name is taken as it is written, and a value stays text until `valueOf` has checked it. */
const CONFIGURATION = {
  'boolean-negation': false,
  'camel-case-expansion': false,
  'dot-notation': false,
  'parse-numbers': false,
  'parse-positional-numbers': false,
  'populate--': true,
  'strip-aliased': true,
  'unknown-options-as-args': true,
};

export function parseOptions<T extends OptionTable>(
  words: readonly string[],
  table: T,
): { values: Values<T>; operands: string[] } {
  words = withValuesJoined(words, table);
  const declared = Object.entries(table).map(([name, { type, alias }]): [string, Options] => [
    name,
    type === 'boolean' ? { type, alias, nargs: 0 } : { type: 'string', alias, nargs: 1 },
  ]);
  const parsed = yargs(spelledForYargs(words, table))
    .parserConfiguration(CONFIGURATION)
    .locale('en')
    .help(false)
    .version(false)
    .options(Object.fromEntries(declared))
    .fail((message) => refuse(message, table))
    .parseSync();
  const { _: loose, '--': afterDashes = [], ...given } = parsed;
  const operands = loose.map(String);
  for (const word of operands) if (isOption(word)) refuseUnknown(word, table);
  const values: Record<string, unknown> = {};
  for (const [name, found] of Object.entries(given)) {
    if (name === '$0') continue;
    if (!Object.hasOwn(table, name)) refuseUnknown(name.length > 1 ? `--${name}` : `-${name}`, table);
    const option = table[name];
    if (option.type === 'boolean') {
      values[name] = true;
      continue;
    }
    const texts = [found].flat() as string[];
    // yargs takes an option that it does not know for the value of the option before it.
    if (texts.some((text) => isOption(text) && words.includes(text)) && !option.takesDashes)
      throw usageError(`--${name} needs a value`);
    const each = texts.map((text) => valueOf(name, option, text));
    values[name] = option.type === 'list' || option.type === 'strings' ? each.flat() : each.at(-1);
  }
  return { values: values as Values<T>, operands: operands.concat(afterDashes as string[]) };
}

const isOption = (word: string): boolean => /^-[^\d.]/.test(word);

const nameOfLetter = (letter: string, table: OptionTable): string | undefined =>
  Object.keys(table).find((name) => table[name].alias === letter);

/** `--cflags -O2` becomes `--cflags=-O2`. */
function withValuesJoined(words: readonly string[], table: OptionTable): string[] {
  const joined: string[] = [];
  for (const word of words) {
    const last = joined.at(-1) ?? '';
    const isValue = last.startsWith('--') && table[last.slice(2)]?.takesDashes && !joined.includes('--');
    joined.push(isValue ? `${joined.pop()}=${word}` : word);
  }
  return joined;
}

/**
 * Rewrites two spellings that yargs lacks: `-mtso` becomes `-m=tso`, and an option whose value may be
 * left out, such as `--expect`, is given the value that it then has.
 */
function spelledForYargs(words: readonly string[], table: OptionTable): string[] {
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  return words.map((word, i) => {
    if (i >= end || !isOption(word)) return word;
    if (word.startsWith('--')) {
      const implied = table[word.slice(2)]?.implied;
      return implied !== undefined && (i + 1 === end || isOption(words[i + 1])) ? `${word}=${implied}` : word;
    }
    // `-model`, as herd7 spells it, is not `-m odel`.
    if (Object.hasOwn(table, word.slice(1).split('=')[0])) refuseUnknown(word, table);
    for (let end = 2; end < word.length && word[end] !== '='; end++) {
      const name = nameOfLetter(word[end - 1], table);
      if (name === undefined) break;
      if (table[name].type !== 'boolean') return `${word.slice(0, end)}=${word.slice(end)}`;
    }
    return word;
  });
}

/** Puts one of yargs's complaints, which end with the option's name or letter, in our words. */
function refuse(message: string, table: OptionTable): never {
  const spelt = message.slice(message.lastIndexOf(' ') + 1);
  const name = nameOfLetter(spelt, table) ?? spelt;
  throw usageError(`--${name} ${table[name]?.type === 'boolean' ? 'takes no value' : 'needs a value'}`);
}

function refuseUnknown(word: string, table: OptionTable): never {
  const names = Object.keys(table);
  const [, dashes, name] = /^(--?)([^=]*)/.exec(word)!;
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
