import { covers, type Kind } from './menu.js';
import type { Changes, Site } from './site.js';
import type { Trials } from './trials.js';

/** One way to make one site stronger. */
export interface Option {
  readonly site: Site;
  readonly kind: Kind;
}

/** Without those that the test cannot take, as where it has given the name `fence` to something else. */
export function optionsOf(sites: readonly Site[], trials: Trials): Option[] {
  const options = sites.flatMap((site) => site.stronger.map((kind) => ({ site, kind })));
  if (trials.isValid(changesOf(options))) return options;
  return options.filter((option) => trials.isValid(changesOf([option])));
}

/** A gap takes every fence that is asked for. Any other site takes the one kind that does the work of all. */
export function changesOf(options: readonly Option[]): Changes {
  const changes = new Map<Site, readonly Kind[]>();
  for (const { site, kind } of options) {
    const kinds = [...(changes.get(site) ?? []), kind];
    const strength = kinds.reduce((bits, each) => bits | each.strength, 0);
    changes.set(
      site,
      site.replaces === undefined ? kinds : [site.stronger.find((each) => covers(each, strength))!],
    );
  }
  return changes;
}
