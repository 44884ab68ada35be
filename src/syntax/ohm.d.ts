import 'ohm-js';

declare module 'ohm-js' {
  /** Exported by Ohm for precompiled grammars, but missing from its types. */
  export function makeRecipe(recipe: string): Grammar;
}
