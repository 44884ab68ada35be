import { isShortTypeWord, isTypeWord } from './c-type.js';

export interface Tokens {
  readonly texts: readonly string[];
  readonly offsets: readonly number[];
  /** One character for each token: what c.ohm matches. */
  readonly shape: string;
}

const TOKEN =
  /(?:"(?:[^"\\\n]|\\.)*"(?:\s+(?="))?)+|__\w+\s*\{[\w\s,-]*\}|\w+|\+\+|--|->|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|\S/gu;

/** Of the tokens that are not words, those that stand for themselves or for a few of their kind. */
const MARKS = '()[]{},?:=<>*&+!';
const SAME_AS: ReadonlyMap<string, string> = new Map([
  ['-', '+'],
  ['~', '!'],
  ['++', 'i'],
  ['--', 'i'],
  ['->', '#'],
  ['struct', 's'],
  ['_Atomic', 'a'],
]);

export function tokenize(text: string): Tokens {
  const texts: string[] = [];
  const offsets: number[] = [];
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(text));) {
    texts.push(match[0]);
    offsets.push(match.index);
  }
  let shape = '';
  for (let index = 0; index < texts.length; index++) shape += classOf(texts, index);
  return { texts, offsets, shape };
}

function classOf(texts: readonly string[], index: number): string {
  const text = texts[index];
  if (text.length === 1 && MARKS.includes(text)) return text;
  const same = SAME_AS.get(text);
  if (same) return same;
  if (/^\d|^"./.test(text)) return '0';
  if (!/^\w/.test(text)) return /^[-+*/%&|^<>=!]/.test(text) ? 'o' : '#';
  if (text.endsWith('}')) return 'g';
  if (text === 'atomic' && texts[index + 1] === '<') return 'a';
  return isTypeWord(text) || (isShortTypeWord(text) && standsAsType(texts, index)) ? 't' : 'n';
}

function standsAsType(texts: readonly string[], index: number): boolean {
  const [before = ',', next = '', after = ''] = [texts[index - 1], texts[index + 1], texts[index + 2]];
  if (/^[a-z_]/i.test(next)) return true;
  if (next === ')') return before === '(' && /^[\w(~!]/.test(after);
  return next === '*' && (before === ',' || isTypeWord(before) || after === ')' || after === '*');
}
