import type { Quantifier } from '../../program/program.js';
import { errorAt } from '../../source/input-error.js';
import type { Source, Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import { forEachPart, plainText } from './comments.js';
import type { DeclaredType } from './declared-type.js';
import { describeToken, PieceReader } from './piece.js';
import { placeOf, type Place } from './place.js';
import { readProposition, type Proposition } from './proposition.js';
import { orUnmodelled, unquoteLabels } from './unmodelled.js';

export interface ShownPlace {
  readonly place: Place;
  readonly type: DeclaredType;
  readonly span: Span;
}

/** What follows a test's threads. */
export interface Tail {
  readonly locations: readonly ShownPlace[];
  readonly filter: Proposition | undefined;
  readonly condition:
    { readonly quantifier: Quantifier; readonly proposition: Proposition; readonly span: Span } | undefined;
}

/** The words that can begin a tail. */
export const TAIL_KEYWORD =
  /(?:(?:[~¬]\s*|\bnot\s+)?(?:\bexists\b|∃)|∀|\b(?:forall|final|[oO]bserved|locations|filter)\b)/;

const KEYWORDS = new RegExp(`${TAIL_KEYWORD.source}(?!\\s*[=:\\];])|\\bwith\\s+(?=[\\w.-]+\\s*:)`, 'g');

const shownReader = new PieceReader('shown', (piece) => {
  const [place, type, star] = piece.tree.children;
  const name = type.children.length > 0 ? piece.text(type.children[0]) : '';
  return { place: placeOf(piece, place), type: { name, pointer: star.children.length > 0 } };
});

/** Reads `locations`, `filter` and the condition, each optional, from `start` to the end of the test. */
export function readTail(source: Source, start: number): Tail {
  const text = unquoteLabels(plainText(source, start));
  return orUnmodelled(source, start, text, () => readSections(source, start, text));
}

function readSections(source: Source, start: number, text: string): Tail {
  const locations: ShownPlace[] = [];
  let filter: Tail['filter'];
  let condition: Tail['condition'];

  const setCondition = (keyword: string, at: number, body: string): void => {
    if (condition) throw errorAt(source, at, 'syntax', 'a test has only one condition');
    const from = at + keyword.length;
    const read = /bserved$/.test(keyword) ? readObserved : readProposition;
    const quantifier = /^[~¬n]/.test(keyword) ? '~exists' : /forall|∀/.test(keyword) ? 'forall' : 'exists';
    const span = { start: at, end: from + body.length };
    condition = { quantifier, proposition: read(source, from, body), span };
  };
  // herd7's oldest form is a proposition in brackets, with no keyword.
  const readBare = (at: number, body: string): void => {
    const word = /[^\s(]+|\(/.exec(body);
    if (word?.[0] === '(') setCondition('', at, body);
    else if (word) {
      const hint = didYouMean(word[0], ['exists', '~exists', 'forall', 'locations', 'filter']);
      throw errorAt(
        source,
        at + word.index,
        'syntax',
        `expected a condition, but found ${describeToken(word[0])}${hint}`,
      );
    }
  };

  KEYWORDS.lastIndex = 0;
  let found = KEYWORDS.exec(text);
  readBare(start, withoutEnding(text.slice(0, found?.index)));
  // After `with` come the verdicts expected of other models, which herd7 ignores too.
  while (found && !found[0].startsWith('with')) {
    const [keyword, at] = [found[0], start + found.index];
    const from = found.index + keyword.length;
    found = KEYWORDS.exec(text);
    const body = withoutEnding(text.slice(from, found?.index));
    if (keyword === 'locations') {
      const end = readLocations(source, start + from, body, locations);
      readBare(start + from + end, body.slice(end));
    } else if (keyword !== 'filter') setCondition(keyword, at, body);
    else if (filter) throw errorAt(source, at, 'syntax', 'a test has only one filter');
    else filter = readProposition(source, start + from, body);
  }
  return { locations, filter, condition };
}

function withoutEnding(text: string): string {
  const trimmed = text.trimEnd();
  return trimmed.endsWith(';') ? trimmed.slice(0, -1) : trimmed;
}

/** Adds the places in `[x; 0:r1]` to `shown`, and gives the offset after the list. */
function readLocations(source: Source, start: number, text: string, shown: ShownPlace[]): number {
  const open = text.search(/\S|$/);
  if (text[open] !== '[') throw errorAt(source, start + open, 'syntax', "expected '[' after 'locations'");
  let end = open + 1;
  for (let depth = 1; depth > 0; end++) {
    if (end >= text.length) throw errorAt(source, start + open, 'syntax', "this '[' is never closed");
    depth += text[end] === '[' ? 1 : text[end] === ']' ? -1 : 0;
  }
  forEachPart(text.slice(open + 1, end - 1), start + open + 1, ';', (part, at) => {
    shown.push({ ...shownReader.at(source, at, part), span: { start: at, end: at + part.length } });
  });
  return end;
}

/** `observed x=1; y=2; and x=2; y=1;` lists whole states. */
function readObserved(source: Source, start: number, text: string): Proposition {
  const states: Proposition[] = [];
  forEachPart(text.replace(/\band\b/g, '  \0'), start, '\0', (state, from) => {
    const operands: Proposition[] = [];
    forEachPart(state, from, ';', (part, at) => operands.push(readProposition(source, at, part)));
    states.push({ kind: 'and', operands });
  });
  return { kind: 'or', operands: states };
}
