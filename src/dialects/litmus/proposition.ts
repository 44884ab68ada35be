import { errorAt } from '../../source/input-error.js';
import { LIMITS } from '../../source/limits.js';
import type { Source, Span } from '../../source/source.js';
import { describeToken, PieceReader } from './piece.js';
import { literalOf, placeOf, type Literal, type Place } from './place.js';

export interface Comparison {
  readonly kind: 'comparison';
  readonly place: Place;
  readonly value: Literal;
  readonly span: Span;
}

/** `true` is an `and` of nothing, and `false` an `or` of nothing. */
export type Proposition =
  Comparison | { readonly kind: 'not' | 'and' | 'or' | 'implies'; readonly operands: readonly Proposition[] };

const comparisonReader = new PieceReader('comparison', (piece) => {
  const [place, comparator, value] = piece.tree.children;
  return {
    place: placeOf(piece, place),
    equal: piece.text(comparator).startsWith('='),
    value: literalOf(piece, value),
  };
});

const CONNECTIVE = /(\/\\|∧|&&)|(\\\/|∨|\|\|)|(=>|⇒|→)|([~¬]|\bnot\b)|[()]|$/g;

/** Splits a proposition at its connectives. From loosest to tightest: `\/`, `/\`, `=>`, `~`. */
class PropositionReader {
  /** The next connective or bracket, '' at the end, or 'atom' for the text between two. */
  private next = '';
  private nextText = '';
  private nextStart = 0;
  private at = 0;

  constructor(
    private readonly source: Source,
    private readonly start: number,
    private readonly text: string,
  ) {
    this.advance();
  }

  whole(): Proposition {
    const proposition = this.chain('or', 0);
    if (this.next !== '') this.expected("'/\\', '\\/' or the end of the condition");
    return proposition;
  }

  private chain(kind: 'or' | 'and', depth: number): Proposition {
    const operands = [];
    do operands.push(kind === 'or' ? this.chain('and', depth) : this.implication(depth));
    while (this.take(kind));
    return operands.length === 1 ? operands[0] : { kind, operands };
  }

  private implication(depth: number): Proposition {
    const left = this.primary(depth);
    return this.take('implies') ? { kind: 'implies', operands: [left, this.implication(depth + 1)] } : left;
  }

  private primary(depth: number): Proposition {
    const start = this.start + this.nextStart;
    if (depth > LIMITS.nesting) {
      throw errorAt(this.source, start, 'limit', `the condition nests over ${LIMITS.nesting} deep`);
    }
    if (this.take('not')) return { kind: 'not', operands: [this.primary(depth + 1)] };
    if (this.take('(')) {
      const inner = this.chain('or', depth + 1);
      if (this.next === '') throw errorAt(this.source, start, 'syntax', "this '(' is never closed");
      return this.take(')') ? inner : this.expected("')'");
    }
    const text = this.nextText;
    if (!this.take('atom')) this.expected("a comparison such as 'x=1'");
    if (text === 'true' || text === 'false') return { kind: text === 'true' ? 'and' : 'or', operands: [] };
    const { place, equal, value } = comparisonReader.at(this.source, start, text);
    const comparison: Comparison = {
      kind: 'comparison',
      place,
      value,
      span: { start, end: start + text.length },
    };
    return equal ? comparison : { kind: 'not', operands: [comparison] };
  }

  private take(kind: string): boolean {
    if (this.next !== kind) return false;
    this.advance();
    return true;
  }

  private advance(): void {
    CONNECTIVE.lastIndex = this.at;
    const found = CONNECTIVE.exec(this.text) as RegExpExecArray;
    const atom = this.text.slice(this.at, found.index).trim();
    this.nextText = atom || found[0];
    this.nextStart = atom ? this.text.indexOf(atom[0], this.at) : found.index;
    this.at = found.index + (atom ? 0 : found[0].length);
    if (atom) this.next = 'atom';
    else this.next = found[1] ? 'and' : found[2] ? 'or' : found[3] ? 'implies' : found[4] ? 'not' : found[0];
  }

  private expected(what: string): never {
    const found = this.next === '' ? '' : `, but found ${describeToken(this.nextText.split(/\s/)[0])}`;
    throw errorAt(this.source, this.start + this.nextStart, 'syntax', `expected ${what}${found}`);
  }
}

export function readProposition(source: Source, start: number, text: string): Proposition {
  return new PropositionReader(source, start, text).whole();
}
