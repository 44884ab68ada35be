import { LIMITS } from '../../source/limits.js';
import { Grammar, listed, type Parsed, type Tree } from '../../syntax/grammar.js';
import type { Exit } from '../structured/structured-flow.js';
import recipe from './portable.ohm';
import { syntaxError } from './syntax-error.js';
import type { Arm, Block, Declarator, Item, Parameter, Statement, Storage, Term } from './syntax.js';
import { TermReader, tooDeep } from './term-reader.js';
import type { Tokens } from './tokens.js';

const grammar = new Grammar(recipe);

/** Parses the declarations, threads and condition of a test. */
export function readItems(tokens: Tokens): Item[] {
  const parsed = match(tokens);
  if (!('tree' in parsed)) throw syntaxError(tokens, tokens.indexAt(parsed.failedAt), parsed.expected);
  const reader = new ItemReader(tokens);
  return parsed.tree.children[0].children.flatMap((item) => reader.item(item.children[0]) ?? []);
}

function match(tokens: Tokens): Parsed {
  // Statements nest without brackets too: each of these words deepens one until its `;`.
  const outer: number[] = [];
  let depth = 0;
  let deepest = { depth, start: 0 };
  for (const [index, { text, start }] of tokens.list.entries()) {
    if (/^[([{]$/.test(text)) outer.push(depth++);
    else if (/^[)\]}]$/.test(text)) depth = outer.pop() ?? 0;
    else if (/^(if|while|do|for|\?)$/.test(text) && tokens.list[index - 1]?.text !== 'else') depth++;
    if (text === ';' || text === '}') depth = (outer.at(-1) ?? -1) + 1;
    if (outer.length > LIMITS.nesting) throw tooDeep(tokens, start);
    if (depth > deepest.depth && deepest.depth <= LIMITS.nesting) deepest = { depth, start };
  }
  try {
    return grammar.match(tokens.text, 'Program');
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(tokens, deepest.start) : error;
  }
}

class ItemReader {
  private readonly terms: TermReader;

  constructor(private readonly tokens: Tokens) {
    this.terms = new TermReader(tokens);
  }

  item(tree: Tree): Item | undefined {
    const parts = tree.children;
    const span = this.tokens.spanOf(tree);
    switch (tree.rule) {
      case 'Item_thread':
        return { kind: 'thread', copies: this.enclosed(parts[1]), body: this.block(parts[2]), ...span };
      case 'Item_declaration':
        return {
          kind: 'declaration',
          storage: parts[0].text as Storage,
          declarators: this.declarators(parts[1]),
          ...span,
        };
      case 'Item_function': {
        const parameters = listed(parts[3]).map(({ children }) => this.parameter(children[0]));
        return {
          kind: 'function',
          name: this.terms.name(parts[1]),
          parameters,
          body: this.block(parts[5]),
          ...span,
        };
      }
      case 'Item_locations':
        return { kind: 'locations', terms: this.list(parts[2]), ...span };
      case 'Item_condition': {
        const word = parts[0].text;
        const quantifier = word === 'exists' || word === 'forall' ? word : '~exists';
        return { kind: 'condition', quantifier, term: this.terms.term(parts[1]), ...span };
      }
      default:
        return undefined;
    }
  }

  private parameter({ rule, children }: Tree): Parameter {
    const [name, brackets] = children.slice(-2);
    return {
      name: this.terms.name(name),
      storage: rule === 'Parameter_reference' ? (children[0].text as Storage) : undefined,
      isArray: brackets.children.length > 0,
    };
  }

  private statement(tree: Tree): Statement {
    const parts = tree.children;
    const span = this.tokens.spanOf(tree);
    const optional = ({ children: [only] }: Tree): Statement | undefined => only && this.statement(only);
    const value = ({ children: [only] }: Tree): Term | undefined => only && this.terms.term(only);
    switch (tree.rule) {
      case 'Statement':
        return this.terms.nested(tree, () => this.statement(parts[0]));
      case 'Block':
        return this.block(tree);
      case 'Statement_if': {
        const arms = [parts[1], ...parts[4].children].map((arm) => this.arm(arm));
        return { kind: 'if', arms, otherwise: optional(parts[6]), ...span };
      }
      case 'Statement_while':
        return { kind: 'loop', ...this.arm(parts[1]), ...span };
      case 'Statement_do':
        return {
          kind: 'loop',
          body: this.statement(parts[1]),
          test: this.terms.term(parts[4]),
          bodyFirst: true,
          ...span,
        };
      case 'Statement_for': {
        const [first, test, step] = [optional(parts[2]), value(parts[4]), optional(parts[6])];
        return { kind: 'loop', first, test, step, body: this.statement(parts[8]), ...span };
      }
      case 'Statement_exit':
        return { kind: 'exit', exit: parts[0].text as Exit, value: value(parts[1]), ...span };
      case 'Statement_transaction':
        return {
          kind: 'transaction',
          irrevocable: parts[0].text === 'irrevocable',
          body: this.block(parts[1]),
          ...span,
        };
      case 'Statement_simple':
        return optional(parts[0]) ?? { kind: 'block', body: [], ...span };
      case 'Let':
        return { kind: 'let', declarators: this.declarators(parts[1]), ...span };
      case 'Effects':
        return { kind: 'effects', terms: this.list(parts[0]), ...span };
      default:
        return this.statement(parts[0]);
    }
  }

  private block(tree: Tree): Block {
    const body = tree.children[1].children.map((statement) => this.statement(statement));
    return { kind: 'block', body, ...this.tokens.spanOf(tree) };
  }

  private arm({ children }: Tree): Arm {
    return { test: this.terms.term(children[1]), body: this.statement(children[3]) };
  }

  private declarators(list: Tree): Declarator[] {
    return listed(list).map(({ children: [name, size, parties, initializer] }) => {
      const given: Tree | undefined = initializer.children[0]?.children[0];
      const initial =
        given?.rule === 'Initializer_list'
          ? this.list(given.children[2])
          : given && this.terms.term(given.children[1]);
      return {
        name: this.terms.name(name),
        size: this.enclosed(size),
        parties: this.enclosed(parties),
        initial,
      };
    });
  }

  /** The expression of an optional `[e]` or `(e)`. */
  private enclosed({ children: [only] }: Tree): Term | undefined {
    return only && this.terms.term(only.children[1]);
  }

  private list(tree: Tree): Term[] {
    return listed(tree).map((term) => this.terms.term(term));
  }
}
