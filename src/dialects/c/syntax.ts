import type { Integer } from '../../program/value.js';
import type { Span } from '../../source/source.js';
import type { CType } from './c-type.js';

/** A C expression. `at` is an offset from the start of its piece, so equal pieces share one term. */
export type Term = { readonly at: number } & (
  | { readonly kind: 'number'; readonly value: Integer; readonly type: CType }
  | { readonly kind: 'name'; readonly name: string }
  /** It has no value, but counts as true, as in `assert(c && "text")`. */
  | { readonly kind: 'string' }
  /** An operator given as an argument. */
  | { readonly kind: 'operator'; readonly operator: string }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Term }
  | { readonly kind: 'cast'; readonly type: CType; readonly operand: Term }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Term; readonly right: Term }
  /** `operator` is '' for `=`, and `+` for `+=` and `++`. */
  | {
      readonly kind: 'assign';
      readonly operator: string;
      readonly left: Term;
      readonly right: Term;
      readonly postfix: boolean;
    }
  | { readonly kind: 'conditional'; readonly condition: Term; readonly then: Term; readonly otherwise: Term }
  /** `tags` are those of `__load{once}(...)`. */
  | {
      readonly kind: 'call';
      readonly name: string;
      readonly tags: readonly string[];
      readonly args: readonly Term[];
    }
  | { readonly kind: 'declare'; readonly declarators: readonly Declarator[] }
);

export type TermOf<Kind extends Term['kind']> = Extract<Term, { kind: Kind }>;

export interface Declarator {
  readonly at: number;
  readonly name: string;
  /** For an array, of its elements. */
  readonly type: CType;
  readonly array: boolean;
  readonly length: Term | undefined;
  /** Empty without an initializer. */
  readonly initial: readonly Term[];
}

export interface Piece {
  readonly term: Term;
  readonly span: Span;
}

/** `extent` is all of its text, perhaps with blanks after it. What the reader makes up has none. */
export type Statement = { extent?: Span } & StatementKind;

type StatementKind =
  | { readonly kind: 'simple'; readonly piece: Piece }
  | { readonly kind: 'block'; readonly body: readonly Statement[] }
  | { readonly kind: 'if'; readonly test: Piece; readonly then: Statement; readonly otherwise?: Statement }
  | {
      readonly kind: 'loop';
      readonly span: Span;
      readonly start?: Piece;
      readonly test?: Piece;
      readonly step?: Piece;
      readonly bodyFirst: boolean;
      readonly body: Statement;
    }
  | { readonly kind: 'exit'; readonly exit: 'break' | 'continue' | 'return'; readonly span: Span };

export function subterms(term: Term): readonly Term[] {
  switch (term.kind) {
    case 'unary':
    case 'cast':
      return [term.operand];
    case 'binary':
    case 'assign':
      return [term.left, term.right];
    case 'conditional':
      return [term.condition, term.then, term.otherwise];
    case 'call':
      return term.args;
    default:
      return [];
  }
}

/** A pointer to the place that `operand` names. Unlike a written `&`, it means the same for a parameter. */
export const addressOf = (operand: Term): Term => ({
  kind: 'unary',
  at: operand.at,
  operator: '&place',
  operand,
});

export const takesAddress = (term: Term): term is TermOf<'unary'> & { operator: '&' | '&place' } =>
  term.kind === 'unary' && term.operator[0] === '&';
