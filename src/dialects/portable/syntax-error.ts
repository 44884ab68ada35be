import { errorAt, type InputError } from '../../source/input-error.js';
import type { Source } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import { builtins } from './builtins.js';
import type { Token, Tokens } from './tokens.js';

const ITEM_WORDS = 'const shared sync mutex rwlock barrier condvar fn thread locations exists forall'.split(
  ' ',
);
const STATEMENT_WORDS = 'let if else while do for break continue return atomic irrevocable'.split(' ');
const TYPE_WORDS = 'int long unsigned bool char void var auto volatile atomic_int function def'.split(' ');

/** Operators of other languages, and ours for them. */
const FOREIGN = new Map(
  Object.entries({ '/\\': '&&', '\\/': '||', and: '&&', or: '||', ':=': '=', '===': '==', '!==': '!=' }),
);

const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));

/** Where a parse stops. Past either end of the test stands a token with no text. */
interface Stop {
  readonly source: Source;
  readonly list: readonly Token[];
  readonly found: Token;
  readonly previous: Token;
  /** Of the statement, declaration or bracket that the parse was in. */
  readonly first: Token;
  /** The innermost bracket that is open there. */
  readonly open: Token | undefined;
  /** No line ends between `previous` and `found`. */
  readonly sameLine: boolean;
}

type Cause = readonly [offset: number, message: string];

/** The likely cause of a parse that stops at the token with this index. `expected` is Ohm's list. */
export function syntaxError(
  { source, list, headerEnd }: Tokens,
  index: number,
  expected: string,
): InputError {
  const previous = list[index - 1] ?? { text: '', start: headerEnd, end: headerEnd };
  const found = list[index] ?? { text: '', start: previous.end, end: previous.end };
  const open = openBrackets(list.slice(0, index)).at(-1);
  const before = list.findLastIndex(
    (token, i) => i < index && (token === open || /^[;{}]$/.test(token.text)),
  );
  const sameLine = !source.text.slice(previous.end, found.start).includes('\n');
  const stop = { source, list, found, previous, first: list[before + 1] ?? found, open, sameLine };
  const [offset, message] =
    unclosed(stop) ?? otherLanguage(stop) ?? misplaced(stop) ?? misspelt(stop) ?? missing(stop, expected);
  return errorAt(source, offset, 'syntax', message);
}

function unclosed({ list, found, first, open }: Stop): Cause | undefined {
  const ranOn = !found.text || (ITEM_WORDS.includes(first.text) && first !== found);
  if (open && ranOn && openBrackets(list).includes(open))
    return [open.start, `this '${open.text}' is never closed`];
}

function otherLanguage({ list, found, previous, first, open }: Stop): Cause | undefined {
  const ours = FOREIGN.get(found.text);
  if (ours) return [found.start, `'${found.text}' is written '${ours}' in this notation`];
  if (/^[*&]$/.test(found.text) && /^[(,=;{]$/.test(previous.text)) {
    if (open && list[list.indexOf(open) - 2]?.text === 'fn')
      return [
        found.start,
        `unexpected '${found.text}': a parameter that names a variable is written 'shared name'`,
      ];
    return [found.start, `unexpected '${found.text}': there are no pointers, so name the variable itself`];
  }
  if (found.text === ':' && /^P\d+$/.test(previous.text)) {
    return [previous.start, `a thread is named by its number alone: write '${previous.text.slice(1)}:'`];
  }
  if (!open && first === found && TYPE_WORDS.includes(found.text)) {
    return [
      found.start,
      `unexpected '${found.text}': declare a variable with 'shared' or 'sync', and a function with 'fn'`,
    ];
  }
  if (TYPE_WORDS.includes(previous.text) && /^[\w*]/.test(found.text)) {
    const advice =
      open?.text === '{'
        ? "declare a local with 'let'"
        : "there are no types; write the name alone, after 'let' for a local";
    return [previous.start, `unexpected '${previous.text}': ${advice}`];
  }
}

function misplaced({ found, previous, first, open, sameLine }: Stop): Cause | undefined {
  if (open?.text === '{' && ITEM_WORDS.includes(first.text) && first !== found) {
    const hint = first.text === 'const' ? "; a local is declared with 'let'" : '';
    return [first.start, `'${first.text}' belongs at the top level, outside threads and functions${hint}`];
  }
  if (first !== found) return undefined;
  if (open) return found.text === 'else' ? [found.start, "this 'else' follows no 'if'"] : undefined;
  if (/^[)\]}]$/.test(found.text)) return [found.start, `this '${found.text}' closes nothing`];
  let hint = didYouMean(found.text, ITEM_WORDS);
  if (/^cond(ition)?$/.test(found.text)) hint = "; a condition variable is declared with 'condvar'";
  if (STATEMENT_WORDS.includes(found.text)) hint = '; statements belong inside a thread';
  if (!previous.text && sameLine) hint ||= "; a test's name is one word";
  return [found.start, `expected a declaration, a thread or a condition, found '${found.text}'${hint}`];
}

/** A misspelt keyword reads as a name or a call, so the parse stops only after it. */
function misspelt({ found, previous, first, open, sameLine }: Stop): Cause | undefined {
  const readAsTerm = (first === previous || previous.text === ')') && /^[\w{]/.test(found.text);
  if (open?.text !== '{' || !readAsTerm || !(sameLine || found.text === '{')) return undefined;
  if (first === previous && /^(atomic|irrevocable)$/.test(first.text))
    return [found.start, `expected '{' after '${first.text}'`];
  if (first === previous && builtins().get(first.text)?.place)
    return [found.start, `expected '(' after '${first.text}'`];
  const hint = STATEMENT_WORDS.includes(first.text) ? '' : didYouMean(first.text, STATEMENT_WORDS);
  if (hint) return [first.start, `no statement starts with '${first.text}'${hint}`];
}

function missing({ found, previous, open, sameLine }: Stop, expected: string): Cause {
  const wanted = wantedOf(expected, open);
  if (!found.text || (wanted === "';'" && (found.text === '}' || !sameLine))) {
    return [previous.end, `expected ${wanted} after '${previous.text}'`];
  }
  let hint = wanted === 'a name' && STATEMENT_WORDS.includes(found.text) ? ', which is a keyword' : '';
  if (previous.text === 'thread')
    hint = "; threads count from 0 in file order, and 'thread[N]' makes N copies";
  return [found.start, `expected ${wanted}, found '${found.text}'${hint}`];
}

function openBrackets(list: readonly Token[]): Token[] {
  const open: Token[] = [];
  for (const token of list) {
    if (CLOSERS.has(token.text)) open.push(token);
    else if (token.text === CLOSERS.get(open.at(-1)?.text ?? '')) open.pop();
  }
  return open;
}

/** The one thing most worth asking for, out of all that could come next. */
function wantedOf(expected: string, open: Token | undefined): string {
  const has = (text: string): boolean => expected.includes(`"${text}"`);
  if (has('if') && has('{')) return 'a statement';
  if (expected.includes('a number')) return 'an expression';
  if (expected.includes('a name')) return 'a name';
  const text = [':', ';', CLOSERS.get(open?.text ?? '') ?? ';', '{', '(', 'while'].find(has);
  return text ? `'${text}'` : 'a declaration, a thread or a condition';
}
