import type { TermTable } from './term-table.js';
import type { Recursion, Term } from './term.js';

/**
 * How much of an execution is still missing: some of `rf` and `co` (`closed`), also the later
 * events of some threads (`open`), or anything at all, around a few events (`fragment`).
 */
export type Stage = 'closed' | 'open' | 'fragment';

/** Where one end of an edge is among the events so far, so is its source, or its target. */
const SOURCE = 1;
const TARGET = 2;

const FOLLOW_PROGRAM_ORDER = 'po rf-reg lxsx addr data ctrl pick-addr pick-data pick-ctrl'.split(' ');

/**
 * Terms that bound another term's final value, on the events so far. A check that fails on the
 * lower bound fails on every completion, so the search can prune there. This is derived from the
 * model's text alone: under a negation the upper bound is used, and where nothing is known the
 * bounds are the empty and the full relation.
 */
export class Bounds {
  private readonly known = [new Map<Term, Term>(), new Map<Term, Term>()];
  private readonly solutions = [
    new Map<Recursion, Term[] | undefined>(),
    new Map<Recursion, Term[] | undefined>(),
  ];
  private readonly ends = new Map<Term, number>();

  constructor(
    private readonly terms: TermTable,
    private readonly stage: Stage,
  ) {}

  lower(term: Term): Term {
    return this.bound(term, false);
  }

  private bound(term: Term, upper: boolean): Term {
    if (this.stage === 'closed' && !term.dynamic) return term;
    const known = this.known[+upper];
    let bound = known.get(term);
    if (!bound) {
      bound =
        this.derive(term, upper) ?? (upper ? this.terms.universe(term.sort) : this.terms.empty(term.sort));
      known.set(term, bound);
    }
    return bound;
  }

  private derive(term: Term, upper: boolean): Term | undefined {
    const { operands } = term;
    switch (term.operator) {
      case 'unknown':
        return undefined;
      case 'literal':
        return this.stage === 'closed' ? term : undefined;
      case 'base':
        if (term.name === 'FW') return undefined;
        return upper && (term.dynamic || this.stage === 'fragment')
          ? this.terms.base(term.sort, `${term.name}?`)
          : term;
      case 'differentValues':
        return upper ? this.bound(operands[0], true) : undefined;
      case 'difference':
        return this.terms.difference(this.bound(operands[0], upper), this.bound(operands[1], !upper));
      case 'fixpoint':
        return term.recursion && this.solution(term.recursion, upper, term)?.[term.index];
    }
    if (operands.length === 0) return term;
    if (upper && this.stage !== 'closed' && this.passesThroughMissingEvents(term)) return undefined;
    return this.terms.rebuild(
      term,
      operands.map((operand) => this.bound(operand, upper)),
    );
  }

  private solution(recursion: Recursion, upper: boolean, member: Term): Term[] | undefined {
    const solutions = this.solutions[+upper];
    if (solutions.has(recursion)) return solutions.get(recursion);
    const { variables } = recursion;
    if (!isMonotone(recursion)) return undefined;
    const bodies = recursion.bodies.map((body) => this.bound(body, upper));
    // Keeping the term itself where it is its own bound lets the final check reuse its value.
    if (bodies.every((body, i) => body === recursion.bodies[i])) return variables.map(() => member);
    solutions.set(recursion, this.terms.solve({ variables, bodies }));
    return solutions.get(recursion);
  }

  private passesThroughMissingEvents({ operator, operands: [a, b] }: Term): boolean {
    switch (operator) {
      case 'sequence':
        return !(this.endsOf(a) & TARGET || this.endsOf(b) & SOURCE);
      case 'closure':
        return this.endsOf(a) === 0;
      case 'domain':
        return !(this.endsOf(a) & TARGET);
      case 'range':
        return !(this.endsOf(a) & SOURCE);
      default:
        return false;
    }
  }

  private endsOf(term: Term): number {
    let ends = this.ends.get(term);
    if (ends === undefined) this.ends.set(term, (ends = this.deriveEnds(term)));
    return ends;
  }

  private deriveEnds({ operator, name, operands: [a, b] }: Term): number {
    switch (operator) {
      case 'empty':
      case 'identity':
        return SOURCE | TARGET;
      case 'base':
        if (this.stage === 'fragment') return 0;
        return name === 'amo' ? SOURCE | TARGET : FOLLOW_PROGRAM_ORDER.includes(name) ? SOURCE : 0;
      case 'union':
      case 'sequence':
        return this.endsOf(a) & this.endsOf(b);
      case 'intersection':
        return this.endsOf(a) | this.endsOf(b);
      case 'difference':
      case 'closure':
        return this.endsOf(a);
      case 'inverse':
        return (this.endsOf(a) & SOURCE ? TARGET : 0) | (this.endsOf(a) & TARGET ? SOURCE : 0);
      default:
        return 0;
    }
  }
}

/** No variable occurs under a negation, so the iteration gives the least solution. */
function isMonotone({ variables, bodies }: Recursion): boolean {
  const seen = new Set<Term>();
  const mentions = (term: Term): boolean => term.free.some((variable) => variables.includes(variable));
  const positive = (term: Term): boolean => {
    if (seen.has(term) || !mentions(term)) return true;
    seen.add(term);
    if (term.operator === 'difference' && mentions(term.operands[1])) return false;
    return (!term.recursion || isMonotone(term.recursion)) && term.operands.every(positive);
  };
  return bodies.every(positive);
}
