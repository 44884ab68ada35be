import type { ExplainResult, Impossibility, Reason, Relaxation } from '../analysis/explain/explain-result.js';
import type { WitnessEdge } from '../analysis/results.js';
import type { Presentation } from './presentation.js';
import { remarkLines } from './remark-lines.js';
import type { Style } from './style.js';
import { WitnessLines } from './witness-lines.js';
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

function explainText(result: ExplainResult, style: Style): string {
  const { test, model, defaultModel, verdict, outcome, incomplete } = result;
  const paint = { allowed: style.green, forbidden: style.red, unknown: style.yellow }[verdict];
  const heading = [
    `${style.bold(test)} under ${model}${defaultModel ? ' (the default)' : ''}: ${paint(verdict)}`,
    `Outcome: ${outcome}`,
    ...incomplete.map((cause) => `Not searched in full: ${cause}`),
    ...remarkLines(result, 'The behaviour of the test is undefined', style),
  ];
  const paragraphs = result.witness ? whyAllowed(result, style) : whyForbidden(result, style);
  return [heading, ...paragraphs].map((lines) => `${lines.join('\n')}\n`).join('\n');
}

function whyAllowed({ witness, relaxation, underSc, model }: ExplainResult, style: Style): string[][] {
  const lines = new WitnessLines(witness!, style);
  const execution = ['This execution gives it:', ...lines.events()];
  if (!relaxation) return [execution, ['It is sequentially consistent: no reordering is needed.']];
  const isCycle = relaxation.cycle.every(({ relation }) => relation !== 'rmw');
  const cause = isCycle ? 'this cycle' : 'a write inside a read-modify-write';
  const opening = {
    forbidden: `Sequential consistency forbids the outcome, here by ${cause}:`,
    allowed: `Sequential consistency gives the outcome in another way. It forbids this one by ${cause}:`,
    unknown: `Sequential consistency forbids this execution by ${cause}:`,
  }[underSc ?? 'unknown'];
  const cycle = [opening, ...lines.steps(relaxation.cycle.map((edge) => ({ ...edge, paths: [] })))];
  return [execution, cycle, unenforced(relaxation, lines, model)];
}

function unenforced({ unenforced: edges }: Relaxation, lines: WitnessLines, model: string): string[] {
  const sentence = (edge: WitnessEdge): string =>
    `  ${lines.ends(edge)}  ${edge.relation}: ${freedom(edge, lines)}`;
  return [`${model} does not enforce:`, ...edges.map(sentence)];
}

/** What a model that does not enforce an edge lets happen. */
function freedom({ from, to, relation }: WitnessEdge, lines: WitnessLines): string {
  const [first, second] = [lines.mention(from), lines.mention(to)];
  if (relation === 'po') {
    const despite = lines.ordering(from, to);
    if (despite.length === 0) return `to other threads, ${second} may pass ${first}`;
    const verb = despite.length === 1 ? 'is' : 'are';
    return `${despite.join(' and ')} ${verb} too weak to order ${first} before ${second} for all threads`;
  }
  if (relation.startsWith('rf')) return `${second} may see ${first} before all threads do`;
  return relation === 'rmw'
    ? `another write may come between ${first} and ${second}`
    : `${first} need not precede ${second}`;
}

function whyForbidden(result: ExplainResult, style: Style): string[][] {
  const { reasons, otherReasons, candidates, moreCandidates, impossible, verdict } = result;
  if (impossible) return [impossibility(impossible, moreCandidates)];
  if (reasons.length === 0) {
    if (!moreCandidates) return [['No candidate execution gives it, whatever the model.']];
    return [['No candidate execution that gives it was found, but there are too many to examine all.']];
  }
  const count = `${counted(candidates, 'candidate execution')} ${candidates === 1 ? 'gives' : 'give'} it`;
  const opening = moreCandidates
    ? [
        `At least ${count}. There are too many to examine all, so these reasons are a sample.`,
        ...(verdict === 'forbidden'
          ? ['The verdict comes from a search of its own, which was complete.']
          : []),
      ]
    : [`${count}.`];
  const others = otherReasons.map(
    ({ axiom, candidates: n }) =>
      `  ${grouped(n)} ${axiom === null ? 'with no choice for the model' : `by '${axiom}'`}`,
  );
  return [
    opening,
    ...reasons.flatMap((reason, i) => describeReason(reason, i === 0, candidates, style)),
    ...(others.length > 0 ? [['Forbidden for further reasons, which --reasons shows:', ...others]] : []),
  ];
}

function describeReason(reason: Reason, isFirst: boolean, total: number, style: Style): string[][] {
  const { kind, axiom, candidates, witness, events, steps } = reason;
  const lines = new WitnessLines(witness, style);
  const subject = total === 1 ? 'It' : candidates === total ? 'Each' : `${grouped(candidates)} of them`;
  const one = candidates === 1 || candidates === total;
  const check = axiom
    ? [
        `${subject} ${one ? 'fails' : 'fail'} ${axiom.name === axiom.text ? 'a check' : style.bold(`'${axiom.name}'`)} (${axiom.file}:${axiom.line}):`,
        `  ${axiom.text}`,
      ]
    : [`${subject} ${one ? 'leaves' : 'leave'} a 'with ... from' of the model nothing to choose from.`];
  const whole = events.length === 0 || (isFirst && witness.events.length <= MOST_EVENTS);
  const table = lines.events(whole ? undefined : new Set([...events, ...lines.named(steps)]));
  const finding = {
    cycle: ['The cycle:'],
    pair: [`The check finds the pair ${events.map((event) => lines.names[event]).join(', ')}:`],
    event: [`The check finds the event ${lines.names[events[0]]}.`],
    nothing: ['The check is negated, and finds nothing here.'],
    'no-choice': [],
  }[kind];
  return [check, table, [...finding, ...lines.steps(steps)]].filter((paragraph) => paragraph.length > 0);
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
