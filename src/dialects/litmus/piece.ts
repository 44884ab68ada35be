import { errorAt, type InputErrorKind } from '../../source/input-error.js';
import { LIMITS } from '../../source/limits.js';
import type { Source } from '../../source/source.js';
import { Grammar, type Parsed, type Tree } from '../../syntax/grammar.js';
import { BoundedCache } from './bounded-cache.js';
import recipe from './litmus.ohm';

/** A fault at an offset into a piece. Whoever knows where the piece stands makes it an `InputError`. */
export class PieceError extends Error {
  constructor(
    readonly offset: number,
    readonly kind: InputErrorKind,
    message: string,
  ) {
    super(message);
  }
}

/** Gives a `PieceError` its place in the source, and passes any other error on. */
export function placed(error: unknown, source: Source, start: number): unknown {
  return error instanceof PieceError
    ? errorAt(source, start + error.offset, error.kind, error.message)
    : error;
}

/** A reference to a label that is a number, backwards or forwards. */
export const NUMBERED_LABEL = /^\d+[bf]$/;

/** A word, which may be a register such as `%rax` or the `$2` of `0:$2`; a number; or a mark. */
const TOKEN = /((?:[XWxw]?%)?[A-Za-z_.][\w.$]*|\$(?<=:\s*\$)\w+)|(\d\w*)|\S/g;
const NUMBER = /^(?:\d{1,40}|0x[\da-f]{1,32}|0b[01]{1,128})$/i;
/** Room for the longest array, with a sign and a comma for each cell. */
const MOST_TOKENS = 4 * LIMITS.arrayLength;

const grammar = new Grammar(recipe);
const shapes = new BoundedCache<Parsed>();

/**
 * A short stretch of a test, such as an initial value or an instruction's operands. An Ohm match is
 * dear, so it is made on the piece's shape, with one character for each token, and kept.
 */
export class Piece {
  readonly tree: Tree;
  private readonly tokens: string[] = [];
  private readonly offsets: number[] = [];

  constructor(text: string, rule: string, from = 0) {
    let shape = '';
    TOKEN.lastIndex = from;
    for (let token; (token = TOKEN.exec(text));) {
      if (shape.length > MOST_TOKENS)
        throw new PieceError(from, 'limit', `over ${MOST_TOKENS} tokens in a row`);
      const isWord = token[1] || (rule === 'operands' && NUMBERED_LABEL.test(token[0]));
      shape += isWord ? 'w' : token[2] ? '0' : token[0];
      this.tokens.push(token[0]);
      this.offsets.push(token.index);
    }
    this.offsets.push(text.length);
    const key = `${rule} ${shape}`;
    const parsed = shapes.get(key) ?? shapes.keep(key, grammar.match(shape, rule));
    if (!('tree' in parsed)) throw this.syntaxError(parsed.failedAt, parsed.expected);
    this.tree = parsed.tree;
  }

  /** The node's tokens, without the blanks between them. */
  text({ start, end }: Tree): string {
    return end === start + 1 ? this.tokens[start] : this.tokens.slice(start, end).join('');
  }

  offset(node: Tree): number {
    return this.offsets[node.start];
  }

  /** The value of a number, with any sign before it. */
  integer(node: Tree): bigint {
    const digits = this.tokens[node.end - 1];
    if (!NUMBER.test(digits))
      throw new PieceError(this.offset(node), 'syntax', `'${digits}' is not a number`);
    return this.tokens[node.start] === '-' ? -BigInt(digits) : BigInt(digits);
  }

  private unclosedBracket(): number | undefined {
    const open: number[] = [];
    this.tokens.forEach((token, at) => {
      if ('([{'.includes(token)) open.push(at);
      else if (')]}'.includes(token)) open.pop();
    });
    return open.pop();
  }

  private syntaxError(at: number, expected: string): PieceError {
    const open = this.unclosedBracket();
    if (open !== undefined)
      return new PieceError(this.offsets[open], 'syntax', `this '${this.tokens[open]}' is never closed`);
    const token = this.tokens.at(at);
    const wanted = expected.replace(/"/g, "'").replace('end of input', 'nothing more');
    const found = token === undefined ? '' : `, but found ${describeToken(token)}`;
    return new PieceError(this.offsets[at], 'syntax', `expected ${wanted}${found}`);
  }
}

/** Quotes text for a message, and names a character that may look like another. */
export function describeToken(token: string): string {
  if (/^[ -~]*$/.test(token)) return `'${token.length > 40 ? `${token.slice(0, 40)}...` : token}'`;
  const odd = /[^ -~]/.exec(token)?.[0] ?? '';
  const code = `U+${odd.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  return /[\xa1-\ud7ff]/.test(odd) ? `the character '${odd}' (${code})` : `the character ${code}`;
}

/** Reads pieces of one kind, each distinct text once. */
export class PieceReader<T> {
  private readonly known = new BoundedCache<T>();

  constructor(
    private readonly rule: string,
    private readonly read: (piece: Piece) => T,
  ) {}

  at(source: Source, start: number, text: string): T {
    try {
      return this.known.get(text) ?? this.known.keep(text, this.read(new Piece(text, this.rule)));
    } catch (error) {
      throw placed(error, source, start);
    }
  }
}
