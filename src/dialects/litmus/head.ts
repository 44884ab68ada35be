import { errorAt } from '../../source/input-error.js';
import { LIMITS } from '../../source/limits.js';
import type { Source, Span } from '../../source/source.js';
import { commentEnd, forEachPart, lineEnd, plainText, skipBlanks } from './comments.js';
import type { DeclaredType } from './declared-type.js';
import { PieceError, PieceReader, type Piece } from './piece.js';
import { literalOf, placeOf, type Literal, type Place } from './place.js';
import { orUnmodelled, unquoteLabels } from './unmodelled.js';

/** One entry of the initial state. With a type, `place.index` is an array's length. */
export interface InitialEntry {
  readonly type: DeclaredType;
  readonly place: Place;
  readonly value: Literal | undefined;
  readonly span: Span;
}

/** A test up to the end of its initial state. */
export interface Head {
  readonly name: string;
  /** The `Variant=` line, which asks herd7 for other semantics. */
  readonly variant: { readonly names: readonly string[]; readonly start: number } | undefined;
  readonly entries: readonly InitialEntry[];
  /** Where the threads begin. */
  readonly end: number;
}

const QUALIFIERS = /^(?:_Atomic|volatile|const|static)$/;

const entryReader = new PieceReader('initial', (piece: Piece): Omit<InitialEntry, 'span'> => {
  const [words, stars, place, , value] = piece.tree.children;
  const name = words.children
    .map((word) => piece.text(word))
    .filter((word) => !QUALIFIERS.test(word))
    .join(' ');
  if (/^pteval_t|^parel1_t|^float|^double/.test(name)) {
    throw new PieceError(0, 'unsupported', `the type '${name}' is not modelled`);
  }
  return {
    type: { name, pointer: stars.children.length > 0 },
    place: placeOf(piece, place),
    value: value.children.length > 0 ? literalOf(piece, value.children[0]) : undefined,
  };
});

const TITLE = /\w+[ \t]*([^\s"“{(;]*)/y;
/** Between the title and the state: a description, a comment, a `key=value` line, or the state's brace. */
const PREAMBLE = /["“][^"”\n]*["”]|\(\*|\/[/*]|^[ \t]*([A-Za-z][\w./-]*)[ \t]*=(.*)|\{/gm;

/** Reads the header and the initial state of a test in any of herd7's dialects. */
export function readHead(source: Source): Head {
  const { text } = source;
  TITLE.lastIndex = skipBlanks(source, 0);
  const title = TITLE.exec(text)?.[1];
  if (!title) throw errorAt(source, TITLE.lastIndex, 'syntax', "expected the test's name");
  let variant: Head['variant'];
  let unclosed = 0;
  PREAMBLE.lastIndex = TITLE.lastIndex;
  for (let found; (found = PREAMBLE.exec(text));) {
    if (found[0] === '{')
      return { name: testName(source, title), variant, ...readState(source, found.index) };
    if (found[0] === '(*' || found[0].startsWith('/')) {
      const end = noteEnd(source, found.index);
      // Each unclosed note costs a pass over the file.
      if (end === undefined && ++unclosed > LIMITS.nesting)
        throw errorAt(source, found.index, 'syntax', 'this comment is never closed');
      PREAMBLE.lastIndex = end ?? lineEnd(text, found.index);
    } else if (found[1]?.toLowerCase() === 'variant') {
      variant = { names: found[2].split(/[\s,]+/).filter(Boolean), start: found.index };
    }
  }
  const end = lineEnd(text, TITLE.lastIndex);
  throw errorAt(source, end, 'syntax', "expected the initial state, in '{' and '}', after the header");
}

function testName(source: Source, title: string): string {
  const name = title === '--' ? source.file.slice(source.file.search(/[^/\\]*$/)) : title;
  return name.endsWith('.litmus') ? name.slice(0, -'.litmus'.length) : name;
}

/** Notes above the state are free text to herd7: they quote C, such as `f(*x)`, and some are never closed. */
function noteEnd(source: Source, start: number): number | undefined {
  if (source.text[start] !== '(') return commentEnd(source, start);
  const bracket = /\(\*(?![\w(])|\*\)/g;
  bracket.lastIndex = start + 2;
  for (let depth = 1, found; (found = bracket.exec(source.text));) {
    depth += found[0] === '(*' ? 1 : -1;
    if (depth === 0) return bracket.lastIndex;
  }
  return undefined;
}

function readState(source: Source, open: number): Pick<Head, 'entries' | 'end'> {
  const close = closingBrace(source, open);
  const text = unquoteLabels(plainText(source, open + 1, close));
  const entries: InitialEntry[] = [];
  orUnmodelled(source, open + 1, text, () =>
    forEachPart(text, open + 1, ';', (part, start) => {
      const { type, place, value } = entryReader.at(source, start, part);
      entries.push({ type, place, value, span: { start, end: start + part.length } });
    }),
  );
  return { entries, end: close + 1 };
}

const BRACE = /[{}]|\(\*|\/[/*]/g;

function closingBrace(source: Source, open: number): number {
  BRACE.lastIndex = open;
  for (let depth = 0, found; (found = BRACE.exec(source.text));) {
    if (found[0] === '{') depth++;
    else if (found[0] !== '}') BRACE.lastIndex = commentEnd(source, found.index);
    else if (--depth === 0) return found.index;
  }
  throw errorAt(source, open, 'syntax', "the initial state has no closing '}'");
}
