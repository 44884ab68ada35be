import type { FittedModel } from '../../engine/consistency/compiled-model.js';
import { enumerate } from '../../engine/enumerate.js';
import type { Execution } from '../../engine/execution.js';
import { InputError } from '../../source/input-error.js';
import { notesOn } from '../subject/notes.js';
import { prepare, type Subject } from '../subject/prepare.js';
import { sequentialModel } from '../subject/sequential-model.js';
import { dependentWitness } from './dependent-witness.js';
import type { ExplainOptions, ExplainResult, Reason } from './explain-result.js';
import { failedChecks } from './failed-checks.js';
import { gatherReasons } from './gather-reasons.js';
import { impossibilityOf } from './impossibility.js';
import { outcomeOf, reaches, type Outcome } from './outcome.js';
import { relaxationOf } from './relaxation.js';
import { remarksOf } from './remarks.js';
import { rejectionOf, versusOf, type Side } from './versus.js';

type Example = Pick<ExplainResult, 'witness' | 'relaxation'> & Pick<Side, 'rejection'>;

const MOST_REASONS = 5;
const NO_REASONS = { candidates: 0, moreCandidates: false, reasons: [], otherReasons: [] };

/** Says why a model allows a test's outcome, or why it forbids it. Throws `InputError`. */
export function explain(text: string, options: ExplainOptions = {}): ExplainResult {
  const { reasons: wanted } = options;
  if (wanted !== undefined && (!Number.isInteger(wanted) || wanted < 1)) {
    throw new InputError('invalid', "'reasons' must be a whole number, and at least 1");
  }
  const subject = prepare(text, options);
  if (options.versus === undefined) return explainSubject(subject, wanted).result;
  // Both searches share the one time limit.
  const other = { ...prepare(text, { ...options, model: options.versus }), bounds: subject.bounds };
  const [ours, theirs] = [explainSubject(subject, wanted, other), explainSubject(other, 1, subject)];
  const notes = [...new Set([...ours.result.notes, ...theirs.result.notes])];
  return { ...ours.result, notes, versus: versusOf(ours, theirs) };
}

/** With a `rival`, also why that model rejects the execution shown, if it does. */
function explainSubject(subject: Subject, wanted: number | undefined, rival?: Subject): Side {
  const outcome = outcomeOf(subject.program);
  const quantifier = subject.program.condition?.quantifier ?? null;
  const asked = { ...subject.heading, quantifier, outcome: outcome.text };
  const exampleOf = (execution: Execution): Example => {
    const indexed = dependentWitness(execution);
    const relaxation = relaxationOf(subject, execution, indexed);
    const rejection = rival && rejectionOf(execution, subject, rival, outcome);
    return { witness: indexed.witness, ...(relaxation && { relaxation }), rejection };
  };

  const { found, incomplete: cut, notes } = first(subject, subject.fitted, outcome, exampleOf);
  const heading = { ...asked, notes: [...notes, ...notesOn(subject)] };
  if (found) {
    const { rejection, ...example } = found.relaxation
      ? preferringSc(subject, outcome, found, exampleOf)
      : { ...found, underSc: 'allowed' as const };
    const { remarks } = remarksOf(subject, false);
    return {
      result: { ...heading, incomplete: [], verdict: 'allowed', ...remarks, ...example, ...NO_REASONS },
      rejection,
    };
  }
  const { remarks, incomplete: doubts } = remarksOf(subject, cut.length === 0);
  const incomplete = [...cut, ...doubts];
  const { reasons, coverage } = gatherReasons(subject, outcome, wanted === undefined);
  const { goal } = outcome;
  const result: ExplainResult = {
    ...heading,
    incomplete,
    verdict: incomplete.length === 0 ? 'forbidden' : 'unknown',
    ...remarks,
    candidates: candidatesOf(reasons),
    moreCandidates: coverage !== 'complete',
    reasons: reasons.slice(0, wanted ?? MOST_REASONS),
    otherReasons: byAxiom(reasons.slice(wanted ?? MOST_REASONS)),
    ...(reasons.length === 0 &&
      coverage !== 'stopped' &&
      goal && { impossible: impossibilityOf(subject, goal) }),
  };
  return { result };
}

/** What `take` makes of the first execution with the outcome that a model allows. */
function first<Found>(
  { program, bounds }: Subject,
  model: FittedModel,
  { goal }: Outcome,
  take: (execution: Execution) => Found,
): { found: Found | undefined; incomplete: string[]; notes: string[] } {
  let found: Found | undefined;
  const visit = (execution: Execution): boolean => {
    if (reaches(execution, goal)) found = take(execution);
    return found !== undefined;
  };
  const { incomplete, notes } = enumerate(program, model, { ...bounds, goal }, () => ({ visit }));
  return { found, incomplete, notes };
}

/** A reordering that the outcome does not need would mislead, so an SC witness is better if there is one. */
function preferringSc(
  subject: Subject,
  outcome: Outcome,
  relaxed: Example,
  exampleOf: (execution: Execution) => Example,
): Example & Pick<ExplainResult, 'underSc'> {
  const { found, incomplete } = first(subject, sequentialModel(subject), outcome, (execution) =>
    failedChecks(subject.fitted, execution.relations).length === 0 ? exampleOf(execution) : relaxed,
  );
  if (found) return { ...found, underSc: 'allowed' };
  return { ...relaxed, underSc: incomplete.length === 0 ? 'forbidden' : 'unknown' };
}

const candidatesOf = (reasons: readonly Reason[]): number =>
  reasons.reduce((sum, { candidates }) => sum + candidates, 0);

function byAxiom(reasons: readonly Reason[]): ExplainResult['otherReasons'] {
  const nameOf = ({ axiom }: Reason): string | null => axiom?.name ?? null;
  return [...new Set(reasons.map(nameOf))].map((axiom) => ({
    axiom,
    candidates: candidatesOf(reasons.filter((reason) => nameOf(reason) === axiom)),
  }));
}
