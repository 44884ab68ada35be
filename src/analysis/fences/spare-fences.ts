import type { Kind } from './menu.js';
import type { Changes, Site } from './site.js';
import type { Trials } from './trials.js';

/**
 * The test's own fences that the repaired test can do without, or with a lighter one. Each is tried
 * with those before it gone, so all can go together.
 */
export function spareFences(sites: readonly Site[], trials: Trials, repair: Changes): Changes {
  const spare = new Map<Site, readonly Kind[]>();
  let remarks: ReadonlyMap<string, string> | undefined;
  const isRight = (changes: Changes): boolean => {
    if (!trials.isValid(changes)) return false;
    const { counterexample, incomplete } = trials.run(changes);
    if (counterexample || incomplete.length > 0) return false;
    // A fence that only prevents a data race is not spare.
    return [...trials.remarks(changes).keys()].every((name) =>
      (remarks ??= trials.remarks(repair)).has(name),
    );
  };
  for (const site of sites) {
    if (!site.fence || repair.has(site)) continue;
    const choices = [[], ...site.fence.weaker.map((kind) => [kind])];
    const enough = choices.find((kinds) => isRight(new Map([...repair, ...spare, [site, kinds]])));
    if (enough) spare.set(site, enough);
  }
  return spare;
}
