import { integer } from '../../program/value.js';
import { listed, type Tree } from '../../syntax/grammar.js';
import type { InputErrorKind } from '../../source/input-error.js';
import { INT, pointerTo, typeOf, type CType } from './c-type.js';
import type { Declarator, Term } from './syntax.js';
import type { Tokens } from './tokens.js';

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];

/** 0 for assignments, 1 for `?:`, which both group to the right. */
function precedence(operator: string): number {
  if (operator === '?') return 1;
  const level = LEVELS.findIndex((operators) => operators.split(' ').includes(operator));
  return level < 0 ? 0 : level + 2;
}

/** Makes terms of a shape's parse tree, whose offsets count tokens, and one piece's tokens. */
export class TermBuilder {
  constructor(
    private readonly tokens: Tokens,
    private readonly fail: (at: number, kind: InputErrorKind, message: string) => never,
  ) {}

  term(tree: Tree): Term {
    const at = this.tokens.offsets[tree.start] ?? 0;
    const text = this.tokens.texts[tree.start];
    const { children } = tree;
    switch (tree.rule) {
      case 'declaration':
        return {
          kind: 'declare',
          at,
          declarators: listed(children[1]).map((d) => this.local(children[0], d)),
        };
      case 'parameters':
        return { kind: 'declare', at, declarators: listed(children[0]).map((p) => this.parameter(p)) };
      case 'expression':
        return this.terms(children[0]).reduce((left, right) => ({
          kind: 'binary',
          at,
          operator: ',',
          left,
          right,
        }));
      case 'assignment':
        return this.grouped([children[0], ...children[2].children], children[1].children);
      case 'operand': {
        const suffixed = children[2].children.reduce(
          (t, suffix) => this.suffixed(t, suffix),
          this.term(children[1]),
        );
        return children[0].children.reduceRight((t, prefix) => this.prefixed(prefix, t), suffixed);
      }
      case 'name':
        return { kind: 'name', at, name: text };
      case 'primary_number':
        return text.startsWith('"') ? { kind: 'string', at } : this.number(text, at);
      case 'primary_call':
        return { kind: 'call', at, name: text, tags: [], args: this.terms(children[1].children[1]) };
      case 'primary_tagged': {
        const [name, ...tags] = text.split(/[\s{},]+/).filter(Boolean);
        const args = children[1].children.flatMap((list) => this.terms(list.children[1]));
        return { kind: 'call', at, name, tags, args };
      }
      case 'primary_group':
        return this.term(children[1]);
      case 'operatorToken':
        return {
          kind: 'operator',
          at,
          operator: text + (this.tokens.texts[tree.start + 1] === '~' ? '~' : ''),
        };
      default:
        return this.term(children[0]);
    }
  }

  private terms(list: Tree): Term[] {
    return listed(list).map((element) => this.term(element));
  }

  /** Precedence climbing over `operands[0] infixes[0] operands[1] ...`. */
  private grouped(operands: readonly Tree[], infixes: readonly Tree[]): Term {
    let next = 0;
    const climb = (least: number): Term => {
      let left = this.term(operands[next]);
      while (next < infixes.length) {
        const infix = infixes[next];
        const [operator, at] = [this.tokens.texts[infix.start], this.tokens.offsets[infix.start]];
        const level = precedence(operator);
        if (level < least) break;
        next++;
        const right = climb(level < 2 ? level : level + 1);
        if (level === 0)
          left = { kind: 'assign', at, operator: operator.slice(0, -1), left, right, postfix: false };
        else if (level > 1) left = { kind: 'binary', at, operator, left, right };
        else {
          const then = this.term(infix.children[0].children[1]);
          left = { kind: 'conditional', at, condition: left, then, otherwise: right };
        }
      }
      return left;
    };
    return climb(0);
  }

  private prefixed(prefix: Tree, operand: Term): Term {
    const [operator, at] = [this.tokens.texts[prefix.start], this.tokens.offsets[prefix.start]];
    if (operator === '(') return { kind: 'cast', at, type: this.type(prefix), operand };
    return operator.length === 2
      ? stepped(operator, at, operand, false)
      : { kind: 'unary', at, operator, operand };
  }

  private suffixed(left: Term, suffix: Tree): Term {
    const [operator, at] = [this.tokens.texts[suffix.start], this.tokens.offsets[suffix.start]];
    if (operator !== '[') return stepped(operator, at, left, true);
    const right = this.term(suffix.children[0].children[1]);
    return {
      kind: 'unary',
      at: left.at,
      operator: '*',
      operand: { kind: 'binary', at, operator: '+', left, right },
    };
  }

  private number(text: string, at: number): Term {
    const [, digits, suffix] = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l?l?|ll?u)$/i.exec(text) ?? [];
    if (digits === undefined) this.fail(at, 'syntax', `'${text}' is not a number`);
    const value = BigInt(digits.replace(/^0(?=\d)/, '0o'));
    if (value >> 64n) this.fail(at, 'invalid', `${text} does not fit in 64 bits`);
    const unsigned = /u/i.test(suffix);
    const bits = /l/i.test(suffix) || value >> (unsigned || digits[0] === '0' ? 32n : 31n) ? 64 : 32;
    const signed = !unsigned && value >> BigInt(bits - 1) === 0n;
    return { kind: 'number', at, value: integer(value), type: { ...INT, bits, signed } };
  }

  private local(base: Tree, declarator: Tree): Declarator {
    const [stars, name, bound, initializer] = declarator.children;
    const given = initializer.children.at(0)?.children[0];
    const initial = !given
      ? []
      : given.rule === 'initializer_list'
        ? this.terms(given.children[2])
        : [this.term(given.children[1])];
    const length = bound.children.at(0)?.children[1].children.at(0);
    return {
      ...this.named(name),
      type: this.type(base, stars),
      array: bound.children.length > 0,
      length: length && this.term(length),
      initial,
    };
  }

  private parameter({ children: [base, stars, , name, bound] }: Tree): Declarator {
    const type = this.type(base, stars);
    const decayed = bound.children.length > 0 ? pointerTo(type) : type;
    return { ...this.named(name), type: decayed, array: false, length: undefined, initial: [] };
  }

  private named({ start }: Tree): { at: number; name: string } {
    return { at: this.tokens.offsets[start], name: this.tokens.texts[start] };
  }

  private type(...parts: Tree[]): CType {
    return typeOf(parts.flatMap(({ start, end }) => this.tokens.texts.slice(start, end)));
  }
}

function stepped(operator: string, at: number, left: Term, postfix: boolean): Term {
  const right: Term = { kind: 'number', at, value: 1, type: INT };
  return { kind: 'assign', at, operator: operator[0], left, right, postfix };
}
