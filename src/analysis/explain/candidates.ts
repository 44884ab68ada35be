import type { ModelText } from '../../cat/interpreter.js';
import { CompiledModel, type FittedModel } from '../../engine/compiled-model.js';
import { FIRST_UNROLL } from '../../engine/enumerate.js';
import type { Execution, Visitor } from '../../engine/execution.js';
import { Search } from '../../engine/search.js';
import { loadModel } from '../../models/load-model.js';
import { resolveModel, type Subject } from '../prepare.js';
import { reaches, type Outcome } from './outcome.js';

/** `coherent` candidates keep each location in order, and each read-modify-write whole. */
export type Candidates = 'coherent' | 'all';

const CHECKS: Readonly<Record<Candidates, string>> = {
  coherent: 'acyclic po-loc | rf | co | fr\nempty rmw & (fre; coe)',
  all: '',
};

/** Steps that one search may take. Steps, not seconds, so that explanations repeat. */
const BUDGET = 100_000;
const LAST_UNROLL = 16;

const texts: Partial<Record<Candidates, ModelText>> = {};

/** A model that allows just these candidates, and whose `co` orders what the subject's does. */
export function modelOfCandidates({ program, fitted }: Subject, which: Candidates): FittedModel {
  const text = (texts[which] ??= resolveModel(loadModel(`"candidates"\n${CHECKS[which]}`)).text);
  const model = CompiledModel.of(text).fit(program);
  return { ...model, outline: { ...model.outline, orderedSets: fitted.outline.orderedSets } };
}

/**
 * Visits the candidate executions that reach a goal, and returns whether it visited them all.
 * The bound on loops rises only until there is one.
 */
export function searchCandidates(
  subject: Subject,
  which: Candidates,
  goal: Outcome['goal'],
  visit: Visitor,
): boolean {
  const { program, bounds } = subject;
  const model = modelOfCandidates(subject, which);
  let [seen, stopped] = [false, false];
  const visitReaching = (execution: Execution): boolean => {
    if (!reaches(execution, goal)) return false;
    seen = true;
    return (stopped = visit(execution) === true);
  };
  for (let unroll = bounds.unroll ?? FIRST_UNROLL; ; unroll *= 2) {
    const options = { ...bounds, unroll, goal, budget: BUDGET, skipFaults: true };
    const { exhausted, cutAtUnroll, incomplete } = new Search(program, model, options, visitReaching).run();
    if (exhausted || stopped) return false;
    if (seen) return !cutAtUnroll;
    if (!cutAtUnroll || bounds.unroll !== undefined || unroll >= LAST_UNROLL) return incomplete.length === 0;
  }
}
