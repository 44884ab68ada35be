// The syntax tree of a cat file: plain data, so that the build can store it as JSON. `at` is an offset.

export interface CatFile {
  /** The first word of the title, which may name an architecture. */
  readonly heading: string;
  readonly title: string;
  readonly statements: readonly Statement[];
}

/** One name binds a whole value; any other number binds the parts of a tuple. */
export type Pattern = readonly string[];

export interface Binding {
  readonly pattern: Pattern;
  readonly value: CatExpression;
}

export type Infix = '|' | '++' | ';' | '\\' | '&' | '*';
export type Affix = '~' | '?' | '+' | '*' | '^-1' | '[]';

export type Variant =
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'not' | 'all' | 'any'; readonly operands: readonly Variant[] };

/** A case of a `match` on tags. The tag `_` stands for any. */
export interface Case<Body> {
  readonly tag: string;
  readonly body: Body;
}

export type CatExpression = { readonly at: number } & (
  | { readonly kind: 'name' | 'tag'; readonly name: string }
  | { readonly kind: 'zero' | 'universe' }
  | { readonly kind: 'tuple' | 'collection'; readonly items: readonly CatExpression[] }
  | { readonly kind: 'infix'; readonly operator: Infix; readonly operands: readonly CatExpression[] }
  | { readonly kind: 'affix'; readonly operator: Affix; readonly operand: CatExpression }
  | { readonly kind: 'apply'; readonly callee: CatExpression; readonly argument: CatExpression }
  | { readonly kind: 'fun'; readonly pattern: Pattern; readonly body: CatExpression }
  | ({ readonly kind: 'let'; readonly body: CatExpression } & Definitions)
  | { readonly kind: 'try'; readonly body: CatExpression; readonly fallback: CatExpression }
  | {
      readonly kind: 'if';
      readonly condition: Variant | Comparison;
      readonly then: CatExpression;
      readonly otherwise: CatExpression;
    }
  | {
      readonly kind: 'matchTag';
      readonly subject: CatExpression;
      readonly cases: readonly Case<CatExpression>[];
    }
  | {
      readonly kind: 'matchSet';
      readonly subject: CatExpression;
      readonly whenEmpty: CatExpression;
      /** The element and the rest, after the elements already passed over where there are three. */
      readonly pattern: Pattern;
      readonly otherwise: CatExpression;
    }
);

export interface Comparison {
  readonly kind: '=' | 'subset' | 'in';
  readonly left: CatExpression;
  readonly right: CatExpression;
}

export interface Definitions {
  readonly recursive: boolean;
  readonly bindings: readonly Binding[];
}

export type Test = 'acyclic' | 'irreflexive' | 'empty';

/** What a failed check does: forbid the execution, make it undefined, or fault the model. A flag is raised by success. */
export type Role = 'require' | 'undefined_unless' | 'assert' | 'flag';

export interface Check {
  readonly kind: 'check';
  readonly role: Role;
  readonly test: Test;
  readonly negated: boolean;
  readonly subject: CatExpression;
  readonly name?: string;
  /** Where the check's text ends. */
  readonly end: number;
}

export type Block = readonly Statement[];

export type Statement = { readonly at: number } & (
  | ({ readonly kind: 'let' } & Definitions)
  | Check
  | { readonly kind: 'include'; readonly file: string }
  | {
      readonly kind: 'procedure';
      readonly name: string;
      readonly recursive: boolean;
      readonly pattern: Pattern;
      readonly body: Block;
    }
  | {
      readonly kind: 'call';
      readonly callee: string;
      readonly argument: CatExpression;
      readonly name?: string;
    }
  | { readonly kind: 'forall'; readonly name: string; readonly among: CatExpression; readonly body: Block }
  | { readonly kind: 'with'; readonly name: string; readonly among: CatExpression }
  | { readonly kind: 'if'; readonly condition: Variant; readonly then: Block; readonly otherwise: Block }
  | { readonly kind: 'match'; readonly subject: CatExpression; readonly cases: readonly Case<Block>[] }
  | { readonly kind: 'enum'; readonly name: string; readonly tags: readonly string[] }
  /** With `default R[...]`, the reads that have no tag get these. */
  | { readonly kind: 'instructions'; readonly tags: readonly CatExpression[]; readonly defaultOf?: string }
);
