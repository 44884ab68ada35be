import type { Recursion, Term } from '../../cat/term.js';
import type { Graph } from '../../engine/graph/graph.js';
import type { TermEvaluator } from '../../engine/relations/term-evaluator.js';

/** Why a pair of events is in a relation. Without `parts`, the execution simply says so. */
export interface Derivation {
  /** Absent for a mere chain of parts. */
  readonly term?: Term;
  readonly from: number;
  readonly to: number;
  readonly parts?: readonly Derivation[];
  /** The selectors, such as `[A]`, that the pair had to pass here. */
  readonly guards?: readonly Term[];
  /** The edges at its leaves. */
  readonly length: number;
}

/** The successors of one event. A set is the row of event 0. */
type Row = ReadonlyMap<number, Derivation>;

/** The relations at which opening stops, also where a model defines them anew, as the kernel's does for locks. */
const PRIMITIVE = /^(po|po-loc|(rf|co|fr)[ei]?|rmw|addr|data|ctrl)$/;

/** Of two equally long derivations, the one with fewer joints reads better. */
const JOINT = 1 / 1024;

const NO_ROW: Row = new Map();

/** Whether a relation only selects pairs, as `loc` and `W * R` do, and does not lead from one event to another. */
export function isSelector({ operator, name, operands }: Term): boolean {
  if (operator === 'base') return ['loc', 'int', 'ext', 'same-instance'].includes(name);
  if (operator === 'product' || operator === 'identity') return true;
  if (operator === 'difference') return isSelector(operands[0]);
  return operator !== 'fixpoint' && operands.length > 0 && operands.every(isSelector);
}

/** Evaluates terms on one execution as the engine does, but keeps a shortest derivation of each edge. */
export class Derivations {
  /** Edges considered so far. */
  work = 0;
  private readonly closed = new Map<Term, Row[]>();
  /** For terms inside a `let rec`, whose rows last for one equation. */
  private open = new Map<Term, Row[]>();
  private readonly variables = new Map<Term, Row[]>();

  constructor(
    private readonly graph: Graph,
    private readonly relations: TermEvaluator,
    private readonly names: ReadonlyMap<Term, string>,
  ) {}

  row(term: Term, from: number): Row {
    const known = term.free.length > 0 ? this.open : this.closed;
    let rows = known.get(term);
    if (!rows) known.set(term, (rows = term.recursion ? this.solve(term.recursion)[term.index] : []));
    return (rows[from] ??= this.derive(term, from));
  }

  /** The transitive closure of a relation, by Dijkstra's algorithm. */
  reach(term: Term, from: number): Row {
    const reached = new Map(this.row(term, from));
    const settled = new Map<number, Derivation>();
    while (settled.size < reached.size) {
      let nearest: Derivation | undefined;
      for (const [event, way] of reached) {
        if (!settled.has(event) && way.length < (nearest?.length ?? Infinity)) nearest = way;
      }
      settled.set(nearest!.to, nearest!);
      this.extend(reached, nearest!, term);
    }
    return settled;
  }

  private derive(term: Term, from: number): Row {
    const isClosed = term.free.length === 0;
    const members = isClosed ? this.members(term, from) : [];
    if (isClosed && (members.length === 0 || this.isLeaf(term))) {
      return new Map(members.map((to) => [to, this.leaf(term, from, to)]));
    }
    const row = this.combine(term, from);
    this.work += row.size;
    if (!this.names.has(term) || term.operator === 'intersection' || term.operator === 'inverse') return row;
    return mapped(row, (part) => ({ ...part, term, parts: [part] }));
  }

  private members(term: Term, from: number): number[] {
    return term.sort === 'set' ? this.relations.membersOf(term) : this.relations.successors(term, from);
  }

  private isLeaf(term: Term): boolean {
    if (term.sort === 'set' || term.operands.length === 0 || term.operator === 'product') return true;
    return PRIMITIVE.test(this.names.get(term) ?? '');
  }

  /** The two edges around a fence count as one. */
  private leaf(term: Term, from: number, to: number): Derivation {
    const { events } = this.graph;
    return { term, from, to, length: events[from].location && events[to].location ? 1 : 0.5 };
  }

  private combine(term: Term, from: number): Row {
    const [a, b] = term.operands;
    const events = [...this.graph.events.keys()];
    const leaves = (members: readonly number[]): Row =>
      new Map(members.map((to) => [to, this.leaf(term, from, to)]));
    const result = new Map<number, Derivation>();
    switch (term.operator) {
      case 'variable':
        return this.variables.get(term)?.[from] ?? NO_ROW;
      case 'union':
        for (const part of [...this.row(a, from).values(), ...this.row(b, from).values()]) {
          if (part.length < (result.get(part.to)?.length ?? Infinity)) result.set(part.to, part);
        }
        return result;
      case 'intersection':
        return this.intersect(term, from);
      case 'difference': {
        const excluded = b.free.length > 0 ? this.row(b, from) : new Set(this.members(b, from));
        return new Map([...this.row(a, from)].filter(([to]) => !excluded.has(to)));
      }
      case 'differentValues':
        return new Map([...this.row(a, from)].filter(([to]) => this.graph.differ(from, to)));
      case 'sequence':
        for (const first of this.row(a, from).values()) this.extend(result, first, b);
        return result;
      case 'closure':
        return this.reach(a, from);
      case 'inverse':
        for (const to of events) {
          const part = this.row(a, to).get(from);
          if (part) result.set(to, { term, from, to, parts: [part], length: part.length });
        }
        return result;
      case 'identity':
        if (!this.row(a, 0).has(from)) return result;
        return result.set(from, { from, to: from, parts: [], guards: [term], length: 0 });
      case 'product':
        return leaves(this.row(a, 0).has(from) ? [...this.row(b, 0).keys()] : []);
      case 'domain':
        return leaves(events.filter((event) => this.row(a, event).size > 0));
      case 'range':
        return leaves(events.flatMap((event) => [...this.row(a, event).keys()]));
      default:
        return NO_ROW;
    }
  }

  private intersect(term: Term, from: number): Row {
    const [left, right] = term.operands.map((operand) => this.row(operand, from));
    const telling = term.operands.map((operand) => !isSelector(operand));
    const guards = term.operands.filter(isSelector);
    const result = new Map<number, Derivation>();
    for (const to of left.keys()) {
      if (!right.has(to)) continue;
      const parts = [left.get(to)!, right.get(to)!].filter((_, side) => telling[side]);
      const length = parts.reduce((sum, part) => sum + part.length, 0);
      if (parts.length > 0) result.set(to, { term, from, to, parts, guards, length });
      else result.set(to, from === to ? { from, to, parts, guards, length } : this.leaf(term, from, to));
    }
    return result;
  }

  /** Adds to a row whatever is shorter by way of `first` and then one edge of `next`. */
  private extend(row: Map<number, Derivation>, first: Derivation, next: Term): void {
    const seconds = this.row(next, first.to);
    this.work += seconds.size;
    for (const [to, second] of seconds) {
      const length = first.length + second.length + (first.length > 0 && second.length > 0 ? JOINT : 0);
      if (length < (row.get(to)?.length ?? Infinity)) {
        row.set(to, { from: first.from, to, parts: [first, second], length });
      }
    }
  }

  /** Each round builds only on earlier ones, so no derivation rests on itself. */
  private solve({ variables, bodies }: Recursion): Row[][] {
    const outer = this.open;
    for (const variable of variables) this.variables.set(variable, []);
    const { size } = this.graph;
    for (let improved = true, rounds = 0; improved && rounds <= variables.length * size * size; rounds++) {
      improved = false;
      variables.forEach((term, i) => {
        this.open = new Map();
        const before = this.variables.get(term)!;
        const rows = Array.from({ length: term.sort === 'set' ? 1 : size }, (_, from) =>
          mapped(this.row(bodies[i], from), (part) => {
            const earlier = before[from]?.get(part.to);
            if (earlier && earlier.length <= part.length) return earlier;
            improved = true;
            return { ...part, term, parts: [part] };
          }),
        );
        this.variables.set(term, rows);
      });
    }
    this.open = outer;
    return variables.map((variable) => this.variables.get(variable)!);
  }
}

function mapped(row: Row, change: (derivation: Derivation) => Derivation): Row {
  return new Map([...row].map(([to, derivation]) => [to, change(derivation)]));
}
