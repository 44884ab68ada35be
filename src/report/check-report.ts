import type { CheckResult } from '../analysis/results.js';
import { UNCONSTRAINED } from '../program/state.js';
import type { Presentation } from './presentation.js';
import { stateLines } from './state-lines.js';
import type { Style } from './style.js';
import { counted, grouped } from './words.js';

export const hasCondition = ({ quantifier, condition }: CheckResult): boolean =>
  quantifier !== 'forall' || condition !== 'true';

export const conditionOf = ({ quantifier, condition }: CheckResult): string =>
  `${quantifier} (${condition.replace(/\s*\n\s*/g, ' ')})`;

/** The verdict in a word. A `forall` names no outcome that could be allowed, so it holds or fails. */
export function rulingOf(result: CheckResult): 'allowed' | 'forbidden' | 'holds' | 'fails' | 'unknown' {
  const { quantifier, holds } = result;
  if (holds === null) return 'unknown';
  if (quantifier === 'forall') return holds ? 'holds' : 'fails';
  return holds === (quantifier === 'exists') ? 'allowed' : 'forbidden';
}

export function paintRuling(word: string, style: Style): string {
  // Whether an outcome should be allowed is for the user to say, so neither word is red or green.
  if (word === 'allowed') return style.bold(word);
  if (word === 'holds') return style.green(word);
  if (word === 'unknown' || word === 'undefined') return style.yellow(word);
  return word === 'fails' ? style.red(word) : word;
}

function verdictSentence(result: CheckResult, style: Style): string {
  const { test, model, states, undefinedBy } = result;
  const subject = `${style.bold(test)} under ${style.bold(model)}`;
  const ruling = rulingOf(result);
  const word = paintRuling(ruling, style);
  let verdict = ruling === 'holds' || ruling === 'fails' ? `the condition ${word}` : `the outcome is ${word}`;
  if (ruling === 'unknown') verdict = `the answer is ${word}`;
  else if (!hasCondition(result))
    verdict = result.verdictOnly ? 'there is no condition' : counted(states.length, 'final state');
  if (undefinedBy.length === 0) return `${subject}: ${verdict}.`;
  return `${subject}: the behaviour is ${paintRuling('undefined', style)} (${undefinedBy.join(', ')}). Apart from that, ${verdict}.`;
}

function evidence(result: CheckResult): string {
  const { positive, negative } = result.executions;
  const condition = conditionOf(result);
  if (result.verdictOnly) return condition;
  const all = counted(positive + negative, 'execution') + (result.incomplete.length > 0 ? ' found' : '');
  const failing = result.quantifier === '~exists' && positive > 0 ? ', so it fails' : '';
  return `${condition} is matched by ${grouped(positive)} of ${all}${failing}.`;
}

function statesOf(result: CheckResult, style: Style): string {
  const { states, incomplete } = result;
  if (states.length === 0) return incomplete.length > 0 ? '' : 'No execution reaches a final state.\n';
  const matching = new Set(hasCondition(result) ? result.matching : []);
  const count = counted(states.length, 'final state') + (incomplete.length > 0 ? ' found' : '');
  const heading = hasCondition(result) ? `${count}${matching.size > 0 ? ' (* matches)' : ''}:\n` : '';
  const unconstrained = states.some((state) => Object.values(state).includes(UNCONSTRAINED));
  const legend = unconstrained
    ? `${UNCONSTRAINED} is a value out of thin air, which nothing constrains.\n`
    : '';
  return heading + stateLines(states, (index) => matching.has(index), style) + legend;
}

function describe(result: CheckResult, style: Style): string {
  const { flags, notes, incomplete, defaultModel, model, dialect } = result;
  const lines = (texts: readonly string[]): string => texts.map((text) => `${text}\n`).join('');
  return [
    lines([verdictSentence(result, style), ...(hasCondition(result) ? [evidence(result)] : [])]),
    result.verdictOnly ? '' : statesOf(result, style),
    lines(flags.map((flag) => `${style.yellow('Flag:')} ${flag}`)),
    lines(notes.map((note) => `${style.yellow('Note:')} ${note}`)),
    lines(incomplete.map((why) => `${style.yellow('Incomplete:')} ${why}`)),
    defaultModel
      ? `${style.dim(`No --model was given, and ${model} is the default for ${dialect} tests.`)}\n`
      : '',
  ].join('');
}

export const CHECK_PRESENTATION: Presentation<CheckResult> = {
  verdict: ({ observation }) => observation,
  status: ({ observation }) => (observation === 'unknown' ? 'unknown' : 'ok'),
  text: (results, style) => results.map((result) => describe(result, style)).join('\n'),
};
