import { placeName } from '../analysis/compiled/call-stack.js';
import type { Counterexample, VerifyResult } from '../analysis/results.js';
import type { Presentation } from './presentation.js';
import { callsText, stackLines } from './program-text.js';
import { stateLines } from './state-lines.js';
import type { Style } from './style.js';
import { linesOf, listed, traceText } from './trace-text.js';
import { counted } from './words.js';

export const VERIFY_PRESENTATION: Presentation<VerifyResult> = {
  verdict: ({ verdict }) => verdict,
  status: ({ verdict }) => (verdict === 'correct' ? 'ok' : verdict === 'unknown' ? 'unknown' : 'failed'),
  text: (results, style) => results.map((result) => describe(result, style)).join('\n'),
};

const CLAIMS = {
  assertions: 'no assertion fails',
  races: 'there is no data race',
  memory: 'no memory is misused',
  condition: 'the condition holds',
  termination: 'no thread waits for ever',
  deadlock: 'there is no deadlock',
  starvation: 'no thread starves',
};

function describe(result: VerifyResult, style: Style): string {
  const { test, model, dialect, verdict, counterexample, notes, incomplete, defaultModel } = result;
  const paint = verdict === 'correct' ? style.green : verdict === 'unknown' ? style.yellow : style.red;
  return linesOf([
    `${style.bold(test)} under ${style.bold(model)}: ${paint(verdict)}${outcome(result)}.`,
    counterexample ? counterexampleText(counterexample, style).trimEnd() : evidence(result),
    ...(counterexample && result.method !== 'enumeration'
      ? [style.dim('The search over states under SC found this.')]
      : []),
    ...(!counterexample && result.method === 'drf-theorem' ? [byTheorem(model)] : []),
    ...notes.map((note) => `${style.yellow('Note:')} ${note}`),
    ...incomplete.map((why) => `${style.yellow('Incomplete:')} ${why}`),
    ...(defaultModel
      ? [
          style.dim(
            `No --model was given, and ${model} is the default for ${dialect === 'LLVM' ? 'C and C++ programs' : `${dialect} tests`}.`,
          ),
        ]
      : []),
  ]);
}

/** An `exists` condition cannot be violated, so "correct" alone would hide the answer that the test is after. */
function outcome({ verdict, reachable }: VerifyResult): string {
  if (reachable === undefined || verdict !== 'correct') return '';
  return `, and the outcome that the test asks about is ${reachable ? '' : 'not '}reachable`;
}

function evidence({ verdict, executions, statesSearched, checked }: VerifyResult): string {
  const all = listed(checked.map((kind) => CLAIMS[kind]));
  if (statesSearched !== undefined)
    return `In ${statesSearched === 1 ? 'its one state' : `all ${counted(statesSearched, 'state')}`} under SC, ${all}.`;
  if (verdict === 'unknown' && executions === 0) return 'No execution was followed to its end.';
  if (verdict === 'unknown')
    return `Nothing goes wrong in the ${counted(executions, 'complete execution')} found.`;
  if (executions === 0)
    return 'That says little: the model, the assumptions and the filter leave no execution.';
  return `In ${executions === 1 ? 'its one execution' : `all ${counted(executions, 'execution')}`}, ${all}.`;
}

const byTheorem = (model: string): string =>
  `It has no race under SC and all its synchronization is seq_cst, so it does the same under ${model}.`;

export const sentenceOf = ({ message }: Counterexample): string =>
  message[0].toUpperCase() + message.slice(1);

const stepsFrom = (first: number, last: number): string =>
  first < last ? `Steps ${first} to ${last} repeat` : `Step ${last} repeats`;

function counterexampleText(counterexample: Counterexample, style: Style): string {
  const { kind, waiting, stacks = [], state, trace, repeatsFrom } = counterexample;
  return [
    linesOf([
      sentenceOf(counterexample) + (kind === 'assertion' ? '' : waiting.length > 0 ? ':' : '.'),
      ...waiting.map((each) => {
        const where = each.calls?.length ? `in ${callsText(each.calls)}` : `at ${placeName(each)}`;
        return `  thread ${each.thread}, ${where}, waits for ${each.waitsFor}`;
      }),
      ...stackLines(stacks),
    ]),
    traceText(
      counterexample,
      style,
      new Map(repeatsFrom === undefined ? [] : [[trace[repeatsFrom], 'repeats from here']]),
    ),
    repeatsFrom === undefined
      ? ''
      : `${stepsFrom(repeatsFrom + 1, trace.length)} for ever, and every thread keeps running.\n`,
    state ? `Final state: ${stateLines([state], () => false, style).trim()}\n` : '',
  ]
    .filter(Boolean)
    .join('\n');
}
