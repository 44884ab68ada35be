import type { ModelText } from '../../cat/interpreter.js';
import { CompiledModel, type FittedModel } from '../../engine/consistency/compiled-model.js';
import { FIRST_UNROLL } from '../../engine/enumerate.js';
import type { Execution, Visitor } from '../../engine/execution.js';
import { Searches } from '../../engine/search/searches.js';
import { loadModel } from '../../models/load-model.js';
import { resolveModel, type Subject } from '../subject/prepare.js';
import { reaches, type Outcome } from './outcome.js';

const COHERENT = 'acyclic po-loc | rf | co | fr\nempty rmw & (fre; coe)';

/** Ever larger classes of candidates, by the checks that they pass. */
const CHECKS = { causal: `${COHERENT}\nacyclic po | rf`, coherent: COHERENT, all: '' } as const;

export type CandidateClass = keyof typeof CHECKS;

/** A search is `bounded` if it ran to its end, but only up to a bound on loops or on values out of thin air. */
export type Coverage = 'complete' | 'bounded' | 'stopped';

/** Steps that one search may take. Steps, not seconds, so that explanations repeat. */
const BUDGET = 50_000;
const LAST_UNROLL = 16;

const texts: Partial<Record<CandidateClass, ModelText>> = {};

/** A model that allows just these candidates, and whose `co` orders what the subject's does. */
export function modelOfCandidates({ program, fitted }: Subject, which: CandidateClass): FittedModel {
  const text = (texts[which] ??= resolveModel(loadModel(`"candidates"\n${CHECKS[which]}`)).text);
  const model = CompiledModel.of(text).fit(program);
  return {
    ...model,
    specialization: { ...model.specialization, orderedSets: fitted.specialization.orderedSets },
  };
}

/** Visits the candidate executions that reach a goal. The bound on loops rises only until there is one. */
export function searchCandidates(
  subject: Subject,
  which: CandidateClass,
  goal: Outcome['goal'],
  visit: Visitor,
): Coverage {
  const { program, bounds } = subject;
  const model = modelOfCandidates(subject, which);
  let [seen, stopped] = [false, false];
  const visitReaching = (execution: Execution): boolean => {
    if (!reaches(execution, goal)) return false;
    seen = true;
    return (stopped = visit(execution) === true);
  };
  const searches = new Searches(program, model, { ...bounds, goal, skipFaults: () => true });
  for (let unroll = bounds.unroll ?? FIRST_UNROLL, budget = BUDGET; ; unroll *= 2) {
    const summary = searches.run({ unroll, budget }, () => ({ visit: visitReaching }));
    const { loops, causes } = summary.omissions;
    if (stopped || (summary.exhausted && budget === BUDGET)) return 'stopped';
    if (summary.exhausted) return 'bounded';
    if (loops.size === 0) return seen || causes.size === 0 ? 'complete' : 'bounded';
    if (seen || bounds.unroll !== undefined || unroll >= LAST_UNROLL) return 'bounded';
    budget -= summary.steps;
  }
}
