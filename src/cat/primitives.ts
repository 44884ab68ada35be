import { ModelFault, NEEDS_EXECUTION, type Algebra } from './algebra.js';
import { describe, termValue, type CatValue } from './cat-value.js';
import type { Term } from './term.js';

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
    (argument, algebra) =>
      algebra.setOf(algebra.linearisations(...setAndRelation(argument, algebra)).map(termValue)),
  ],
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
  [
    'fail',
    () => {
      throw new ModelFault("the model calls 'fail'");
    },
  ],
]);
