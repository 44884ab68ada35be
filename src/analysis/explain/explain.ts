import type { FittedModel } from '../../engine/consistency/compiled-model.js';
import { enumerate } from '../../engine/enumerate.js';
import type { Execution } from '../../engine/execution.js';
import { InputError } from '../../source/input-error.js';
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

type Example = Pick<ExplainResult, 'witness' | 'relaxation'>;

const NO_REASONS = { candidates: 0, moreCandidates: false, reasons: [], otherReasons: [] };

/** Says why a model allows a test's outcome, or why it forbids it. Throws `InputError`. */
export function explain(text: string, options: ExplainOptions = {}): ExplainResult {
  const { reasons: wanted = 5 } = options;
  if (!Number.isInteger(wanted) || wanted < 1) {
    throw new InputError('invalid', "'reasons' must be a whole number, and at least 1");
  }
  const subject = prepare(text, options);
  const outcome = outcomeOf(subject.program);
  const quantifier = subject.program.condition?.quantifier ?? null;
  const heading = { ...subject.heading, quantifier, outcome: outcome.text };

  const { found, incomplete: cut } = first(subject, subject.fitted, outcome, (one) =>
    exampleOf(subject, one),
  );
  if (found) {
    const example = found.relaxation
      ? preferringSc(subject, outcome, found)
      : { underSc: 'allowed' as const };
    const witness = { witness: found.witness, ...example };
    const { remarks } = remarksOf(subject, false);
    return { ...heading, incomplete: [], verdict: 'allowed', ...remarks, ...witness, ...NO_REASONS };
  }
  const { remarks, incomplete: doubts } = remarksOf(subject, cut.length === 0);
  const incomplete = [...cut, ...doubts];
  const { reasons, coverage } = gatherReasons(subject, outcome);
  const { goal } = outcome;
  return {
    ...heading,
    incomplete,
    verdict: incomplete.length === 0 ? 'forbidden' : 'unknown',
    ...remarks,
    candidates: candidatesOf(reasons),
    moreCandidates: coverage !== 'complete',
    reasons: reasons.slice(0, wanted),
    otherReasons: byAxiom(reasons.slice(wanted)),
    ...(reasons.length === 0 &&
      coverage !== 'stopped' &&
      goal && { impossible: impossibilityOf(subject, goal) }),
  };
}

/** What `take` makes of the first execution with the outcome that a model allows. */
function first<Found>(
  { program, bounds }: Subject,
  model: FittedModel,
  { goal }: Outcome,
  take: (execution: Execution) => Found,
): { found: Found | undefined; incomplete: string[] } {
  let found: Found | undefined;
  const visit = (execution: Execution): boolean => {
    if (reaches(execution, goal)) found = take(execution);
    return found !== undefined;
  };
  const { incomplete } = enumerate(program, model, { ...bounds, goal }, () => ({ visit }));
  return { found, incomplete };
}

function exampleOf(subject: Subject, execution: Execution): Example {
  const indexed = dependentWitness(execution);
  const relaxation = relaxationOf(subject, execution, indexed);
  return { witness: indexed.witness, ...(relaxation && { relaxation }) };
}

/** A reordering that the outcome does not need would mislead, so an SC witness is better if there is one. */
function preferringSc(
  subject: Subject,
  outcome: Outcome,
  relaxed: Example,
): Example & Pick<ExplainResult, 'underSc'> {
  const { found, incomplete } = first(subject, sequentialModel(subject), outcome, (execution) =>
    failedChecks(subject.fitted, execution.relations).length === 0 ? exampleOf(subject, execution) : relaxed,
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
