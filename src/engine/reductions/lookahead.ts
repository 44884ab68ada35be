import type { Stage } from '../../cat/bounds.js';
import type { Specialization } from '../../cat/specialize.js';
import type { Term } from '../../cat/term.js';
import { INITIAL, type Event, type Located } from '../graph/event.js';
import { Fragment } from '../consistency/fragment.js';
import { TermEvaluator, type Snapshot } from '../relations/term-evaluator.js';

/** An edge between two threads, from a fragment's first event to its last. See guarantees.ts. */
const EDGES = { rf: 'W0 R1 = rf01', co: 'W0 W1 = co01', fr: 'R0 W? W1 = rf10 co12' };
type Edge = keyof typeof EDGES;

/** Edges that lie deeper in a check than this many sequences are not worth the terms that they need. */
const DEEPEST = 2;

const derived = new WeakMap<Specialization, Record<Edge, Term>>();

/**
 * What a partial graph already rules out, so that the search need not try each option to find out.
 * For each kind of edge it holds the pairs `(b, a)` with which an edge from `a` to `b` would fail a check.
 * Under a lock that leaves one option for each choice, where there were as many as there are writes.
 */
export class Lookahead {
  private readonly closing: Record<Edge, Snapshot>;

  constructor(specialization: Specialization, stage: Stage, relations: TermEvaluator) {
    let terms = derived.get(specialization);
    if (!terms)
      derived.set(specialization, (terms = forEachEdge((edge) => closingTerm(specialization, edge))));
    this.closing = forEachEdge((edge) => relations.snapshot(specialization.lower(terms[edge], stage)));
  }

  rulesOutSource(read: Located, source: Event): boolean {
    const { order } = read.location;
    for (let rank = source.rank + 1; rank < order.length; rank++)
      if (this.forbids('fr', read, order[rank])) return true;
    return this.forbids('rf', source, read);
  }

  rulesOutRank(write: Located, rank: number): boolean {
    if (!write.writes) return false;
    return write.location.order.some((other) =>
      other.rank < rank ? this.forbids('co', other, write) : this.forbids('co', write, other),
    );
  }

  private forbids(edge: Edge, from: Event, to: Event): boolean {
    const isBetweenThreads = from.thread !== to.thread && from.thread !== INITIAL && to.thread !== INITIAL;
    const areAccesses = (from.reads || from.writes) && (to.reads || to.writes);
    return isBetweenThreads && areAccesses && this.closing[edge](to.id, from.id);
  }
}

function forEachEdge<Value>(make: (edge: Edge) => Value): Record<Edge, Value> {
  return { rf: make('rf'), co: make('co'), fr: make('fr') };
}

function closingTerm(specialization: Specialization, edge: Edge): Term {
  const { terms } = specialization;
  const fragment = new Fragment(EDGES[edge], true, []);
  const probe = new TermEvaluator(fragment);
  /** Pairs of terms such that `before; edge; after` is part of the term. */
  const contexts = (term: Term, depth: number): (readonly [Term, Term])[] => {
    const [a, b] = term.operands;
    if (!term.dynamic) return [];
    if (probe.has(specialization.lower(term, 'fragment'), 0, fragment.size - 1))
      return [[terms.id, terms.id]];
    if (term.operator === 'union') return [...contexts(a, depth), ...contexts(b, depth)].slice(0, 2);
    if (term.operator !== 'sequence' || depth === 0) return [];
    return [
      ...contexts(a, depth - 1).map(([before, after]) => [before, terms.sequence(after, b)] as const),
      ...contexts(b, depth - 1).map(([before, after]) => [terms.sequence(a, before), after] as const),
    ];
  };
  const closings = specialization.required
    .filter(({ test, negated }) => test !== 'empty' && !negated)
    .flatMap(({ test, term }) =>
      contexts(term, DEEPEST).map(([before, after]) =>
        terms.sequenceOf([after, test === 'acyclic' ? terms.unary('closure', term) : terms.id, before]),
      ),
    );
  return terms.unionOf('relation', closings);
}
