import { describe, NOTHING, OPAQUE, termValue, type CatValue } from './cat-value.js';
import type { Affix, Infix } from './syntax.js';
import type { TermTable } from './term-table.js';
import type { Sort, Term } from './term.js';

/** A complete execution, for the parts of cat that look inside a set. */
export interface ExecutionView {
  /** The events of a set, or the pairs of a relation one after another, in order. */
  membersOf(term: Term): number[];
}

/** A fault in a model, before its position is known. `operand` says which operand is at fault. */
export class ModelFault extends Error {
  constructor(
    message: string,
    readonly operand?: number,
  ) {
    super(message);
  }
}

/** Thrown where a model looks inside a set and there is no execution yet. */
export const NEEDS_EXECUTION = new Error('this value depends on the execution');

/** The operators of cat on its values. Without an execution they build terms and look inside none. */
export class Algebra {
  constructor(
    readonly terms: TermTable,
    private readonly execution?: ExecutionView,
  ) {}

  term(value: CatValue, sort: Sort, operand?: number): Term {
    if (value.kind === 'term' && value.term.sort === sort) return value.term;
    if (value.kind === 'nothing') return this.terms.empty(sort);
    if (value.kind === 'everything') return this.terms.universe(sort);
    if (value.kind === 'opaque') return this.terms.unknown(sort);
    const wanted = sort === 'set' ? 'a set of events' : 'a relation';
    const hint =
      value.kind === 'term' && sort === 'relation' ? '; [S] is the identity relation on a set S' : '';
    throw new ModelFault(`expected ${wanted}, but this is ${describe(value)}${hint}`, operand);
  }

  infix(operator: Infix, values: readonly CatValue[]): CatValue {
    const { terms } = this;
    if (operator === ';')
      return termValue(terms.sequenceOf(values.map((v, i) => this.term(v, 'relation', i))));
    if (operator === '++') return values.reduceRight((set, element) => this.withElement(element, set));
    if (operator === '*') {
      if (values.length > 2) throw new ModelFault('a product joins two sets, not more', 2);
      return termValue(terms.product(this.term(values[0], 'set', 0), this.term(values[1], 'set', 1)));
    }
    const sort = values.find((value) => value.kind === 'term')?.term.sort;
    if (!sort) return values.reduce((a, b) => this.onCollections(operator, a, b));
    const operands = values.map((value, i) => this.term(value, sort, i));
    if (operator === '|') return termValue(terms.unionOf(sort, operands));
    return termValue(
      operands.reduce((a, b) => (operator === '&' ? terms.intersection(a, b) : terms.difference(a, b))),
    );
  }

  affix(operator: Affix, value: CatValue): CatValue {
    const { terms } = this;
    if (operator === '[]') return termValue(terms.unary('identity', this.term(value, 'set')));
    if (operator === '~') return this.infix('\\', [{ kind: 'everything' }, value]);
    const relation = this.term(value, 'relation');
    if (operator === '^-1') return termValue(terms.unary('inverse', relation));
    const steps = operator === '?' ? relation : terms.unary('closure', relation);
    return termValue(operator === '+' ? steps : terms.union(steps, terms.id));
  }

  membersOf(term: Term): number[] {
    if (term.operator === 'empty') return [];
    if (term.free.length > 0) throw new ModelFault('a recursive definition cannot look inside its own value');
    if (!this.execution) throw NEEDS_EXECUTION;
    return this.execution.membersOf(term);
  }

  elementsOf(value: CatValue): readonly CatValue[] {
    switch (value.kind) {
      case 'nothing':
        return [];
      case 'collection':
        return value.items;
      case 'opaque':
        throw NEEDS_EXECUTION;
      case 'orders':
        return this.coherenceOrders(value.events, value.base);
      case 'everything':
        return this.elementsOf(termValue(this.terms.all));
      case 'term': {
        const events = this.membersOf(value.term).map((event): CatValue => ({ kind: 'event', event }));
        if (value.term.sort === 'set') return events;
        return events.flatMap((from, i) => (i % 2 ? [] : { kind: 'tuple', items: [from, events[i + 1]] }));
      }
      default:
        throw new ModelFault(`expected a set, but this is ${describe(value)}`);
    }
  }

  setOf(elements: readonly CatValue[]): CatValue {
    if (elements.length === 0) return NOTHING;
    if (elements.some((element) => element.kind === 'opaque')) return OPAQUE;
    const events = (values: readonly CatValue[]): number[] =>
      values.flatMap((v) => (v.kind === 'event' ? v.event : []));
    if (elements.every((element) => element.kind === 'event'))
      return termValue(this.terms.literal('set', events(elements)));
    const pairs = elements.flatMap((e) =>
      e.kind === 'tuple' && e.items.length === 2 ? events(e.items) : [],
    );
    if (pairs.length === 2 * elements.length) return termValue(this.terms.literal('relation', pairs));
    return {
      kind: 'collection',
      items: [...new Map(elements.map((e) => [this.keyOf(e, false), e])).values()],
    };
  }

  isSubset(a: CatValue, b: CatValue): boolean {
    const keys = new Set(this.elementsOf(b).map((element) => this.keyOf(element, true)));
    return this.elementsOf(a).every((element) => keys.has(this.keyOf(element, true)));
  }

  /** Equal for equal values. Unless `exact`, two terms that may be equal in some execution may differ. */
  keyOf(value: CatValue, exact: boolean): string {
    switch (value.kind) {
      case 'nothing':
        return '{}';
      case 'event':
        return String(value.event);
      case 'tag':
        return `'${value.name}`;
      case 'tuple':
        return `(${value.items.map((item) => this.keyOf(item, exact)).join()})`;
      case 'term':
        if (!exact && !this.execution && value.term.operator !== 'empty') return `#${value.term.id}`;
    }
    return `{${this.elementsOf(value)
      .map((element) => this.keyOf(element, exact))
      .sort()
      .join()}}`;
  }

  /** The events of a set, grouped by an equivalence. Events that it relates to nothing are left out. */
  classes(events: Term, equivalence: Term): Term[] {
    const { terms } = this;
    const pairs = this.membersOf(terms.intersection(terms.product(events, events), equivalence));
    const related = new Map<number, number[]>();
    for (let i = 0; i < pairs.length; i += 2)
      related.set(pairs[i], [...(related.get(pairs[i]) ?? []), pairs[i + 1]]);
    return [...new Map([...related.values()].map((all) => [all.join(), all])).values()].map((all) =>
      terms.literal('set', all),
    );
  }

  /** Every total order on `events` that extends `base`. */
  linearisations(events: Term, base: Term): Term[] {
    const pairs = this.membersOf(base);
    const orders: Term[] = [];
    const extend = (order: number[], rest: number[]): void => {
      if (rest.length === 0) this.collect(orders, this.terms.literal('relation', order));
      for (const next of rest) {
        if (pairs.some((to, i) => i % 2 === 1 && to === next && rest.includes(pairs[i - 1]))) continue;
        const later = rest.filter((event) => event !== next);
        extend([...order, ...later.flatMap((event) => [next, event])], later);
      }
    };
    extend([], this.membersOf(events));
    return orders;
  }

  /** Every union of one relation from each list. */
  cross(choices: readonly (readonly Term[])[]): CatValue {
    let unions = [this.terms.empty('relation')];
    for (const options of choices) {
      const longer: Term[] = [];
      for (const union of unions)
        for (const option of options) this.collect(longer, this.terms.union(union, option));
      unions = longer;
    }
    return this.setOf(unions.map(termValue));
  }

  private collect(relations: Term[], relation: Term): void {
    if (relations.push(relation) > MOST_RELATIONS)
      throw new ModelFault(`this set has over ${MOST_RELATIONS} relations`);
  }

  private coherenceOrders(events: Term, base: Term): readonly CatValue[] {
    const locations = this.classes(events, this.terms.base('relation', 'loc'));
    return this.elementsOf(this.cross(locations.map((writes) => this.linearisations(writes, base))));
  }

  private withElement(element: CatValue, set: CatValue): CatValue {
    return set.kind === 'opaque' ? OPAQUE : this.setOf([element, ...this.elementsOf(set)]);
  }

  private onCollections(operator: Infix, a: CatValue, b: CatValue): CatValue {
    if (a.kind === 'opaque' || b.kind === 'opaque') return OPAQUE;
    if (b.kind === 'everything') return operator === '|' ? b : operator === '&' ? a : NOTHING;
    if (a.kind === 'everything') {
      if (operator === '\\' && b.kind !== 'nothing')
        throw new ModelFault(`${describe(b)} like this has no complement`);
      return operator === '&' ? b : a;
    }
    if (operator === '|') return this.setOf([...this.elementsOf(a), ...this.elementsOf(b)]);
    const keys = new Set(this.elementsOf(b).map((element) => this.keyOf(element, true)));
    return this.setOf(
      this.elementsOf(a).filter((element) => keys.has(this.keyOf(element, true)) === (operator === '&')),
    );
  }
}

const MOST_RELATIONS = 500_000;
