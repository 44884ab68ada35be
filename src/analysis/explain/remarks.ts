import { FIRST_UNROLL, enumerate } from '../../engine/enumerate.js';
import type { Execution } from '../../engine/execution.js';
import { Searches } from '../../engine/search/searches.js';
import type { Subject } from '../subject/prepare.js';

/** What a model says of a test besides allowing its executions. */
export interface Remarks {
  readonly flags: readonly string[];
  readonly undefinedBy: readonly string[];
}

/** Steps for a search that only adds warnings. Steps, not seconds, so that they repeat. */
const BUDGET = 5_000;

/**
 * The flags that a test raises and the `undefined_unless` checks that it fails. Any execution may
 * have them, so they take a search of their own. Undefined behaviour voids a promise that an outcome
 * never occurs, so for such a promise that search has no budget, and `incomplete` says why it was cut.
 */
export function remarksOf(
  { program, fitted, bounds }: Subject,
  promisesNever: boolean,
): { remarks: Remarks; incomplete: readonly string[] } {
  const [flags, undefinedBy] = [new Set<string>(), new Set<string>()];
  const { remarks, exact } = fitted.specialization;
  const possible = new Set(remarks.map(({ name }) => name));
  const visit = (execution: Execution): boolean => {
    for (const { role, name } of execution.remarks) {
      if (role !== 'flag') undefinedBy.add(name);
      else if (execution.ending === 'complete') flags.add(name);
    }
    return exact && flags.size + undefinedBy.size >= possible.size;
  };
  let incomplete: readonly string[] = [];
  if (promisesNever && remarks.some(({ role }) => role === 'undefined_unless')) {
    const search = enumerate(program, fitted, bounds, () => ({ visit }));
    if (undefinedBy.size === 0) incomplete = search.incomplete;
  } else if (remarks.length > 0) {
    const searches = new Searches(program, fitted, { ...bounds, skipFaults: () => true });
    searches.run({ unroll: bounds.unroll ?? FIRST_UNROLL, budget: BUDGET }, () => ({ visit }));
  }
  return { remarks: { flags: [...flags].sort(), undefinedBy: [...undefinedBy].sort() }, incomplete };
}
