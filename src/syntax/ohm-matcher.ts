import type { Grammar, Node, Semantics } from 'ohm-js';
import { loadOhm } from './load-ohm.js';
import type { Tree } from './tree.js';

export type Parsed = { readonly tree: Tree } | { readonly failedAt: number; readonly expected: string };

/** Ohm's own matcher, which can say where a text goes wrong and what was expected there. */
export class OhmMatcher {
  private readonly grammar: Grammar;
  private readonly semantics: Semantics;

  constructor(recipe: string) {
    this.grammar = loadOhm().makeRecipe(recipe);
    this.semantics = this.grammar.createSemantics();
  }

  match(text: string, rule: string): Parsed {
    const match = this.grammar.match(text, rule);
    if (match.failed())
      return { failedAt: match.getRightmostFailurePosition(), expected: match.getExpectedText() };
    return { tree: treeOf(this.semantics(match) as Node) };
  }
}

function treeOf(node: Node): Tree {
  const { startIdx: start, endIdx: end } = node.source;
  const rule = node.ctorName;
  const children = rule.endsWith('Token') ? [] : node.children.map((child) => treeOf(child));
  return { rule, start, end, text: node.sourceString, children };
}
