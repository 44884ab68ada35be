import type { Execution } from '../../engine/execution.js';
import type { Program } from '../../program/program.js';
import type { Witness, WitnessEdge } from '../results.js';
import type { Subject } from '../subject/prepare.js';
import { witnessOf } from '../witness/witness.js';
import { searchCandidates, type CandidateClass } from './candidates.js';
import { dependentWitness } from './dependent-witness.js';
import type { ExplainResult, Reason, Step, Versus } from './explain-result.js';
import { failedChecks } from './failed-checks.js';
import { findReason, withReliance } from './find-reason.js';
import type { Outcome } from './outcome.js';

type Rejection = Pick<Versus, 'reason' | 'lacking'>;

/** One model's explanation, and why the other model rejects the execution that it shows. */
export interface Side {
  readonly result: ExplainResult;
  /** It may take a search of its own, so it waits until it is needed. */
  readonly rejection?: () => Rejection | undefined;
}

export function versusOf(ours: Side, theirs: Side): Versus {
  const { model, verdict, incomplete, witness, relaxation, reasons } = theirs.result;
  const bare = { model, verdict, incomplete, sameExecution: false, lacking: [] };
  const [allowing, ...more] = [ours, theirs].filter(({ result }) => result.verdict === 'allowed');
  if (more.length > 0) return bare;
  if (!allowing) return { ...bare, ...(reasons.length > 0 && { reason: reasons[0] }) };
  const rejection = allowing.rejection?.();
  const [another] = (allowing === ours ? theirs : ours).result.reasons;
  return {
    ...bare,
    ...(witness && { witness }),
    ...(relaxation && { relaxation }),
    ...(rejection ? { ...rejection, sameExecution: true } : another && { reason: another }),
  };
}

/** Why the rival's model rejects an execution of the subject. */
export function rejectionOf(
  execution: Execution,
  subject: Subject,
  rival: Subject,
  { goal }: Outcome,
): Side['rejection'] {
  // The rival has no use for an execution that lacks the `co` that it needs.
  const [ours, theirs] = [subject, rival].map(({ fitted }) => fitted.specialization.orderedSets?.join());
  if (ours === theirs && codeOf(subject.program) === codeOf(rival.program)) {
    const reason = reasonAgainst(execution, rival);
    const rejection = reason && { reason, lacking: lackingIn(subject, execution, reason.steps) };
    return () => rejection;
  }
  // The test is compiled differently for the two models, so the execution must be found again.
  const wanted = choicesOf(witnessOf(execution, { joinUpdates: true }).witness);
  return () => {
    let [isFound, reason]: [boolean, Reason | undefined] = [false, undefined];
    const visit = (candidate: Execution): boolean => {
      isFound = choicesOf(witnessOf(candidate, { joinUpdates: true }).witness) === wanted;
      if (isFound) reason = reasonAgainst(candidate, rival);
      return isFound;
    };
    const classes: CandidateClass[] = ['causal', 'coherent', 'all'];
    for (const which of classes) if (!isFound) searchCandidates(rival, which, goal, visit);
    return reason && { reason, lacking: [] };
  };
}

function reasonAgainst(execution: Execution, subject: Subject): Reason | undefined {
  const [failed] = failedChecks(subject.fitted, execution.relations);
  if (!failed) return undefined;
  const indexed = dependentWitness(execution);
  return withReliance(findReason(execution, indexed, failed), subject, execution.graph, indexed);
}

const codeOf = ({ threads, procedures }: Program): string =>
  JSON.stringify([threads, procedures], (_, value: unknown) =>
    typeof value === 'bigint' ? `${value}` : value,
  );

/** The accesses of an execution with its `rf` and `co`, whatever fences stand between them. */
function choicesOf({ events, edges }: Witness): string {
  const accesses = events.filter(({ kind }) => kind !== 'fence');
  const nameOf = (index: number): string => {
    const { thread, location, read, written } = events[index];
    const place = accesses.filter((event) => event.thread === thread).indexOf(events[index]);
    return JSON.stringify([thread, thread === null ? 0 : place, location, read, written]);
  };
  const chosen = edges.filter(({ relation }) => relation === 'rf' || relation === 'co');
  return chosen
    .map(({ from, to, relation }) => nameOf(from) + relation + nameOf(to))
    .sort()
    .join();
}

/** The innermost steps that are not in the subject's relation of the same name. */
function lackingIn({ fitted }: Subject, execution: Execution, steps: readonly Step[]): WitnessEdge[] {
  const { indices } = witnessOf(execution);
  const definitions = [...fitted.specialization.names].filter(([term]) => term.sort === 'relation');
  const isLacking = ({ from, to, relation }: Step): boolean => {
    const terms = definitions.flatMap(([term, name]) => (name === relation ? [term] : []));
    const [a, b] = [indices.indexOf(from), indices.indexOf(to)];
    const lacks = terms.every(
      (term) => !term.unknown && term.free.length === 0 && !execution.relations.has(term, a, b),
    );
    return terms.length > 0 && lacks;
  };
  const innermost = (step: Step): WitnessEdge[] => {
    const inner = step.paths.flat().flatMap(innermost);
    const { from, to, relation } = step;
    return inner.length === 0 && isLacking(step) ? [{ from, to, relation }] : inner;
  };
  return steps.flatMap(innermost);
}
