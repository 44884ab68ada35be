import type { Span } from '../../source/source.js';
import type { Exit } from '../structured/structured-flow.js';

export interface Name extends Span {
  readonly kind: 'name';
  readonly name: string;
}

export interface Call extends Span {
  readonly kind: 'call';
  readonly callee: Name;
  readonly operands: readonly Term[];
}

export interface Assignment extends Span {
  readonly kind: 'assign';
  /** The `+` of `+=` or `++`; empty for `=`. */
  readonly operator: string;
  readonly target: Term;
  readonly value: Term;
  readonly yieldsOld?: boolean;
  readonly bracketed?: boolean;
}

/** An expression as it is written. */
export type Term =
  | Name
  | Call
  | Assignment
  | (Span &
      (
        | { readonly kind: 'number'; readonly value: number }
        | { readonly kind: 'local'; readonly thread: number; readonly local: Name; readonly index?: Term }
        | { readonly kind: 'index'; readonly array: Name; readonly index: Term }
        | { readonly kind: 'unary'; readonly operator: string; readonly operand: Term }
        | { readonly kind: 'binary'; readonly operator: string; readonly left: Term; readonly right: Term }
        | { readonly kind: 'ternary'; readonly test: Term; readonly then: Term; readonly otherwise: Term }
      ));

/** `a[size](parties) = initial` */
export interface Declarator {
  readonly name: Name;
  readonly size?: Term;
  readonly parties?: Term;
  readonly initial?: Term | Term[];
}

export interface Arm {
  readonly test: Term;
  readonly body: Statement;
}

export interface Block extends Span {
  readonly kind: 'block';
  readonly body: readonly Statement[];
}

export interface LoopStatement extends Span {
  readonly kind: 'loop';
  readonly first?: Statement;
  readonly test?: Term;
  readonly step?: Statement;
  readonly body: Statement;
  readonly bodyFirst?: boolean;
}

export type Statement =
  | Block
  | LoopStatement
  | (Span &
      (
        | { readonly kind: 'let'; readonly declarators: readonly Declarator[] }
        | { readonly kind: 'effects'; readonly terms: readonly Term[] }
        | { readonly kind: 'if'; readonly arms: readonly Arm[]; readonly otherwise?: Statement }
        | { readonly kind: 'exit'; readonly exit: Exit; readonly value?: Term }
        | { readonly kind: 'transaction'; readonly irrevocable: boolean; readonly body: Block }
      ));

export type Storage = 'const' | 'shared' | 'sync' | 'mutex' | 'rwlock' | 'barrier' | 'condvar';

/** An integer, passed by value, unless it has a `storage` or is an array: then it names its argument. */
export interface Parameter {
  readonly name: Name;
  readonly storage?: Storage;
  readonly isArray: boolean;
}

export interface FunctionItem extends Span {
  readonly kind: 'function';
  readonly name: Name;
  readonly parameters: readonly Parameter[];
  readonly body: Block;
}

export type Item =
  | FunctionItem
  | (Span &
      (
        | { readonly kind: 'declaration'; readonly storage: Storage; readonly declarators: Declarator[] }
        | { readonly kind: 'thread'; readonly copies?: Term; readonly body: Block }
        | { readonly kind: 'locations'; readonly terms: readonly Term[] }
        | {
            readonly kind: 'condition';
            readonly quantifier: 'exists' | '~exists' | 'forall';
            readonly term: Term;
          }
      ));

export function subtermsOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case 'call':
      return term.operands;
    case 'assign':
      return [term.target, term.value];
    case 'index':
      return [term.index];
    case 'unary':
      return [term.operand];
    case 'binary':
      return [term.left, term.right];
    case 'ternary':
      return [term.test, term.then, term.otherwise];
    default:
      return [];
  }
}

export function someSubterm(term: Term, holds: (term: Term) => boolean): boolean {
  return holds(term) || subtermsOf(term).some((subterm) => someSubterm(subterm, holds));
}
