import { alternativesOf, CHOSEN, type Recursion, type Sort, type Term, type TermOperator } from './term.js';

const NONE: readonly never[] = [];

type Details = Partial<Pick<Term, 'name' | 'members' | 'recursion' | 'index'>>;

/**
 * Makes terms, sharing equal ones so that each is computed once, and simplifying as it goes so
 * that whatever is built on an empty set drops out of the model.
 */
export class TermTable {
  private count = 0;
  private readonly bases = new Map<string, Term>();
  /** By first operand, then by operator, then by second operand. */
  private readonly shared: (Map<TermOperator, Map<Term | undefined, Term>> | undefined)[] = [];
  private readonly empties = { set: this.make('empty', 'set'), relation: this.make('empty', 'relation') };
  readonly all = this.make('all', 'set');
  readonly id = this.share('identity', 'relation', this.all);
  private readonly allPairs = this.share('product', 'relation', this.all, this.all);

  get size(): number {
    return this.count;
  }

  empty(sort: Sort): Term {
    return this.empties[sort];
  }

  universe(sort: Sort): Term {
    return sort === 'set' ? this.all : this.allPairs;
  }

  base(sort: Sort, name: string): Term {
    const key = sort === 'set' ? name : `(${name})`;
    let term = this.bases.get(key);
    if (!term) this.bases.set(key, (term = this.make('base', sort, NONE, { name })));
    return term;
  }

  literal(sort: Sort, members: readonly number[]): Term {
    return members.length === 0 ? this.empty(sort) : this.make('literal', sort, NONE, { members });
  }

  unknown(sort: Sort): Term {
    return this.make('unknown', sort);
  }

  variable(sort: Sort): Term {
    return this.make('variable', sort);
  }

  union(a: Term, b: Term): Term {
    if (a === b || b.operator === 'empty' || a === this.universe(a.sort)) return a;
    if (a.operator === 'empty' || b === this.universe(b.sort)) return b;
    return this.share('union', a.sort, a, b);
  }

  /** Joins the parts that change least often first, so that their union is computed least often. */
  unionOf(sort: Sort, parts: readonly Term[]): Term {
    let result = this.empty(sort);
    for (let level = 0; level < 3; level++) {
      for (const part of parts) if (volatility(part) === level) result = this.union(result, part);
    }
    return result;
  }

  intersection(a: Term, b: Term): Term {
    if (a === b || a.operator === 'empty' || b === this.universe(b.sort)) return a;
    if (b.operator === 'empty' || a === this.universe(a.sort)) return b;
    // The first operand is computed first, and if it is empty the second is not computed at all.
    return volatility(b) < volatility(a)
      ? this.share('intersection', a.sort, b, a)
      : this.share('intersection', a.sort, a, b);
  }

  difference(a: Term, b: Term): Term {
    if (a.operator === 'empty' || b.operator === 'empty') return a;
    if (a === b || b === this.universe(b.sort)) return this.empty(a.sort);
    return this.share('difference', a.sort, a, b);
  }

  sequence(a: Term, b: Term): Term {
    if (a.operator === 'empty' || b === this.id) return a;
    if (b.operator === 'empty' || a === this.id) return b;
    return this.share('sequence', 'relation', a, b);
  }

  /** Joins neighbours that do not depend on the search first, so that they are computed once. */
  sequenceOf(parts: readonly Term[]): Term {
    const runs: Term[] = [];
    for (const part of parts) {
      const last = runs.length - 1;
      if (last >= 0 && volatility(runs[last]) + volatility(part) === 0)
        runs[last] = this.sequence(runs[last], part);
      else runs.push(part);
    }
    return runs.reduce((a, b) => this.sequence(a, b));
  }

  product(a: Term, b: Term): Term {
    if (a.operator === 'empty' || b.operator === 'empty') return this.empty('relation');
    return this.share('product', 'relation', a, b);
  }

  unary(
    operator: 'inverse' | 'closure' | 'identity' | 'domain' | 'range' | 'differentValues',
    a: Term,
  ): Term {
    const sort = operator === 'domain' || operator === 'range' ? 'set' : 'relation';
    if (a.operator === 'empty') return this.empty(sort);
    if (operator === 'closure' && a.operator === 'closure') return a;
    return this.share(operator, sort, a);
  }

  /** The same operator as `term`, which has one or two operands, on other operands. */
  rebuild({ operator }: Term, [a, b]: readonly Term[]): Term {
    switch (operator) {
      case 'union':
      case 'intersection':
      case 'difference':
      case 'sequence':
      case 'product':
        return this[operator](a, b);
      default:
        return this.unary(operator as Parameters<TermTable['unary']>[0], a);
    }
  }

  /** One term for each variable. */
  solve(recursion: Recursion): Term[] {
    const { variables, bodies } = recursion;
    if (bodies.every((body) => !body.free.some((variable) => variables.includes(variable))))
      return [...bodies];
    if (variables.length === 1 && variables[0].sort === 'relation') {
      // `r = step | r; r` is a transitive closure, which needs no iteration.
      const [parts, twice] = [alternativesOf(bodies[0]), this.sequence(variables[0], variables[0])];
      const steps = parts.filter((part) => part !== twice);
      if (steps.every((step) => !step.free.includes(variables[0]))) {
        return [this.unary('closure', this.unionOf('relation', steps))];
      }
    }
    return variables.map(({ sort }, index) => this.make('fixpoint', sort, bodies, { recursion, index }));
  }

  private share(operator: TermOperator, sort: Sort, a: Term, b?: Term): Term {
    const byOperator = (this.shared[a.id] ??= new Map<TermOperator, Map<Term | undefined, Term>>());
    let bySecond = byOperator.get(operator);
    if (!bySecond) byOperator.set(operator, (bySecond = new Map<Term | undefined, Term>()));
    let term = bySecond.get(b);
    if (!term) bySecond.set(b, (term = this.make(operator, sort, b ? [a, b] : [a])));
    return term;
  }

  private make(
    operator: TermOperator,
    sort: Sort,
    operands: readonly Term[] = NONE,
    details: Details = {},
  ): Term {
    const { name = '', members = NONE, recursion, index = 0 } = details;
    let unknown = operator === 'unknown';
    let dynamic = unknown || operator === 'differentValues' || CHOSEN.includes(name);
    let free: Term[] = [];
    let depth = 0;
    for (const operand of operands) {
      depth = Math.max(depth, operand.depth + 1);
      unknown ||= operand.unknown;
      dynamic ||= operand.dynamic;
      if (operand.free.length > 0) free = [...new Set([...free, ...operand.free])];
    }
    if (recursion) free = free.filter((variable) => !recursion.variables.includes(variable));
    const term = {
      id: this.count++,
      operator,
      sort,
      operands,
      depth,
      dynamic,
      unknown,
      free,
      name,
      members,
      recursion,
      index,
    };
    this.shared.push(undefined);
    if (operator === 'variable') free.push(term);
    return term;
  }
}

/** How often a term's value changes: with the events, with each choice, or with each round of a fixpoint. */
export function volatility(term: Term): 0 | 1 | 2 {
  return term.free.length > 0 ? 2 : term.dynamic ? 1 : 0;
}
