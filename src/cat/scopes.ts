import { MOST_SCOPES, nestingSet, scopeSet } from '../program/tags.js';
import { InputError } from '../source/input-error.js';
import { ModelFault } from './algebra.js';
import { termValue, type CatValue, type Scope } from './cat-value.js';
import type { Evaluator } from './evaluator.js';
import type { Sort, Term } from './term.js';

type Base = (sort: Sort, name: string) => Term;

/**
 * Once a bell file has `enum scopes` and the function `narrower`, each scope's tag names a relation: the pairs of
 * events whose threads share such a scope. Defines those and `tag2scope`, and gives the sets that a test may use.
 *
 * As in herd7, a tree may leave levels out. Then each narrower scope, or each thread, is a scope of the missing level.
 * The widest level holds every thread.
 */
export function defineScopes(evaluator: Evaluator, scope: Scope, at: number, base: Base): string[] {
  const declared = scope.lookup('scopes');
  if (declared?.kind !== 'collection') return [];
  const { terms } = evaluator.algebra;
  const tags = tagsIn(evaluator, declared);
  const narrower = new Map(tags.map((tag) => [tag, narrowerThan(evaluator, scope, at, tag)]));
  const sets: string[] = [];
  for (const tag of tags) {
    const within = new Set(narrower.get(tag));
    for (const inner of within) for (const next of narrower.get(inner) ?? []) within.add(next);
    if (within.has(tag)) throw new ModelFault(`'narrower' puts the scope '${tag} inside itself`);
    const members = [tag, ...within].flatMap((each) => instancesOf(each).map((name) => base('set', name)));
    const isWidest = ![...narrower.values()].flat().includes(tag);
    const groups = isWidest ? [terms.difference(terms.all, base('set', 'IW'))] : members;
    const shared = groups.map((group) => terms.product(group, group));
    const relation = terms.unionOf('relation', isWidest ? shared : [base('relation', 'int'), ...shared]);
    scope.define(tag, termValue(relation));
    sets.push(...instancesOf(tag), ...[...within].map((inner) => nestingSet(inner, tag)));
  }
  const cases = tags.map((tag) => ({ tag, body: { kind: 'name', at, name: tag } as const }));
  const body = { kind: 'matchTag', at, subject: { kind: 'name', at, name: '(tag)' }, cases } as const;
  scope.define('tag2scope', { kind: 'function', pattern: ['(tag)'], body, scope: scope.capture() });
  return sets;
}

const instancesOf = (tag: string): string[] =>
  Array.from({ length: MOST_SCOPES }, (_, index) => scopeSet(tag, index));

function tagsIn({ algebra }: Evaluator, value: CatValue): string[] {
  const elements = value.kind === 'tag' ? [value] : algebra.elementsOf(value);
  return elements.flatMap((element) => (element.kind === 'tag' ? element.name : []));
}

/** `narrower` has no case for the narrowest scope. */
function narrowerThan(evaluator: Evaluator, scope: Scope, at: number, name: string): string[] {
  const callee = { kind: 'name', at, name: 'narrower' } as const;
  try {
    return tagsIn(
      evaluator,
      evaluator.evaluate({ kind: 'apply', at, callee, argument: { kind: 'tag', at, name } }, scope),
    );
  } catch (error) {
    if (error instanceof InputError && error.message.startsWith('no case matches')) return [];
    throw error;
  }
}
