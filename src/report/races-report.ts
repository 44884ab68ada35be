import { placeName } from '../analysis/compiled/call-stack.js';
import { verbOf } from '../analysis/races/race-words.js';
import type { Race, RacesResult, WitnessEvent } from '../analysis/results.js';
import type { Presentation } from './presentation.js';
import { stackLines } from './program-text.js';
import type { Style } from './style.js';
import { linesOf, traceText } from './trace-text.js';
import { counted } from './words.js';

export const RACES_PRESENTATION: Presentation<RacesResult> = {
  verdict: ({ verdict }) => verdict,
  status: ({ verdict }) => (verdict === 'race-free' ? 'ok' : verdict === 'racy' ? 'failed' : 'unknown'),
  text: (results, style) => results.map((result) => describe(result, style)).join('\n'),
};

function describe(result: RacesResult, style: Style): string {
  const { test, model, verdict, races, executions, statesSearched, notes, incomplete } = result;
  const subject = `${style.bold(test)} under ${style.bold(model)}`;
  const searched =
    statesSearched === undefined
      ? counted(executions, 'execution')
      : `${counted(statesSearched, 'state')} under SC`;
  const remarks = linesOf([
    ...notes.map((note) => `${style.yellow('Note:')} ${note}`),
    ...incomplete.map((why) => `${style.yellow('Incomplete:')} ${why}`),
  ]);
  if (verdict === 'unknown')
    return `${subject}: ${style.yellow('unknown')}. No race in ${searched} so far.\n${remarks}`;
  if (verdict === 'race-free') {
    return `${subject}: ${style.green('race-free')}, in ${searched}.\n${consequence(result)}\n${remarks}`;
  }
  const heading = `${subject}: ${style.red('racy')}, with ${counted(races.length, 'race')} in ${searched}.\n`;
  return [heading, ...alike(races).map((group) => raceText(group, style)), remarks]
    .filter(Boolean)
    .join('\n');
}

function consequence({ weakOrders, filtered, model, executions, method }: RacesResult): string {
  if (method === 'enumeration' && executions === 0)
    return 'That says little: the model, the assumptions and the filter leave no execution.';
  if (filtered)
    return 'Executions that its filter rejects may still race, so it does not follow that it behaves as under SC.';
  if (!weakOrders && model === 'sc') return 'So it behaves as under SC on every model.';
  if (!weakOrders) return 'All its synchronization is seq_cst, so it behaves as under SC.';
  const caveat =
    'It synchronizes with orders weaker than seq_cst, so it does not follow that it behaves as under SC.';
  return model === 'sc' ? `${caveat}\nSearch a weaker model's executions with --model.` : caveat;
}

/** Copies of a thread race alike, and one trace serves for them all. */
function alike(races: readonly Race[]): Race[][] {
  const groups = new Map<string, Race[]>();
  for (const race of races) {
    const key = `${race.location} ${race.accesses.map(placeName).sort().join()}`;
    groups.set(key, [...(groups.get(key) ?? []), race]);
  }
  return [...groups.values()];
}

const siteOf = (event: WitnessEvent): string =>
  `thread ${event.thread} ${verbOf(event)} it at ${placeName(event)}`;

export const raceHeading = ({ location, accesses }: Race): string =>
  `Race on ${location}: ${accesses.map(siteOf).join(', and ')}.`;

function raceText([first, ...others]: readonly Race[], style: Style): string {
  const racing = first.witness.edges.flatMap(({ from, to, relation }) =>
    relation === 'race' ? [from, to] : [],
  );
  const pairs = others.map(({ accesses }) =>
    accesses.map((event) => `thread ${event.thread} (${placeName(event)})`),
  );
  return (
    linesOf([
      style.bold(raceHeading(first)),
      ...stackLines(first.accesses),
      ...(first.accesses[0].calls ? [''] : []),
    ]) +
    traceText(first, style, new Map(racing.map((index) => [index, 'races']))) +
    linesOf(pairs.map(([a, b]) => `  Likewise ${a} and ${b}.`))
  );
}
