import { errorAt, type InputError } from '../../source/input-error.js';
import { LIMITS } from '../../source/limits.js';
import type { Span } from '../../source/source.js';
import { listed, type Tree } from '../../syntax/grammar.js';
import type { Name, Term } from './syntax.js';
import type { Tokens } from './tokens.js';

/** Loosest first. Assignments and `?:`, which group to the right, are looser still. */
const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'];
const ASSOCIATIVE = ['||', '&&', '|', '^', '&', '+', '*'];

const levelOf = (operator: string): number =>
  LEVELS.findIndex((level) => level.split(' ').includes(operator));

export function tooDeep(tokens: Tokens, offset: number): InputError {
  return errorAt(tokens.source, offset, 'limit', `the nesting here is over ${LIMITS.nesting} deep`);
}

/** Turns the parse trees of expressions into terms. */
export class TermReader {
  private depth = 0;

  constructor(private readonly tokens: Tokens) {}

  name(tree: Tree): Name {
    return { kind: 'name', name: tree.text, ...this.tokens.spanOf(tree) };
  }

  nested<T>(tree: Tree, read: () => T): T {
    if (++this.depth > LIMITS.nesting) throw tooDeep(this.tokens, this.tokens.spanOf(tree).start);
    const result = read();
    this.depth--;
    return result;
  }

  term(tree: Tree): Term {
    const [first, second, third] = tree.children;
    const span = this.tokens.spanOf(tree);
    switch (tree.rule) {
      case 'Expression':
        return this.grouped([first, ...third.children], second.children);
      case 'Operand':
        return this.operand(first.children, second, third.children[0]);
      case 'Primary_call': {
        const operands = listed(third).map((operand) => this.inner(operand));
        return { kind: 'call', callee: this.name(first), operands, ...span };
      }
      case 'Primary_index':
        return { kind: 'index', array: this.name(first), index: this.inner(third), ...span };
      case 'Primary_bracketed': {
        const term = this.inner(second);
        return term.kind === 'assign' ? { ...term, bracketed: true } : term;
      }
      case 'Observed_local': {
        const [size] = tree.children[3].children as (Tree | undefined)[];
        const index = size && this.inner(size.children[1]);
        return { kind: 'local', thread: this.number(first), local: this.name(third), index, ...span };
      }
      case 'numberToken':
        return { kind: 'number', value: this.number(tree), ...span };
      case 'nameToken':
        if (tree.text !== 'true' && tree.text !== 'false') return this.name(tree);
        return { kind: 'number', value: +(tree.text === 'true'), ...span };
      default:
        return this.term(first);
    }
  }

  private inner(tree: Tree): Term {
    return this.nested(tree, () => this.term(tree));
  }

  private grouped(operands: readonly Tree[], infixes: readonly Tree[]): Term {
    if (infixes.length === 0) return this.term(operands[0]);
    const operators = infixes.map((infix) => infix.text.trim());
    const levels = operators.map(levelOf);
    const loosest = levels.reduce((a, b) => Math.min(a, b));
    const places = levels.flatMap((level, index) => (level === loosest ? index : []));
    // Splitting an associative chain in the middle keeps a long condition shallow.
    const balanced = places.every(
      (i) => operators[i] === operators[places[0]] && ASSOCIATIVE.includes(operators[i]),
    );
    const at = places[loosest < 0 ? 0 : balanced ? places.length >> 1 : places.length - 1];
    const [operator, [infix]] = [operators[at], infixes[at].children];
    const span = this.tokens.spanOf({ start: operands[0].start, end: operands[infixes.length].end });
    return this.nested(infix, (): Term => {
      const left = this.grouped(operands.slice(0, at + 1), infixes.slice(0, at));
      const right = this.grouped(operands.slice(at + 1), infixes.slice(at + 1));
      if (loosest >= 0) return { kind: 'binary', operator, left, right, ...span };
      if (infix.rule === 'Infix_choice') {
        return { kind: 'ternary', test: left, then: this.term(infix.children[1]), otherwise: right, ...span };
      }
      return { kind: 'assign', operator: operator.slice(0, -1), target: left, value: right, ...span };
    });
  }

  private operand(prefixes: readonly Tree[], primary: Tree, postfix: Tree | undefined): Term {
    const step = (operator: Tree, target: Term, span: Span): Term => {
      const value: Term = { kind: 'number', value: 1, ...span };
      return {
        kind: 'assign',
        operator: operator.text[0],
        target,
        value,
        yieldsOld: operator === postfix,
        ...span,
      };
    };
    const span = this.tokens.spanOf({ start: (prefixes[0] ?? primary).start, end: (postfix ?? primary).end });
    if (prefixes.length === 0) return postfix ? step(postfix, this.term(primary), span) : this.term(primary);
    const [prefix, ...rest] = prefixes;
    const operand = this.nested(prefix, () => this.operand(rest, primary, postfix));
    return prefix.text.length > 1
      ? step(prefix, operand, span)
      : { kind: 'unary', operator: prefix.text, operand, ...span };
  }

  private number(tree: Tree): number {
    const value = /^0\d/.test(tree.text) ? Number(`0o${tree.text}`) : Number(tree.text);
    const wellFormed = /^(\d+|0[xb].*)$/i.test(tree.text) && !Number.isNaN(value);
    if (wellFormed && value < 2 ** 32) return value | 0;
    const message = wellFormed ? `${tree.text} does not fit in 32 bits` : `'${tree.text}' is not a number`;
    throw errorAt(this.tokens.source, this.tokens.spanOf(tree).start, 'syntax', message);
  }
}
