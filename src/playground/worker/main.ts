import type { Answers, Kind, Questions, Reply, Request } from '../protocol.js';
import { distinction } from './distinction.js';
import { modelTable } from './model-table.js';
import { failureOf, ownModel } from './options.js';
import { explanation, raceReport, repair, verification } from './reports.js';
import { simulation } from './simulation.js';

type Answerer<K extends Kind> = (question: Questions[K]) => Iterable<Answers[K]> | AsyncIterable<Answers[K]>;

const ANSWERERS: { [K in Kind]: Answerer<K> } = {
  models: modelTable,
  explain: explanation,
  races: raceReport,
  verify: verification,
  transactions: simulation,
  fences: repair,
  distinguish: distinction,
};

const reply = (message: Reply): void => postMessage(message);

async function serve<K extends Kind>({ kind, question }: Request<K>): Promise<void> {
  try {
    // Its faults are marked even while the question is about another model.
    if (question.cat.trim()) ownModel(question.cat);
  } catch (error) {
    reply({ type: 'fault', failure: failureOf(error) });
  }
  try {
    for await (const answer of ANSWERERS[kind](question)) reply({ type: 'answer', answer });
    reply({ type: 'end' });
  } catch (error) {
    reply({ type: 'end', failure: failureOf(error) });
  }
}

addEventListener('message', ({ data }: MessageEvent<Request>) => void serve(data));
