import { cheapestHittingSet } from './hitting-set.js';
import { changesOf, type Option } from './option.js';
import type { Readings } from './pin-reads.js';
import type { Changes, Site } from './site.js';
import type { Trial, Trials } from './trials.js';

/** More than any weights add up to, so that the number of changes decides first. */
const PER_CHANGE = 2 ** 20;

/**
 * The cheapest changes that leave no counterexample, with their trial. If there are none, the
 * trial has the counterexample that survives every change.
 *
 * Each counterexample shows a group of options of which any repair must have one. The cheapest
 * choice that meets all groups so far is a lower bound; so once it works, it is the best.
 */
export function cheapestRepair(
  options: readonly Option[],
  trials: Trials,
  first: Trial,
): { changes: Changes; trial: Trial } {
  const threads = new Map<Site, number>();
  const costOf = (option: Option): number => {
    const { site, kind } = option;
    if (!threads.has(site)) threads.set(site, trials.threadsOf(changesOf([option])).length);
    return threads.get(site)! * (PER_CHANGE + kind.weight - (site.fence?.kind.weight ?? 0));
  };
  const groups: Option[][] = [];
  let chosen: Option[] = [];
  let trial = first;
  while (trial.counterexample) {
    const others = options.filter((option) => !chosen.includes(option));
    const group = remedies(trials, trial.counterexample.readings, chosen, others);
    if (group.length === 0) break;
    groups.push(group);
    chosen = cheapestHittingSet(groups, costOf, trials.checkTime);
    trial = trials.run(changesOf(chosen));
  }
  return { changes: changesOf(chosen), trial };
}

/**
 * Adds to `useless` all the options that the counterexample survives together, by halves, and
 * returns the rest. A repair with none of the rest would be no stronger than `useless`, and so fail.
 */
function remedies(
  trials: Trials,
  readings: Readings,
  chosen: readonly Option[],
  others: readonly Option[],
): Option[] {
  const useless = [...chosen];
  const sift = (options: readonly Option[], knownToHelp: boolean): Option[] => {
    if (!knownToHelp && trials.survives(readings, changesOf([...useless, ...options]))) {
      useless.push(...options);
      return [];
    }
    if (options.length <= 1) return [...options];
    const half = options.length >> 1;
    const found = sift(options.slice(0, half), false);
    return [...found, ...sift(options.slice(half), found.length === 0)];
  };
  return sift(others, false);
}
