import { errorAt } from '../../source/input-error.js';
import type { Source, Span } from '../../source/source.js';
import { parsePiece } from './parse-piece.js';
import { StatementReader, withoutComments } from './statement-reader.js';
import type { Piece, Statement, Term } from './syntax.js';

/** A definition of a `.def` file: `NAME(X,Y) expression` or `NAME(X,Y) { statements }`. */
export interface Macro {
  readonly parameters: readonly string[];
  /** Parsed on first use, since a test uses few of the kernel's macros. */
  readonly body: () => Statement;
}

export type Macros = ReadonlyMap<string, Macro>;

const HEAD = /([A-Za-z_]\w*)\s*\(([\w\s,]*)\)/y;
const files = new WeakMap<Source, Macros>();

export function macrosOf(source: Source): Macros {
  let macros = files.get(source);
  if (!macros) files.set(source, (macros = readMacros(source)));
  return macros;
}

function readMacros(source: Source): Macros {
  const text = withoutComments(source.text);
  const reader = new StatementReader(source, text, 0);
  const macros = new Map<string, Macro>();
  while (reader.peek() !== '') {
    const [, name, parameters] = reader.take(HEAD) ?? reader.fail('expected a macro, as NAME(X,Y) BODY');
    const isBlock = reader.peek() === '{';
    const start = reader.offset;
    const end = (reader.offset = endOfBody(source, text, start));
    let body: Statement | undefined;
    const parse = (): Statement =>
      isBlock
        ? new StatementReader(source, text.slice(0, end), start).block()
        : { kind: 'simple', piece: parsePiece(source, start, text.slice(start, end), 'expression') };
    macros.set(name, { parameters: parameters.match(/\w+/g) ?? [], body: () => (body ??= parse()) });
  }
  return macros;
}

/** A body ends outside all brackets, where an operand is followed by a name: no expression goes on so. */
function endOfBody(source: Source, text: string, start: number): number {
  const marks = /[({]|[)}](\s*(?=[A-Za-z_]))?|\w(\s+(?=[A-Za-z_]))/g;
  marks.lastIndex = start;
  let depth = 0;
  for (let match; (match = marks.exec(text));) {
    const mark = match[0][0];
    if (mark === '(' || mark === '{') depth++;
    else if (mark === ')' || mark === '}') depth--;
    if (depth > 0) continue;
    if (text[start] === '{') return match.index + 1;
    const beforeName = (match[1] ?? match[2]) !== undefined;
    // On one line, a bracket before a name is a cast.
    if (beforeName && (mark !== ')' || match[0].includes('\n'))) return match.index + 1;
  }
  if (depth > 0) throw errorAt(source, start, 'syntax', 'a bracket of this macro is never closed');
  return text.length;
}

/** The macro's body with `args` for its parameters. All else in it is placed at the call: `at` in `span`. */
export function expand(macro: Macro, args: readonly Term[], span: Span, at: number): Statement {
  const term = (t: Term): Term => {
    switch (t.kind) {
      case 'name':
        return args[macro.parameters.indexOf(t.name)] ?? { ...t, at };
      // The two common kinds are spelt out, since copying objects of many shapes by `...` is slow.
      case 'call':
        return { kind: 'call', at, name: t.name, tags: t.tags, args: t.args.map(term) };
      case 'unary':
        return { kind: 'unary', at, operator: t.operator, operand: term(t.operand) };
      case 'cast':
        return { ...t, at, operand: term(t.operand) };
      case 'binary':
      case 'assign':
        return { ...t, at, left: term(t.left), right: term(t.right) };
      case 'conditional':
        return { ...t, at, condition: term(t.condition), then: term(t.then), otherwise: term(t.otherwise) };
      case 'declare': {
        const declarators = t.declarators.map((d) => ({
          ...d,
          at,
          length: d.length && term(d.length),
          initial: d.initial.map(term),
        }));
        return { ...t, at, declarators };
      }
      default:
        return { ...t, at };
    }
  };
  const piece = (p: Piece): Piece => ({ term: term(p.term), span });
  const statement = (s: Statement): Statement => {
    switch (s.kind) {
      case 'simple':
        return { kind: 'simple', piece: piece(s.piece) };
      case 'block':
        return { kind: 'block', body: s.body.map(statement) };
      case 'if':
        return {
          ...s,
          test: piece(s.test),
          then: statement(s.then),
          otherwise: s.otherwise && statement(s.otherwise),
        };
      case 'loop': {
        const [start, test, step] = [s.start, s.test, s.step].map((p) => p && piece(p));
        return { ...s, span, start, test, step, body: statement(s.body) };
      }
      case 'exit':
        return { ...s, span };
    }
  };
  return statement(macro.body());
}
