import type {
  ExplainResult,
  Impossibility,
  ModelCheck,
  Reason,
  Versus,
} from '../analysis/explain/explain-result.js';
import { causeSentences } from './explain/cause-sentences.js';
import { distinctions, reasonSentences } from './explain/reason-sentences.js';
import { WitnessLines } from './explain/witness-lines.js';
import { failedStoreSentences } from './failed-store-sentences.js';
import type { Presentation } from './presentation.js';
import { remarkLines } from './remark-lines.js';
import type { Style } from './style.js';
import { linesOf } from './trace-text.js';
import { counted, grouped } from './words.js';

/** Of a longer execution, a reason lists only the events that it names. */
const MOST_EVENTS = 24;

const STOPPED_BY = {
  assertion: 'fails an assertion',
  assumption: 'breaks an assumption',
  filter: 'the filter rejects',
};

export const explainPresentation: Presentation<ExplainResult> = {
  verdict: ({ verdict }) => verdict,
  status: ({ verdict }) => (verdict === 'unknown' ? 'unknown' : 'ok'),
  text: (results, style) => results.map((result) => explainText(result, style)).join('\n'),
};

/** Paragraphs of lines. */
type Paragraphs = string[][];

function explainText(result: ExplainResult, style: Style): string {
  const { test, model, defaultModel, verdict, outcome, incomplete, versus } = result;
  const painted = (word: string): string => (word === 'unknown' ? style.yellow(word) : style.bold(word));
  const second = versus ? `; under ${versus.model}: ${painted(versus.verdict)}` : '';
  const heading = [
    `${style.bold(test)} under ${model}${defaultModel ? ' (the default)' : ''}: ${painted(verdict)}${second}`,
    `Outcome: ${outcome}`,
    ...incomplete.map((cause) => `Not searched in full: ${cause}`),
    ...(versus?.incomplete ?? []).map((cause) => `Not searched in full under ${versus?.model}: ${cause}`),
    ...remarkLines(result, 'The behaviour of the test is undefined', style),
  ];
  const paragraphs = [heading, ...(versus ? whyTheyDiffer(result, versus, style) : why(result, style))];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? linesOf(lines) : [])).join('\n');
}

const why = (result: ExplainResult, style: Style): Paragraphs =>
  result.witness ? whyAllowed(result, style) : whyForbidden(result, style);

function whyAllowed({ witness, relaxation, underSc, dialect }: ExplainResult, style: Style): Paragraphs {
  const lines = new WitnessLines(witness!, style);
  const execution = ['This execution gives the outcome:', ...lines.events()];
  const failures = failedStoreSentences(witness!);
  if (!relaxation) {
    return [
      [...failures, 'No reordering is needed: the execution below is sequentially consistent.'],
      execution,
    ];
  }
  const isCycle = relaxation.cycle.every(({ relation }) => relation !== 'rmw');
  const cause = isCycle ? 'this cycle' : 'a write inside a read-modify-write';
  const opening = {
    forbidden: `Sequential consistency forbids the outcome, here by ${cause}:`,
    allowed: `Sequential consistency gives the outcome in another way. It forbids this one by ${cause}:`,
    unknown: `Sequential consistency forbids this execution by ${cause}:`,
  }[underSc ?? 'unknown'];
  const cycle = [opening, ...lines.steps(relaxation.cycle.map((edge) => ({ ...edge, paths: [] })))];
  return [[...causeSentences(witness!, relaxation, dialect), ...failures], execution, cycle];
}

function whyForbidden(result: ExplainResult, style: Style): Paragraphs {
  const { reasons, otherReasons, candidates, moreCandidates, impossible, verdict, dialect, model } = result;
  if (impossible) return [impossibility(impossible, moreCandidates)];
  if (reasons.length === 0) {
    if (!moreCandidates) return [['No candidate execution gives it, whatever the model.']];
    return [['No candidate execution that gives it was found, but there are too many to examine all.']];
  }
  const [shown, minor] = [reasons.filter(({ minor }) => !minor), reasons.filter(({ minor }) => minor)];
  const cases = distinctions(shown, dialect);
  const isAlone = shown.length === 1 && (minor.length > 0 || otherReasons.length === 0);
  const described = shown.flatMap((reason, i) => [
    [
      ...(isAlone ? [] : [style.bold(`Reason ${i + 1}${cases[i] && `, if ${cases[i]}`}:`)]),
      ...reasonSentences(reason, dialect, model),
    ],
    ...evidence(reason, shareOf(reason, result), i === 0, style),
  ]);
  const rest = [...minor, ...otherReasons].reduce((sum, reason) => sum + reason.candidates, 0);
  const further = `${counted(rest, 'further candidate')} ${rest === 1 ? 'is' : 'are'}`;
  const byCheck = otherReasons.map(
    ({ axiom, candidates: n }) =>
      `  ${grouped(n)} ${axiom === null ? 'with no choice for the model' : `by '${axiom}'`}`,
  );
  const others =
    minor.length > 0
      ? [`${further} not coherent or not atomic on a single location, which --reasons shows.`]
      : [`${further} forbidden for other reasons, which --reasons shows:`, ...byCheck];
  const sample = [
    `There are too many to examine all, so these reasons cover a sample of ${counted(candidates, 'candidate')}.`,
    ...(verdict === 'forbidden' ? ['The verdict comes from a search of its own, which was complete.'] : []),
  ];
  return [...described, [...(rest > 0 ? others : []), ...(moreCandidates ? sample : [])]];
}

/** Which of the candidates a reason is about, with its verb. */
function shareOf({ candidates: own }: Reason, { candidates: all, moreCandidates }: ExplainResult): string {
  const these = `${counted(own, 'candidate execution')} with this outcome ${own === 1 ? 'fails' : 'fail'}`;
  if (own < all || moreCandidates) return these;
  return own === 1 ? these.replace('1', 'The one') : `All ${these}`;
}

const checkName = ({ name, text, file, line }: ModelCheck, style: Style): string =>
  `${name === text ? 'a check' : style.bold(`'${name}'`)} (${file}:${line})`;

/** The check, the execution and the derivation. `opening` is the start of a sentence that the check ends. */
function evidence(reason: Reason, opening: string, inFull: boolean, style: Style): Paragraphs {
  const { kind, axiom, witness, events, steps } = reason;
  const lines = new WitnessLines(witness, style);
  const check = axiom
    ? [`${opening} ${checkName(axiom, style)}:`, `  ${axiom.text}`]
    : [`${opening} at a 'with ... from' of the model, which has nothing to choose from.`];
  const whole = events.length === 0 || (inFull && witness.events.length <= MOST_EVENTS);
  const table = lines.events(whole ? undefined : new Set([...events, ...lines.named(steps)]));
  const finding = {
    cycle: ['The cycle (indented edges make up the edge above them):'],
    pair: [`The check finds the pair ${events.map((event) => lines.names[event]).join(', ')}:`],
    event: [`The check finds the event ${lines.names[events[0]]}.`],
    nothing: ['The check is negated, and finds nothing here.'],
    'no-choice': [],
  }[kind];
  if (kind === 'cycle' && steps.every(({ paths }) => paths.length === 0)) finding[0] = 'The cycle:';
  return [check, table, [...finding, ...lines.steps(steps)]];
}

function whyTheyDiffer(result: ExplainResult, versus: Versus, style: Style): Paragraphs {
  const { reason, sameExecution, lacking } = versus;
  const [allowing, rejecting] = result.verdict === 'allowed' ? [result, versus] : [versus, result];
  if (!reason || allowing.verdict !== 'allowed')
    return [agreement(result, versus, style), ...why(result, style)];
  const { dialect } = result;
  const lines = new WitnessLines(reason.witness, style);
  const by = reason.axiom ? ` by ${checkName(reason.axiom, style)}` : '';
  const summary = sameExecution
    ? `${allowing.model} allows the execution below, and ${rejecting.model} rejects it${by}.`
    : `${rejecting.model} rejects the execution below${by}. It has the outcome, but may not be the one that ${allowing.model} allows.`;
  const missing = lacking.map(
    (edge) =>
      `  ${lines.ends(edge)} is in ${edge.relation} under ${rejecting.model}, but not under ${allowing.model}.`,
  );
  const { witness, relaxation } = allowing;
  const causes = witness && relaxation ? causeSentences(witness, relaxation, dialect) : [];
  const indented = (sentences: readonly string[]): string[] => sentences.map((line) => `  ${line}`);
  return [
    [summary],
    [`Under ${rejecting.model}:`, ...indented(reasonSentences(reason, dialect, rejecting.model))],
    causes.length > 0 ? [`Under ${allowing.model}:`, ...indented(causes)] : [],
    ...evidence(reason, `Under ${rejecting.model}, the execution fails`, true, style),
    missing.length > 0 ? ['Where the definitions differ:', ...missing] : [],
  ];
}

function agreement({ model, verdict }: ExplainResult, versus: Versus, style: Style): string[] {
  const below = `What follows is about ${model}.`;
  if (verdict !== versus.verdict || verdict === 'unknown') {
    return [`No execution was found that one model allows and a check of the other rejects. ${below}`];
  }
  const by = versus.reason?.axiom ? `, ${versus.model} by ${checkName(versus.reason.axiom, style)}` : '';
  return [
    `Both models ${verdict === 'allowed' ? 'allow' : 'forbid'} the outcome${by}. ${below}`,
    "'fencepost compare' shows whether they differ on other final states.",
  ];
}

function impossibility({ parts, values, partial, guards }: Impossibility, bounded: boolean): string[] {
  const scope = bounded ? 'within the bounds on loops and on values out of thin air' : 'whatever the model';
  if (parts.length === 0) {
    return [
      `No candidate execution has a final state, ${scope}.`,
      'Each waits for ever, or is stopped by an assertion, an assumption or the filter.',
    ];
  }
  const which =
    parts.length === 1 ? `${parts[0]} cannot arise` : `${parts.join(' and ')} cannot arise together`;
  return [
    `No candidate execution gives it, ${scope}: ${which}.`,
    ...Object.entries(values)
      .filter(([, all]) => all.length > 0)
      .map(
        ([name, all]) =>
          `  ${name} can ${partial ? 'at least' : 'only'} be ${all.join(', ').replace(/, (?=[^,]*$)/, partial ? ' and ' : ' or ')}`,
      ),
    ...guards.map(
      (guard) => `An execution that ${STOPPED_BY[guard]} has no final state, and does not count.`,
    ),
  ];
}
