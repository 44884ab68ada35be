/**
 * The cheapest choice of items that takes one from each group, by branch and bound. Of equally
 * cheap choices it finds the one whose items come first in their groups. No group is empty.
 */
export function cheapestHittingSet<Item>(
  groups: readonly (readonly Item[])[],
  costOf: (item: Item) => number,
  checkTime: () => void,
): Item[] {
  let best: Item[] = [];
  let least = Infinity;
  const search = (open: readonly (readonly Item[])[], chosen: Item[], cost: number): void => {
    checkTime();
    if (cost + lowerBound(open, costOf) >= least) return;
    if (open.length === 0) {
      [best, least] = [chosen, cost];
      return;
    }
    const smallest = open.reduce((a, b) => (b.length < a.length ? b : a));
    let rest = open;
    for (const item of smallest) {
      search(
        rest.filter((group) => !group.includes(item)),
        [...chosen, item],
        cost + costOf(item),
      );
      // Every choice with this item has now been tried.
      rest = rest.map((group) => group.filter((other) => other !== item));
    }
  };
  const byCost = groups.map((group) => group.toSorted((a, b) => costOf(a) - costOf(b)));
  search(byCost, [], 0);
  return best;
}

/** Groups that share no item each cost at least their cheapest, which stands first. */
function lowerBound<Item>(groups: readonly (readonly Item[])[], costOf: (item: Item) => number): number {
  const used = new Set<Item>();
  let bound = 0;
  for (const group of groups.toSorted((a, b) => a.length - b.length)) {
    if (group.length === 0) return Infinity;
    if (group.some((item) => used.has(item))) continue;
    for (const item of group) used.add(item);
    bound += costOf(group[0]);
  }
  return bound;
}
