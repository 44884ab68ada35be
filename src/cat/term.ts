export type Sort = 'set' | 'relation';

export type TermOperator =
  | 'empty'
  /** The set of all events. */
  | 'all'
  /** A set or relation that the execution supplies, by `name`. */
  | 'base'
  /** The events, or flattened pairs of events, in `members`. */
  | 'literal'
  /** A value that can be known only by running the model on a complete execution. */
  | 'unknown'
  | 'union'
  | 'intersection'
  | 'difference'
  | 'sequence'
  | 'inverse'
  /** Transitive. */
  | 'closure'
  | 'identity'
  | 'product'
  | 'domain'
  | 'range'
  | 'differentValues'
  /** Stands for a recursive name inside its own definition. */
  | 'variable'
  /** The solution for `recursion.variables[index]`. */
  | 'fixpoint';

/** A set of events or a relation on them, as a function of the execution. Equal terms are one object. */
export interface Term {
  readonly id: number;
  readonly operator: TermOperator;
  readonly sort: Sort;
  readonly operands: readonly Term[];
  /** Of the operators in it. */
  readonly depth: number;
  /** It depends on `rf`, `co` or values, and not only on the events. */
  readonly dynamic: boolean;
  /** It has an `unknown` inside. */
  readonly unknown: boolean;
  /** The variables in it that no fixpoint in it binds. */
  readonly free: readonly Term[];
  readonly name: string;
  readonly members: readonly number[];
  readonly recursion: Recursion | undefined;
  readonly index: number;
}

/** The equations of one `let rec`, solved by iterating them in order from the empty value. */
export interface Recursion {
  readonly variables: readonly Term[];
  readonly bodies: readonly Term[];
}

/** The base terms that the search chooses. `X?` is all that `X` may yet come to hold. */
export const CHOSEN: readonly string[] = ['rf', 'co', 'FW', 'rf?', 'co?'];

export const BASE_SETS: readonly string[] = ['R', 'W', 'F', 'IW', 'FW'];

export const BASE_RELATIONS: readonly string[] =
  'po loc int ext rf co amo amo-pair lxsx addr data ctrl pick-addr pick-data pick-ctrl same-instance same-access'.split(
    ' ',
  );

/** The terms that a union is made of. */
export function alternativesOf(term: Term): Term[] {
  const found = new Set<Term>();
  const visit = (part: Term): void => {
    if (found.has(part)) return;
    found.add(part);
    if (part.operator === 'union') part.operands.forEach(visit);
  };
  visit(term);
  return [...found].filter((part) => part.operator !== 'union');
}
