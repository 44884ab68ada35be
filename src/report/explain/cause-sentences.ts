import type { Cause, Relaxation } from '../../analysis/explain/explain-result.js';
import type { Witness } from '../../analysis/results.js';
import { listed } from '../trace-text.js';
import { capitalized, dependencyName, Mentions } from './mentions.js';

/** What a model lets happen that sequential consistency does not, a sentence to a line. */
export function causeSentences(witness: Witness, relaxation: Relaxation, dialect: string): string[] {
  const mentions = new Mentions(witness, dialect);
  const causes =
    relaxation.causes ??
    relaxation.unenforced.map(({ from, to }): Cause => ({ kind: 'unordered', events: [from, to] }));
  const sentences = causes.map((cause) => capitalized(SENTENCES[cause.kind](cause.events, mentions)));
  const isLate = causes.some(({ kind }) => kind === 'propagation');
  return [
    ...(isLate
      ? ['No thread reorders the accesses of the cycle, but a write may reach threads at different times.']
      : []),
    ...sentences,
  ];
}

const SENTENCES: Record<Cause['kind'], (events: readonly number[], mentions: Mentions) => string> = {
  reordering: ([earlier, later], mentions) =>
    `${mentions.whose(later)} may pass its earlier ${mentions.bare(earlier)}${despite(earlier, later, mentions)}.`,
  forwarding: ([write], mentions) =>
    `${mentions.thread(write)} reads its own ${mentions.bare(write)} early, before other threads can see it.`,
  propagation([write, missing, seeing], mentions) {
    const { location, read, written } = mentions.events[missing];
    const deed =
      read === undefined ? `writes ${location}=${written} ahead of it` : `still reads ${location}=${read}`;
    const reach =
      seeing === undefined ? 'has not yet reached' : `has reached ${mentions.thread(seeing)} but not yet`;
    const isAccess = read !== undefined || written !== undefined;
    return `${mentions.whose(write)} ${reach} ${mentions.thread(missing)}${isAccess ? `, which ${deed}` : ''}.`;
  },
  atomicity: ([read, write], mentions) =>
    `${mentions.whose(write)} may come between the read and the write of ${mentions.thread(read)}'s update of ${mentions.events[read].location}.`,
  unordered: ([from, to], mentions) =>
    `${mentions.whose(from)} need not take effect, for all threads, before ${mentions.whose(to)}.`,
};

/** What stands between two accesses, or on them, that a reader might take to order them. */
function despite(from: number, to: number, mentions: Mentions): string {
  const { events, edges } = mentions.witness;
  const dependencies = edges.filter(
    (edge) => edge.from === from && (edge.relation.endsWith('ctrl') ? edge.to <= to : edge.to === to),
  );
  const isOrdering = (index: number): boolean =>
    index === from || index === to
      ? /^(acquire|release|acq_rel|seq_cst)/i.test(events[index].label)
      : events[index].kind === 'fence';
  const stretch = Array.from({ length: to - from + 1 }, (_, i) => from + i);
  const means = [
    ...new Set(dependencies.flatMap(({ relation }) => dependencyName(relation) ?? [])),
    ...mentions.instructions(stretch.filter(isOrdering)),
  ];
  if (means.length === 0) return '';
  return `: ${listed(means)} ${means.length === 1 ? 'does' : 'do'} not order this pair`;
}
