import { errorAt } from '../../../source/input-error.js';
import { LIMITS } from '../../../source/limits.js';
import type { Source } from '../../../source/source.js';

const TOKEN = /[%@!$c]?"[^"]*"|[%@!#$]?[-+\w.$]+|;.*|\S/g;

/** The bytes of a quoted string, one to a character. */
export function unquote(token: string): string {
  const text = token.slice(token.indexOf('"') + 1, -1);
  if (!text.includes('\\')) return text;
  return text.replace(/\\(\\|[\da-fA-F]{2})/g, (_, code: string) =>
    code === '\\' ? code : String.fromCharCode(parseInt(code, 16)),
  );
}

/** The same for a string that holds UTF-8. */
export function unquoteText(token: string): string {
  const bytes = unquote(token);
  if (!/[\x80-\xff]/.test(bytes) || /[\u0100-\uffff]/.test(bytes)) return bytes;
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}

/** Of `%x`, `@x` or `@"x"`. A first byte of 1 only tells the linker to add no prefix. */
export function nameOf(token: string): string {
  if (token[1] !== '"') return token.slice(1);
  const name = unquoteText(token);
  return name.charCodeAt(0) === 1 ? name.slice(1) : name;
}

/** The tokens of one line or instruction. Past the end, each is ''. */
export class Tokens {
  private readonly tokens: string[];
  private at = 0;
  private depth = 0;

  constructor(
    private readonly source: Source,
    readonly start: number,
    private readonly text: string,
  ) {
    const all = text.match(TOKEN) ?? [];
    this.tokens = text.includes(';') ? all.filter((token) => token[0] !== ';') : all;
  }

  peek(ahead = 0): string {
    return this.tokens[this.at + ahead] ?? '';
  }

  next(): string {
    if (this.at >= this.tokens.length) this.fail('more');
    return this.tokens[this.at++];
  }

  accept(token: string): boolean {
    if (this.tokens[this.at] !== token) return false;
    this.at++;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.fail(`'${token}'`);
  }

  number(): number {
    if (!/^\d+$/.test(this.peek())) this.fail('a number');
    return Number(this.next());
  }

  /** Items between commas, up to and including `close`. */
  list<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    if (this.accept(close)) return items;
    do items.push(this.nested(item));
    while (this.accept(','));
    this.expect(close);
    return items;
  }

  nested<T>(read: () => T): T {
    if (++this.depth > LIMITS.nesting)
      throw errorAt(this.source, this.start, 'limit', `brackets are nested more than ${LIMITS.nesting} deep`);
    const result = read();
    this.depth--;
    return result;
  }

  /** Passes over a part in round brackets, if one comes next. */
  skipBrackets(): void {
    if (!this.accept('(')) return;
    for (let open = 1; open > 0;) {
      const token = this.next();
      open += token === '(' ? 1 : token === ')' ? -1 : 0;
    }
  }

  /** The node that is attached under a name such as `!dbg`, or -1. */
  attachment(name: string): number {
    const at = this.tokens.lastIndexOf(name);
    return at < 0 ? -1 : nodeNumber(this.tokens[at + 1] ?? '');
  }

  fail(wanted: string): never {
    const places = [...this.text.matchAll(TOKEN)].filter(([token]) => token[0] !== ';');
    const offset = this.start + (places[this.at]?.index ?? this.text.length);
    const found = this.peek() ? `'${this.peek().slice(0, 40)}'` : 'the end of the line';
    throw errorAt(this.source, offset, 'syntax', `expected ${wanted} in this LLVM IR, but found ${found}`);
  }
}

/** Of a reference such as `!12`; -1 for anything else. */
export const nodeNumber = (token: string): number => (/^!\d+$/.test(token) ? Number(token.slice(1)) : -1);
