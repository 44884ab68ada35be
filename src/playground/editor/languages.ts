// Highlighting, which must cope with half-written text and so does not use the grammars.
import { StreamLanguage, type StringStream } from '@codemirror/language';
import { architectureOfHeader } from '../../dialects/registry.js';

const words = (list: string): RegExp => new RegExp(`^(?:${list.trim().split(/\s+/).join('|')})$`);

const KEYWORDS =
  words(`const shared sync mutex rwlock barrier condvar fn thread let if else while do for break continue
  return atomic irrevocable retry fence assert assume exists forall locations filter not`);
const TYPES = words(
  'int long char short unsigned signed void bool volatile struct _Atomic atomic_\\w+ \\w+_t',
);
const CONSTANTS = words(
  'true false tid NULL XABORT_[A-Z]+ (?:memory_order_)?(?:relaxed|consume|acquire|release|acq_rel|seq_cst)',
);
const CAT_KEYWORDS =
  words(`let rec and when acyclic irreflexive empty show unshow subset assert as fun include
  instructions in undefined_unless flag variant begin end procedure call enum debug match with forall from do
  try if then else catdep default not`);

interface Comment {
  /** What ends the comment that is open. */
  closer: '*)' | '*/';
  depth: number;
}

interface LitmusState extends Comment {
  dialect: 'portable' | 'C' | 'assembly' | undefined;
  /** In assembly that reads as expressions, the words to highlight in place of mnemonics. */
  keywords?: RegExp;
  /** In assembly, the next word starts a cell of the table. */
  atCell: boolean;
}

/** Reads on in a comment, or starts one. `opens` says whether `(*` would. */
function comment(stream: StringStream, state: Comment, opens: boolean): boolean {
  if (state.depth === 0) {
    if (stream.match(/^\/\/.*/)) return true;
    if (opens && stream.match('(*')) state.closer = '*)';
    else if (stream.match('/*')) state.closer = '*/';
    else return false;
    state.depth = 1;
  }
  while (state.depth > 0 && !stream.eol()) {
    if (stream.match(state.closer)) state.depth--;
    else if (state.closer === '*)' && stream.match('(*')) state.depth++;
    else stream.next();
  }
  return true;
}

function litmusToken(stream: StringStream, state: LitmusState): string | null {
  if (stream.sol()) state.atCell = true;
  if (stream.eatSpace()) return null;
  // In C, `(*x)` is no comment.
  const opens = state.dialect !== 'C' || !stream.match(/^\(\*+[\w(]/, false);
  if (comment(stream, state, opens)) return 'comment';
  if (state.dialect === undefined) {
    const first = /^\S*/.exec(stream.string.slice(stream.pos))![0];
    state.dialect = first === 'test' ? 'portable' : first === 'C' ? 'C' : 'assembly';
    state.keywords = architectureOfHeader(first)?.keywords;
    stream.match(/^\S+\s*\S*/);
    return 'heading';
  }
  const startsCell = state.atCell;
  state.atCell = false;
  if (stream.match(/^"[^"]*"?/)) return 'string';
  if (stream.match(/^[#$]?\d\w*/)) return 'number';
  if (!stream.match(state.dialect === 'assembly' ? /^[A-Za-z_][\w.]*/ : /^[A-Za-z_]\w*/)) {
    const sign = stream.next();
    state.atCell = sign === '|' || (sign === ':' && startsCell);
    return null;
  }
  const word = stream.current();
  if (KEYWORDS.test(word) || /^P\d+$/.test(word)) return 'keyword';
  if (state.dialect === 'assembly') {
    state.atCell = startsCell && stream.peek() === ':';
    if (state.keywords) return state.keywords.test(word) ? 'macroName' : null;
    return startsCell && !stream.match(/^\s*[=:]/, false) ? 'macroName' : null;
  }
  if (stream.match(/^\s*\(/, false)) return 'macroName';
  if (CONSTANTS.test(word)) return 'atom';
  return state.dialect === 'C' && TYPES.test(word) ? 'typeName' : null;
}

export const litmusLanguage = StreamLanguage.define<LitmusState>({
  startState: () => ({ dialect: undefined, atCell: true, closer: '*)', depth: 0 }),
  token: litmusToken,
  languageData: { commentTokens: { line: '//' } },
});

export const catLanguage = StreamLanguage.define<Comment>({
  startState: () => ({ closer: '*)', depth: 0 }),
  token(stream, state) {
    if (stream.eatSpace()) return null;
    if (comment(stream, state, true)) return 'comment';
    if (stream.match(/^"[^"]*"?/)) return 'string';
    if (stream.match(/^'[\w.-]+/)) return 'atom';
    if (!stream.match(/^[A-Za-z_][\w.-]*/)) {
      stream.next();
      return null;
    }
    const word = stream.current();
    if (CAT_KEYWORDS.test(word)) return 'keyword';
    return /^[A-Z]/.test(word) ? 'typeName' : null;
  },
  languageData: { commentTokens: { block: { open: '(*', close: '*)' } } },
});
