// The answers that the page words as the command line does.
import {
  explain,
  explanationSvg,
  fences,
  races,
  verify,
  type ExplainResult,
  type Result,
  type Trace,
  type Witness,
} from '../../index.js';
import { explainPresentation } from '../../report/explain-report.js';
import { fencesPresentation } from '../../report/fences-report.js';
import { traceSvg } from '../../report/picture/draw-trace.js';
import type { Presentation } from '../../report/presentation.js';
import { printableData } from '../../report/printable.js';
import { raceHeading, RACES_PRESENTATION } from '../../report/races-report.js';
import { COLOURED } from '../../report/style.js';
import { sentenceOf, VERIFY_PRESENTATION } from '../../report/verify-report.js';
import type { Picture, Questions, Repair, Report } from '../protocol.js';
import { optionsOf } from './options.js';

/** Events in a picture: up to the first number it is drawn at once, and past the second not at all. */
const QUICK_TO_DRAW = 30;
const MOST_TO_DRAW = 200;
const MOST_PICTURES = 4;

interface Sketch {
  readonly witness: Witness;
  readonly title: string;
  readonly draw: () => Promise<string | undefined>;
}

const sketch = (trace: Trace, title: string, caption: string): Sketch => ({
  witness: trace.witness,
  title,
  draw: () => traceSvg(trace, caption),
});

export const explanation = (question: Questions['explain']): AsyncIterable<Report> =>
  explanationOf(explain(question.program, optionsOf(question)));

export function explanationOf(result: ExplainResult): AsyncIterable<Report> {
  const witness = result.witness ?? result.reasons.at(0)?.witness;
  const title = result.witness
    ? `An execution that ${result.model} allows`
    : `A candidate that ${result.model} forbids`;
  const sketches = witness ? [{ witness, title, draw: () => explanationSvg(result) }] : [];
  return illustrated(explainPresentation, result, sketches, []);
}

export function raceReport(question: Questions['races']): AsyncIterable<Report> {
  const sync = question.sync.split(/[\s,]+/).filter(Boolean);
  const result = races(question.program, { ...optionsOf(question), sync });
  const sketches = result.races
    .slice(0, MOST_PICTURES)
    .map((race) => sketch(race, `The race on ${race.location}`, raceHeading(race)));
  const lines = result.races.flatMap(({ accesses }) => accesses.map(({ line }) => line));
  return illustrated(RACES_PRESENTATION, result, sketches, lines);
}

export function verification(question: Questions['verify']): AsyncIterable<Report> {
  const result = verify(question.program, optionsOf(question));
  const found = result.counterexample;
  if (!found) return illustrated(VERIFY_PRESENTATION, result, [], []);
  const { witness, reordered, waiting } = found;
  const places = [
    ...reordered.flatMap(({ earlier, later }) => [witness.events[earlier], witness.events[later]]),
    ...waiting,
  ];
  const lines = places.map(({ line }) => line);
  return illustrated(
    VERIFY_PRESENTATION,
    result,
    [sketch(found, 'The counterexample', sentenceOf(found))],
    lines,
  );
}

export function* repair(question: Questions['fences']): Iterable<Repair> {
  const result = fences(question.program, { ...optionsOf(question), sc: question.sc });
  yield {
    text: textOf(fencesPresentation, { ...result, diff: '' }),
    pictures: [],
    lines: result.fences.map(({ line }) => line),
    diff: result.diff,
    repaired: result.diff === '' ? undefined : result.repaired,
  };
}

/** The page's menu says what the default model is, and users' text must not pass for a colour. */
const textOf = <R extends Result>(presentation: Presentation<R>, result: R): string =>
  presentation.text([printableData({ ...result, defaultModel: false })], COLOURED);

async function* illustrated<R extends Result>(
  presentation: Presentation<R>,
  result: R,
  sketches: readonly Sketch[],
  lines: readonly number[],
): AsyncIterable<Report> {
  const report = { text: textOf(presentation, result), lines };
  if (sketches.some(({ witness }) => witness.events.length > QUICK_TO_DRAW))
    yield { ...report, pictures: [] };
  const pictures: Picture[] = [];
  for (const { witness, title, draw } of sketches) {
    const name = `${result.test}-${result.model}${pictures.length > 0 ? `-${pictures.length + 1}` : ''}`;
    pictures.push({ title, name, svg: witness.events.length > MOST_TO_DRAW ? undefined : await draw() });
  }
  yield { ...report, pictures };
}
