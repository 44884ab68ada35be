import { errorAt, type InputError } from '../../source/input-error.js';
import { didYouMean } from '../../source/suggest.js';
import type { Token, Tokens } from './tokens.js';

const ITEM_WORDS = 'const shared sync mutex rwlock barrier fn thread locations exists forall'.split(' ');
const STATEMENT_WORDS = 'let if else while do for break continue return atomic irrevocable'.split(' ');
const TYPE_WORDS = 'int long unsigned bool char void var auto volatile atomic_int function def'.split(' ');

/** Operators of other languages, and ours for them. */
const FOREIGN = new Map(
  Object.entries({
    '/\\': '&&',
    '\\/': '||',
    and: '&&',
    or: '||',
    ':=': '=',
    '===': '==',
    '!==': '!=',
  }),
);

const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));

/** The likely cause of a parse that stops at the token with this index. `expected` is Ohm's list. */
export function syntaxError(tokens: Tokens, index: number, expected: string): InputError {
  const { source, list } = tokens;
  const found: Token | undefined = list[index];
  const previous: Token | undefined = list[index - 1];
  const at = (offset: number, message: string): InputError => errorAt(source, offset, 'syntax', message);
  const lineOf = (token: Token): number => source.position(token.start).line;
  const open = openBrackets(list.slice(0, index)).at(-1);
  const neverClosed = (token: Token): InputError => at(token.start, `this '${token.text}' is never closed`);

  const ours = FOREIGN.get(found?.text);
  if (ours) return at(found.start, `'${found.text}' is written '${ours}' in this notation`);
  if (!found && open) return neverClosed(open);

  const first = list[statementStart(list, index, open)] ?? found;
  const inBlock = open?.text === '{';
  if (inBlock && ITEM_WORDS.includes(first.text) && first !== found) {
    if (openBrackets(list).includes(open)) return neverClosed(open);
    const hint = first.text === 'const' ? "; a local is declared with 'let'" : '';
    return at(first.start, `'${first.text}' belongs at the top level, outside threads and functions${hint}`);
  }
  if (TYPE_WORDS.includes(first.text) && (first === found || first === previous)) {
    const how = open ? "a local with 'let'" : "a variable with 'shared' or 'sync', and a function with 'fn'";
    return at(first.start, `unexpected '${first.text}': declare ${how}`);
  }
  if (previous && TYPE_WORDS.includes(previous.text) && /^\w/.test(found?.text ?? '')) {
    return at(
      previous.start,
      `unexpected '${previous.text}': every value is an integer, so no type is written`,
    );
  }
  if (!open && first === found) {
    if (/^[)\]}]$/.test(found.text)) return at(found.start, `this '${found.text}' closes nothing`);
    const hint = STATEMENT_WORDS.includes(found.text)
      ? '; statements belong inside a thread'
      : index === 0 && lineOf(found) === source.position(source.text.indexOf(tokens.testName)).line
        ? "; a test's name is one word"
        : didYouMean(found.text, ITEM_WORDS);
    return at(found.start, `expected a declaration, a thread or a condition, found '${found.text}'${hint}`);
  }
  if (found?.text === 'else' && first === found) return at(found.start, "this 'else' follows no 'if'");
  const keywordLike = first === previous ? /^[\w{]/.test(found?.text ?? '') : found?.text === '{';
  if (inBlock && keywordLike && !STATEMENT_WORDS.includes(first.text) && lineOf(previous) === lineOf(found)) {
    const hint = didYouMean(first.text, STATEMENT_WORDS);
    if (hint) return at(first.start, `no statement starts with '${first.text}'${hint}`);
  }

  const wanted = wantedOf(expected, open);
  if (!found || (wanted === "';'" && (found.text === '}' || lineOf(found) > lineOf(previous)))) {
    return at(previous.end, `expected ${wanted} after '${previous.text}'`);
  }
  const isKeyword = wanted === 'a name' && STATEMENT_WORDS.includes(found.text);
  const isPointer = wanted === 'an expression' && /^[*&]$/.test(found.text) && !/^[*&]+$/.test(previous.text);
  const hint = isKeyword
    ? ', which is a keyword'
    : isPointer
      ? '; there are no pointers: name the variable itself'
      : '';
  return at(found.start, `expected ${wanted}, found '${found.text}'${hint}`);
}

function openBrackets(list: readonly Token[]): Token[] {
  const open: Token[] = [];
  for (const token of list) {
    if (CLOSERS.has(token.text)) open.push(token);
    else if (token.text === CLOSERS.get(open.at(-1)?.text ?? '')) open.pop();
  }
  return open;
}

function statementStart(list: readonly Token[], index: number, open: Token | undefined): number {
  let start = index;
  while (start > 0 && list[start - 1] !== open && !/^[;{}]$/.test(list[start - 1].text)) start--;
  return start;
}

/** The one thing most worth asking for, out of all that could come next. */
function wantedOf(expected: string, open: Token | undefined): string {
  const has = (text: string): boolean => expected.includes(`"${text}"`);
  if (has('if') && has('{')) return 'a statement';
  if (expected.includes('a number')) return 'an expression';
  if (expected.includes('a name')) return 'a name';
  const closer = CLOSERS.get(open?.text ?? '') ?? ';';
  const text = [':', ';', closer, '{', '(', 'while'].find(has);
  return text ? `'${text}'` : 'a declaration, a thread or a condition';
}
