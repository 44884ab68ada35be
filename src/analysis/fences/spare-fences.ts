import type { Kind } from './menu.js';
import type { Changes, Site } from './site.js';
import type { Trials } from './trials.js';

/**
 * The test's own fences that the repaired test can do without, or with a lighter one. Each is tried
 * with those before it gone, so all can go together.
 */
export function spareFences(sites: readonly Site[], trials: Trials, repair: Changes): Changes {
  const spare = new Map<Site, readonly Kind[]>();
  let known: ReadonlySet<string> | undefined;
  const isRight = (changes: Changes): boolean => {
    if (!trials.isValid(changes)) return false;
    const { counterexample, incomplete } = trials.run(changes);
    const hazards = counterexample || incomplete.length > 0 ? undefined : trials.hazards(changes);
    // A fence that only prevents a data race or a deadlock is not spare.
    const isKnown = (name: string): boolean => (known ??= trials.hazards(repair) ?? new Set()).has(name);
    const right = hazards !== undefined && [...hazards].every(isKnown);
    if (!right) trials.checkTime();
    return right;
  };
  for (const site of sites) {
    if (!site.fence || repair.has(site)) continue;
    const choices = [[], ...site.fence.weaker.map((kind) => [kind])];
    const enough = choices.find((kinds) => isRight(new Map([...repair, ...spare, [site, kinds]])));
    if (enough) spare.set(site, enough);
  }
  return spare;
}
