import { OhmMatcher, type Parsed } from './ohm-matcher.js';
import { QuickMatcher } from './quick-matcher.js';
import type { Tree } from './tree.js';

export type { Parsed, Tree };

/** An Ohm grammar, built from its recipe on first use, whose matches come back as plain trees. */
export class Grammar {
  private quick: QuickMatcher | undefined;
  private ohm: OhmMatcher | undefined;

  constructor(private readonly recipe: string) {}

  /** Offsets are relative to `text`, so that the result can be kept for the same text elsewhere. */
  match(text: string, rule: string): Parsed {
    const tree = (this.quick ??= new QuickMatcher(this.recipe)).match(text, rule);
    return tree ? { tree } : (this.ohm ??= new OhmMatcher(this.recipe)).match(text, rule);
  }
}

/** The elements of a `ListOf` or `NonemptyListOf`, lexical or not. */
export function listed(list: Tree): Tree[] {
  if (list.rule === 'ListOf' || list.rule === 'listOf') return listed(list.children[0]);
  return list.children.length === 0 ? [] : [list.children[0], ...list.children[2].children];
}
