/** A strict partial order on 0 to `size` - 1, which grows by the edges that close no cycle. */
export class PartialOrder {
  /** For each element, as a set of bits, all that come after it. */
  private readonly later: bigint[];
  private readonly bits: readonly bigint[];
  readonly successors: number[][];

  constructor(size: number) {
    this.later = Array<bigint>(size).fill(0n);
    this.bits = this.later.map((_, element) => 1n << BigInt(element));
    this.successors = this.later.map(() => []);
  }

  has(from: number, to: number): boolean {
    return (this.later[from] & this.bits[to]) !== 0n;
  }

  /** False, with nothing added, if `to` is before `from` already. */
  add(from: number, to: number): boolean {
    if (from === to || this.has(from, to)) return true;
    if (this.has(to, from)) return false;
    const gained = this.later[to] | this.bits[to];
    this.later.forEach((_, element) => {
      if (element === from || this.has(element, from)) this.later[element] |= gained;
    });
    this.successors[from].push(to);
    return true;
  }
}

/** A total order with these edges, which ends early at a cycle. `pick` chooses among the elements that may come next. */
export function linearize(
  successors: readonly (readonly number[])[],
  pick: (ready: readonly number[], previous: number | undefined) => number,
): number[] {
  const waitsFor = successors.map(() => 0);
  for (const to of successors.flat()) waitsFor[to]++;
  const ready = waitsFor.flatMap((count, element) => (count === 0 ? element : []));
  const order: number[] = [];
  while (ready.length > 0) {
    const next = pick(ready, order.at(-1));
    ready.splice(ready.indexOf(next), 1);
    order.push(next);
    for (const to of successors[next]) if (--waitsFor[to] === 0) ready.push(to);
  }
  return order;
}
