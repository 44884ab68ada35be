import { errorAt } from '../../source/input-error.js';
import { LIMITS } from '../../source/limits.js';
import type { Source, Span } from '../../source/source.js';
import { skipBlanks } from '../litmus/comments.js';

export interface Token extends Span {
  readonly text: string;
}

/** What a textbook prints for an operator. */
const TYPESET: Readonly<Record<string, string>> = {
  '∧': '&&',
  '∨': '||',
  '¬': '!',
  '−': '-',
  '–': '-',
  '×': '*',
  '≠': '!=',
  '≤': '<=',
  '≥': '>=',
};

/** The tokens of a test. The grammar reads `text`, so that it spends no time on comments and layout. */
export class Tokens {
  readonly testName: string;
  readonly headerEnd: number;
  readonly list: Token[] = [];
  /** Each token, followed by one blank. */
  readonly text: string;
  /** For each offset in `text`, the index of its token. A blank belongs to the token before it. */
  private readonly owners: number[] = [];

  constructor(readonly source: Source) {
    const { text } = source;
    const blank = /\s+|\/\/.*/y;
    const token = /\w+|\+\+|--|&&|\|\||\/\\|\\\/|:=|->|[=!]==|(?:<<|>>|[-+*/%&|^<>=!])=?|[()[\]{},;:?~]/y;
    const message = /(?:\s*"(?:[^"\\\n]|\\.)*")+/y;
    [this.testName, this.headerEnd] = header(source, skipBlanks(source, 0));
    for (let start = this.headerEnd, end; start < text.length; start = end) {
      blank.lastIndex = token.lastIndex = message.lastIndex = start;
      if (blank.test(text)) end = blank.lastIndex;
      else if (text.startsWith('/*', start)) {
        end = text.indexOf('*/', start + 2) + 2;
        if (end < 2) throw errorAt(source, start, 'syntax', "this comment is never closed with '*/'");
      } else if (text[start] === '"' && this.takesMessage() && message.test(text)) {
        end = message.lastIndex;
        this.add({ start, end, text: 'true' });
      } else {
        const found = token.exec(text)?.[0];
        end = start + (found?.length ?? 1);
        this.add({ start, end, text: found ?? TYPESET[text[start]] ?? strayCharacter(source, start) });
      }
    }
    this.text = this.list.map((each) => `${each.text} `).join('');
  }

  /** The index of the first token at or after an offset in `text`. */
  indexAt(offset: number): number {
    return this.owners[this.text[offset] === ' ' ? offset + 1 : offset] ?? this.list.length;
  }

  /** The span in the source of a span in `text`. */
  spanOf({ start, end }: Span): Span {
    const last = this.list[this.owners[end - 1]].end;
    return { start: Math.min(this.list[this.indexAt(start)]?.start ?? last, last), end: last };
  }

  /** A string stands only where C's assertions put their message, and is true there. */
  private takesMessage(): boolean {
    return ['&&', '!'].includes(this.list.at(-1)?.text ?? '');
  }

  private add(token: Token): void {
    if (this.list.length >= LIMITS.portableTokens) {
      throw errorAt(this.source, token.start, 'limit', `the test has over ${LIMITS.portableTokens} tokens`);
    }
    if (token.text.length > LIMITS.nameLength) {
      const message = `a name or number has over ${LIMITS.nameLength} characters`;
      throw errorAt(this.source, token.start, 'limit', message);
    }
    for (let count = token.text.length; count >= 0; count--) this.owners.push(this.list.length);
    this.list.push(token);
  }
}

/** The test's name, and where it ends. */
function header(source: Source, start: number): [string, number] {
  const pattern = /test[ \t]+((?:[^\s;/]|\/(?![/*])){1,1000})/y;
  pattern.lastIndex = start;
  const name = pattern.exec(source.text)?.[1];
  if (name !== undefined) return [name, pattern.lastIndex];
  throw errorAt(source, start, 'syntax', "expected 'test' and the test's name on one line, as in 'test SB'");
}

function strayCharacter(source: Source, offset: number): never {
  const code = source.text.codePointAt(offset) ?? 0;
  const character = String.fromCodePoint(code);
  const number = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /[\p{C}\p{M}]/u.test(character)
    ? number
    : code < 128
      ? `'${character}'`
      : `'${character}' (${number})`;
  const hints: [RegExp, string][] = [
    [/["'‘’“”]/, 'the notation has no strings or character literals, except in assert(c && "text")'],
    [/#/, "comments start with '//', and constants are declared with 'const'"],
    [/\./, 'values are integers, and there are no structures'],
    [/[←≔]/, "assignment is written '='"],
    [/\p{L}/u, "names are made of ASCII letters, digits and '_'"],
  ];
  const hint = hints.find(([pattern]) => pattern.test(character))?.[1];
  const what = /[‘’“”]/.test(character) ? 'curly quote' : 'character';
  throw errorAt(source, offset, 'syntax', `unexpected ${what} ${shown}${hint ? `: ${hint}` : ''}`);
}
