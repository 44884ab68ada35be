import { errorAt, type InputErrorKind } from '../../source/input-error.js';
import { LIMITS } from '../../source/limits.js';
import type { Source, Span } from '../../source/source.js';
import { parsePiece, type PieceRule } from './parse-piece.js';
import type { Piece, Statement } from './syntax.js';

/** herd7 reserves few of these words, and public tests assign to a variable named `continue`. */
const KEYWORD =
  /(?:if|else|while|do|for|break|continue|return|switch|goto|typedef|asm|__asm__)\b(?!\s*=)|[{};#]/y;
const BLANKS = /\s*/y;
const PUNCTUATION = /[(){};]|"(?:[^"\\\n]|\\.)*"/g;
const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

/** The text with a blank for each character of a C comment after `from`, so that offsets stay as they are. */
export function withoutComments(text: string, from = 0): string {
  return (
    text.slice(0, from) +
    text
      .slice(from)
      .replace(STRING_OR_COMMENT, (found) =>
        found[0] === '"' || (found[1] === '*' && !found.endsWith('*/', Math.max(found.length, 4)))
          ? found
          : found.replace(/./g, ' '),
      )
  );
}

/** Splits C text at its braces, semicolons and control keywords, and has Ohm parse the pieces between. */
export class StatementReader {
  private depth = 0;

  /** `text` is the source's, without comments and cut where reading must end. */
  constructor(
    private readonly source: Source,
    private readonly text: string,
    public offset: number,
  ) {}

  /** Skips blanks, then takes what the sticky pattern matches. */
  take(pattern: RegExp): RegExpExecArray | null {
    this.skipBlanks();
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text);
    if (match) this.offset = pattern.lastIndex;
    return match;
  }

  /** The next character that is no blank, or '' at the end. */
  peek(): string {
    this.skipBlanks();
    return this.text.charAt(this.offset);
  }

  expect(mark: string): void {
    if (this.peek() !== mark) this.fail(`expected "${mark}"`);
    this.offset++;
  }

  fail(message: string, kind: InputErrorKind = 'syntax', at = this.offset): never {
    const unclosed = this.text.startsWith('/*', at);
    throw errorAt(this.source, at, kind, unclosed ? 'this comment is never closed' : message);
  }

  /** The piece up to `closer`, which is taken too; undefined if there is only blank. */
  optionalPiece(closer: string, rule: PieceRule): Piece | undefined {
    if (this.peek() !== closer) return this.piece(closer, rule);
    this.offset++;
    return undefined;
  }

  block(): Statement {
    const open = this.offset;
    this.expect('{');
    const body: Statement[] = [];
    for (let next; (next = this.peek()) !== '}'; body.push(this.statement())) {
      if (next === '') this.fail('this "{" is never closed', 'syntax', open);
    }
    this.offset++;
    return { kind: 'block', body };
  }

  private statement(): Statement {
    if (++this.depth > LIMITS.nesting) this.fail(`statements nest over ${LIMITS.nesting} deep`, 'limit');
    const keyword = this.take(KEYWORD);
    const start = keyword?.index ?? this.offset;
    const statement: Statement = keyword
      ? this.keywordStatement(keyword[0], { start: keyword.index, end: this.offset })
      : { kind: 'simple', piece: this.piece(';', 'simple'), extent: undefined };
    this.depth--;
    statement.extent = { start, end: this.offset };
    return statement;
  }

  private keywordStatement(keyword: string, span: Span): Statement {
    switch (keyword) {
      case ';':
        return { kind: 'block', body: [] };
      case '{':
        this.offset = span.start;
        return this.block();
      case 'if': {
        const [test, then] = [this.test(), this.statement()];
        return { kind: 'if', test, then, otherwise: this.take(/else\b/y) ? this.statement() : undefined };
      }
      case 'while': {
        const test = this.test();
        return { kind: 'loop', span: test.span, test, bodyFirst: false, body: this.statement() };
      }
      case 'do': {
        const body = this.statement();
        if (!this.take(/while\b/y)) this.fail('expected "while"');
        const test = this.test();
        this.expect(';');
        return { kind: 'loop', span: test.span, test, bodyFirst: true, body };
      }
      case 'for': {
        this.expect('(');
        const start = this.optionalPiece(';', 'simple');
        const test = this.optionalPiece(';', 'expression');
        const step = this.optionalPiece(')', 'expression');
        return {
          kind: 'loop',
          span: test?.span ?? span,
          start,
          test,
          step,
          bodyFirst: false,
          body: this.statement(),
        };
      }
      case 'break':
      case 'continue':
        this.expect(';');
        return { kind: 'exit', exit: keyword, span };
      case 'return': {
        const piece = this.optionalPiece(';', 'expression');
        const exit: Statement = { kind: 'exit', exit: keyword, span };
        return piece ? { kind: 'block', body: [{ kind: 'simple', piece }, exit] } : exit;
      }
      case 'else':
      case '}':
        return this.fail(`expected a statement, found '${keyword}'`, 'syntax', span.start);
      default:
        return this.fail(
          `${keyword === '#' ? 'the preprocessor' : `'${keyword}'`} is not supported`,
          'unsupported',
          span.start,
        );
    }
  }

  private test(): Piece {
    // herd7 takes `while r0 { ... }` and `while *x { ... }`.
    const bare = this.take(/\*?\w+(?=\s*\{)/y);
    if (bare) return parsePiece(this.source, bare.index, bare[0], 'expression');
    this.expect('(');
    return this.piece(')', 'expression');
  }

  private piece(closer: string, rule: PieceRule): Piece {
    this.skipBlanks();
    const { text, offset: start } = this;
    let end = text.length;
    PUNCTUATION.lastIndex = start;
    for (let depth = 0; PUNCTUATION.test(text);) {
      const mark = text[PUNCTUATION.lastIndex - 1];
      if (mark === '"') continue;
      if (mark === '(' || mark === '{') depth++;
      else if (mark === ';' || depth-- === 0) {
        end = PUNCTUATION.lastIndex - 1;
        break;
      }
    }
    if (text.startsWith('/*', start)) this.fail('');
    const piece = parsePiece(this.source, start, text.slice(start, end).trimEnd(), rule);
    if (text[end] !== closer) this.fail(`expected "${closer}"`, 'syntax', piece.span.end);
    this.offset = end + 1;
    return piece;
  }

  private skipBlanks(): void {
    BLANKS.lastIndex = this.offset;
    BLANKS.test(this.text);
    this.offset = BLANKS.lastIndex;
  }
}
