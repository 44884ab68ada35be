import type { DistinguishResult } from '../../analysis/generate/distinguish-result.js';
import { DifferenceSearch } from '../../analysis/generate/distinguish.js';
import { directionSentence, foundFirst, searchedLines } from '../../report/distinguish-report.js';
import type { Distinction, Questions, Report } from '../protocol.js';
import { ownModel } from './options.js';
import { explanationOf } from './reports.js';

/** Smaller programs are searched so soon that there is no need to show what is known before them. */
const SHOWN_FROM = 5;

/** What is known before each of the longer rounds of the search, and at its end. */
export async function* distinction(question: Questions['distinguish']): AsyncIterable<Distinction> {
  const { cat, against, accesses, timeout } = question;
  const search = new DifferenceSearch(against, ownModel(cat), { accesses: accesses ?? undefined });
  for (const size of search.sizes(timeout ?? undefined))
    if (size >= SHOWN_FROM) yield await described(search.result());
  yield await described(search.result());
}

async function described(result: DistinguishResult): Promise<Distinction> {
  const directions = [];
  for (const direction of foundFirst(result)) {
    const { test } = direction;
    const explanations: Report[] = [];
    for (const [i, explained] of (test ? [test.allowed, test.forbidden] : []).entries())
      for await (const report of explanationOf(explained)) explanations[i] = report;
    directions.push({ sentence: directionSentence(direction, result), program: test?.text, explanations });
  }
  return { directions, searched: searchedLines(result) };
}
