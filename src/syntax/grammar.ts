import { makeRecipe, type Grammar as OhmGrammar, type Node, type Semantics } from 'ohm-js';
import { errorAt } from '../source/input-error.js';
import type { Source, Span } from '../source/source.js';

/**
 * A node of a parse tree. `rule` is the Ohm rule with its case (`Sum_plus`), `_iter` for a
 * repetition or option, or `_terminal`. A lexical rule whose name ends in `Token` is a leaf.
 */
export interface Tree extends Span {
  readonly rule: string;
  readonly text: string;
  readonly children: readonly Tree[];
}

export type Parsed = { readonly tree: Tree } | { readonly failedAt: number; readonly expected: string };

/** An Ohm grammar, built from its recipe on first use, whose matches come back as plain trees. */
export class Grammar {
  private built: { grammar: OhmGrammar; semantics: Semantics } | undefined;

  constructor(private readonly recipe: string) {}

  /** Offsets are relative to `text`, so that the result can be kept for the same text elsewhere. */
  match(text: string, rule: string): Parsed {
    const { grammar, semantics } = (this.built ??= build(this.recipe));
    const match = grammar.match(text, rule);
    if (match.failed()) {
      return { failedAt: match.getRightmostFailurePosition(), expected: match.getExpectedText() };
    }
    return { tree: treeOf(semantics(match) as Node) };
  }

  /** Parses a whole source, or throws a syntax error. */
  parse(source: Source, rule: string): Tree {
    const parsed = this.match(source.text, rule);
    if ('tree' in parsed) return parsed.tree;
    throw errorAt(source, parsed.failedAt, 'syntax', `expected ${parsed.expected}`);
  }
}

/** The elements of a `ListOf` or `NonemptyListOf`, lexical or not. */
export function listed(list: Tree): Tree[] {
  if (/^listOf$/i.test(list.rule)) return listed(list.children[0]);
  return list.children.length === 0 ? [] : [list.children[0], ...list.children[2].children];
}

function build(recipe: string): { grammar: OhmGrammar; semantics: Semantics } {
  const grammar = makeRecipe(recipe);
  return { grammar, semantics: grammar.createSemantics() };
}

function treeOf(node: Node): Tree {
  const { startIdx: start, endIdx: end } = node.source;
  const rule = node.ctorName;
  const children = rule.endsWith('Token') ? [] : node.children.map((child) => treeOf(child));
  return { rule, start, end, text: node.sourceString, children };
}
