import { ModelFault, NEEDS_EXECUTION, type Algebra } from './algebra.js';
import { describe, NOTHING, termValue, type CatValue } from './cat-value.js';
import type { Term } from './term.js';
import { EMPTY_FILTERS } from './unmodelled-names.js';

/** The base set of the events that carry a tag. */
export type TaggedEvents = (tag: string) => Term;

type Primitive = (argument: CatValue, algebra: Algebra, tagged: TaggedEvents) => CatValue;

const onRelation =
  (operator: 'domain' | 'range' | 'differentValues' | 'closure'): Primitive =>
  (relation, algebra) =>
    termValue(algebra.terms.unary(operator, algebra.term(relation, 'relation')));

function setAndRelation(argument: CatValue, algebra: Algebra): [Term, Term] {
  if (argument.kind === 'opaque') throw NEEDS_EXECUTION;
  if (argument.kind !== 'tuple' || argument.items.length !== 2) {
    throw new ModelFault(`expected a set and a relation, but the argument is ${describe(argument)}`);
  }
  return [algebra.term(argument.items[0], 'set'), algebra.term(argument.items[1], 'relation')];
}

const isOnClasses = (argument: CatValue): boolean =>
  argument.kind === 'tuple' && argument.items[0]?.kind === 'collection';

function classesAndRelation(argument: CatValue, algebra: Algebra): [Term[], Term] {
  if (argument.kind === 'opaque') throw NEEDS_EXECUTION;
  if (argument.kind !== 'tuple' || argument.items.length !== 2) {
    throw new ModelFault(`expected a set of sets and a relation, but the argument is ${describe(argument)}`);
  }
  const [classes, relation] = argument.items;
  return [
    algebra.elementsOf(classes).map((set) => algebra.term(set, 'set')),
    algebra.term(relation, 'relation'),
  ];
}

/** Relates all of one class to all of another wherever `relation` relates some of their members. */
function betweenClasses(classes: readonly Term[], relation: Term, { terms }: Algebra): Term {
  const same = terms.unionOf(
    'relation',
    classes.map((members) => terms.product(members, members)),
  );
  return terms.sequenceOf([same, relation, same]);
}

/** The first member of each class stands for it. */
function orderClasses(classes: readonly Term[], base: Term, algebra: Algebra): Term[] {
  const firsts = algebra.terms.literal(
    'set',
    classes.flatMap((members) => algebra.membersOf(members).slice(0, 1)),
  );
  return algebra
    .linearisations(firsts, betweenClasses(classes, base, algebra))
    .map((order) => betweenClasses(classes, order, algebra));
}

/** The functions that cat cannot define in itself. */
export const PRIMITIVES: ReadonlyMap<string, Primitive> = new Map<string, Primitive>([
  ['domain', onRelation('domain')],
  ['range', onRelation('range')],
  ['different-values', onRelation('differentValues')],
  ['as_transitive', onRelation('closure')],
  [
    'classes-loc',
    (events, algebra) =>
      algebra.setOf(
        algebra.classes(algebra.term(events, 'set'), algebra.terms.base('relation', 'loc')).map(termValue),
      ),
  ],
  [
    'classes',
    (relation, algebra) =>
      algebra.setOf(algebra.classes(algebra.terms.all, algebra.term(relation, 'relation')).map(termValue)),
  ],
  [
    'linearisations',
    (argument, algebra) => {
      const orders = isOnClasses(argument)
        ? orderClasses(...classesAndRelation(argument, algebra), algebra)
        : algebra.linearisations(...setAndRelation(argument, algebra));
      return algebra.setOf(orders.map(termValue));
    },
  ],
  // A relation on classes of events is kept as the relation on their members, so `delift` has nothing to do.
  [
    'lift',
    (argument, algebra) => {
      if (isOnClasses(argument))
        return termValue(betweenClasses(...classesAndRelation(argument, algebra), algebra));
      const [events, relation] = setAndRelation(argument, algebra);
      return termValue(algebra.terms.intersection(algebra.terms.product(events, events), relation));
    },
  ],
  ['delift', (relation) => relation],
  [
    'unions-across',
    (choices, algebra) =>
      algebra.cross(
        algebra
          .elementsOf(choices)
          .map((set) => algebra.elementsOf(set).map((r) => algebra.term(r, 'relation'))),
      ),
  ],
  [
    'location-orders',
    (argument, algebra) => {
      const [events, base] = setAndRelation(argument, algebra);
      return { kind: 'orders', events, base };
    },
  ],
  [
    'tag2events',
    (tag, _, tagged) => {
      if (tag.kind !== 'tag') throw new ModelFault(`expected a tag, but this is ${describe(tag)}`);
      return termValue(tagged(tag.name));
    },
  ],
  ...EMPTY_FILTERS.map((name): [string, Primitive] => [name, () => NOTHING]),
  [
    'fail',
    () => {
      throw new ModelFault("the model calls 'fail'");
    },
  ],
]);
