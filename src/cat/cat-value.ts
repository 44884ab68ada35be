import type { Source } from '../source/source.js';
import type { Block, CatExpression, Pattern } from './syntax.js';
import type { Term } from './term.js';

export type CatValue =
  | { readonly kind: 'term'; readonly term: Term }
  /** `{}` and `_`, which take the sort of whatever they meet, and a value that awaits a complete execution. */
  | { readonly kind: 'nothing' | 'everything' | 'opaque' }
  | { readonly kind: 'event'; readonly event: number }
  | { readonly kind: 'tag'; readonly name: string }
  /** A `collection` is a set of anything but events or pairs of them. */
  | { readonly kind: 'tuple' | 'collection'; readonly items: readonly CatValue[] }
  /** Every union of total orders, one for each location, on `events` that extends `base`. */
  | { readonly kind: 'orders'; readonly events: Term; readonly base: Term }
  | {
      readonly kind: 'function';
      readonly pattern: Pattern;
      readonly body: CatExpression;
      readonly scope: Scope;
    }
  | { readonly kind: 'procedure'; readonly pattern: Pattern; readonly body: Block; readonly scope: Scope }
  | { readonly kind: 'primitive'; readonly name: string };

export const NOTHING: CatValue = { kind: 'nothing' };
export const OPAQUE: CatValue = { kind: 'opaque' };

export function termValue(term: Term): CatValue {
  return { kind: 'term', term };
}

/** For type errors. */
export function describe(value: CatValue): string {
  switch (value.kind) {
    case 'term':
      return value.term.sort === 'set' ? 'a set of events' : 'a relation';
    case 'nothing':
    case 'everything':
    case 'opaque':
    case 'collection':
      return 'a set';
    case 'orders':
      return 'a set of relations';
    case 'event':
      return 'an event';
    case 'primitive':
      return 'a function';
    default:
      return `a ${value.kind}`;
  }
}

/** The names in sight at one place in a model, and the file that the place is in. */
export class Scope {
  private captured = false;

  constructor(
    readonly source: Source,
    private readonly outer?: Scope,
    private readonly values = new Map<string, CatValue>(),
  ) {}

  lookup(name: string): CatValue | undefined {
    let value = this.values.get(name);
    for (let scope = this.outer; scope && !value; scope = scope.outer) value = scope.values.get(name);
    return value;
  }

  /** Only for a scope that is still being filled. */
  define(name: string, value: CatValue): void {
    this.values.set(name, value);
  }

  inner(source = this.source): Scope {
    return new Scope(source, this.capture());
  }

  /** From now on something else sees this scope, so later definitions must not change it. */
  capture(): Scope {
    this.captured = true;
    return this;
  }

  /** A scope for the next definitions of a block. Reusing this one where it can keeps look-ups short. */
  next(): Scope {
    return this.captured ? this.inner() : this;
  }

  /** The same names in one table. Each function that was defined has added a link to the chain. */
  flattened(source: Source): Scope {
    const tables = [this.values];
    for (let scope = this.outer; scope; scope = scope.outer) tables.unshift(scope.values);
    return new Scope(source, undefined, new Map(tables.flatMap((table) => [...table])));
  }

  names(): string[] {
    return [...this.flattened(this.source).values.keys()];
  }
}
