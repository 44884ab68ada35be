import { bindingsOf, type Outcome } from './outcome.js';

/** One way in which two outcomes disagree. A side is absent for a state that it lacks. */
export interface Difference {
  readonly what: string;
  readonly first?: string;
  readonly second?: string;
  /** For a state: how often hardware showed it. */
  readonly observed?: number;
  /** Hardware showed the state, and the other side is a model's. */
  readonly forbidden?: true;
}

export function differences(first: Outcome, second: Outcome): Difference[] {
  const found: Difference[] = [];
  if (!admits(first, second) && !admits(second, first)) {
    found.push({ what: 'verdict', first: first.verdict, second: second.verdict });
  }
  for (const [what, value] of first.facts) {
    // Single flags and the data race follow from the list of flags, where both have that.
    const implied = /^(flag |data race)/.test(what);
    if (implied && first.facts.has('flags') && second.facts.has('flags')) continue;
    const other = second.facts.get(what) ?? (implied && second.facts.has('flags') ? 'no' : value);
    if (other !== value) found.push({ what, first: value, second: other });
  }
  const sides = [
    ['first', first, second],
    ['second', second, first],
  ] as const;
  for (const [side, one, other] of sides) {
    const forbidden = one.observed && !other.observed ? true : undefined;
    for (const state of extraStates(one, other)) {
      found.push({ what: 'state', [side]: state, observed: one.observed?.get(state), forbidden });
    }
  }
  return found;
}

/** Whether one side is what hardware showed, and the other a result that cannot say which states it allows. */
export const lacksStates = (first: Outcome, second: Outcome): boolean =>
  [first, second].some(({ observed }) => observed) && [first, second].some(({ states }) => !states);

export const STATES_NOT_COMPARED =
  "the hardware's states were not compared, since the model's are not all listed";

/** Whether the verdict of `loose` leaves room for that of `other`. */
function admits(loose: Outcome, other: Outcome): boolean {
  const { verdict } = other;
  if (loose.verdict === verdict) return true;
  if (loose.command !== 'check' || verdict === 'error') return false;
  // Hardware need not show all that a model allows.
  if (loose.observed && !other.observed && (verdict === 'sometimes' || verdict === 'allowed')) return true;
  if (loose.verdict === 'allowed') return verdict === 'sometimes' || verdict === 'always';
  if (loose.verdict === 'not always') return verdict === 'sometimes' || verdict === 'never';
  if (loose.verdict === 'deadlock')
    return verdict === 'never' && other.facts.get('some execution ends') !== 'yes';
  return loose.verdict === 'maybe';
}

function extraStates(outcome: Outcome, other: Outcome): readonly string[] {
  if (!outcome.states || !other.states || (other.observed && !outcome.observed)) return [];
  const known = new Set(other.states);
  const extra = outcome.states.filter((state) => !known.has(state));
  if (!outcome.observed || other.observed || extra.length === 0) return extra;
  // A model's state stands for every value of what it leaves unconstrained or does not list.
  const allowed = other.states.map((state) => new Map(bindingsOf(state)));
  return extra.filter((state) => {
    const bindings = bindingsOf(state);
    const covers = (model: Map<string, string>): boolean =>
      bindings.some(([name]) => model.has(name)) &&
      bindings.every(([name, value]) => [value, '?', undefined].includes(model.get(name)));
    return !allowed.some(covers);
  });
}
