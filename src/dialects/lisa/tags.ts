import {
  AFTER_READS,
  ALL_BUT_WR,
  ALL_PAIRS,
  fenceOrdering,
  type AccessPair,
  type Annotation,
} from '../../program/annotation.js';
import { setOfTag, tagsIn, untaggedSet, writtenTag } from '../../program/tags.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';

/** The tags of herd7's tutorial, which the shipped models know, with the pairs that such a fence orders. */
const FENCES = new Map<string, readonly AccessPair[]>([
  ['dep', AFTER_READS],
  ['wr', ['WR']],
  ['lw', ALL_BUT_WR],
  ['hw', ALL_PAIRS],
  ['cta', ALL_PAIRS],
  ['gpu', ALL_PAIRS],
  ['system', ALL_PAIRS],
]);

/** What herd7 gives a LISA event, whatever its tags. */
const OWN_SETS = { R: [], W: [], F: ['Ftotal'], RMW: ['X', 'RMW'] };

export function annotationOf(
  t: AssemblyThread,
  instruction: keyof typeof OWN_SETS,
  tags: readonly string[],
): Annotation {
  const sets = [
    ...OWN_SETS[instruction],
    ...(tags.length > 0 ? [...tags.map(setOfTag), ...tags.map(writtenTag)] : [untaggedSet(instruction)]),
    ...(t.test.columns[t.thread].sets ?? []),
  ];
  if (instruction !== 'F') return { order: instruction === 'RMW' ? 'relaxed' : 'plain', sets };
  return fenceOrdering([...new Set(tags.flatMap((tag) => FENCES.get(tag) ?? []))], ...sets);
}

/** Only a bell file and its model give other tags a meaning. */
export function notesOnTags(sets: ReadonlySet<string>, model: string): string[] {
  if (model === 'sc') return [];
  const unknown = tagsIn(sets).filter((tag) => !FENCES.has(tag));
  if (sets.has(untaggedSet('F'))) unknown.push('f[]');
  if (unknown.length === 0) return [];
  return [
    `'${model}' gives no meaning to ${unknown.map((tag) => `'${tag}'`).join(', ')}; name the test's own model and bell file`,
  ];
}
