/** By cell. Integer keys are kept in ascending order, so equal sets of values print alike. */
export type Values = Readonly<Record<number, number>>;

/** What a transaction, or several in a row, needs of memory and leaves in it. */
export interface Effect {
  readonly reads: Values;
  readonly writes: Values;
}

interface Entry extends Effect {
  /** The thread whose commit this is, until the commit is over. */
  readonly owner?: number;
}

/**
 * One order of the committed transactions that explains every read so far. Place `p` is just after
 * `entries[p]`. The first entry is all that nothing can come before any more.
 */
export interface SerialOrder {
  readonly entries: readonly Entry[];
  /** The earliest place for an attempt that begins now: it follows all that have ended. */
  readonly floor: number;
  /** For each thread, the places that explain its running attempt. Null where it has none. */
  readonly places: readonly (readonly number[] | null)[];
}

/** The initial value of each cell, and what each running attempt has done. */
export interface Context {
  readonly initial: readonly number[];
  readonly attempts: readonly (Effect | null)[];
}

export const NO_EFFECT: Effect = { reads: {}, writes: {} };

export function openPlaces({ entries, floor }: SerialOrder): number[] {
  return entries.map((_, place) => place).slice(floor);
}

export function withPlaces(order: SerialOrder, thread: number, places: number[] | null): SerialOrder {
  return { ...order, places: order.places.map((old, index) => (index === thread ? places : old)) };
}

export function explains(order: SerialOrder, place: number, reads: Values, { initial }: Context): boolean {
  for (const cell in reads) {
    let at = place;
    while (at >= 0 && !(cell in order.entries[at].writes)) at--;
    if ((at < 0 ? initial[cell] : order.entries[at].writes[cell]) !== reads[cell]) return false;
  }
  return true;
}

/** Puts a writer at a place. Gives nothing if that leaves some read unexplained. */
export function insertWriter(order: SerialOrder, at: number, writer: Entry, context: Context): SerialOrder[] {
  const entries = [...order.entries.slice(0, at + 1), writer, ...order.entries.slice(at + 1)];
  const floor = order.floor > at ? order.floor + 1 : writer.owner === undefined ? at + 1 : order.floor;
  const longer = { ...order, entries, floor };
  if (!entries.every(({ reads }, index) => index <= at || explains(longer, index - 1, reads, context)))
    return [];
  const places = order.places.map(
    (old, thread) =>
      old &&
      old
        .flatMap((place) => (place < at ? place : place > at ? place + 1 : [at, at + 1]))
        .filter((place) => explains(longer, place, context.attempts[thread]!.reads, context)),
  );
  return places.some((left) => left?.length === 0) ? [] : [{ entries, floor, places }];
}

/** Puts an attempt that has ended, with no writes, at a place. Nothing gains by going just before it. */
export function insertReader(order: SerialOrder, at: number, reads: Values): SerialOrder {
  const entries = order.entries.map((entry, index) =>
    index === at ? { ...entry, ...compose(entry, { reads, writes: {} }) } : entry,
  );
  return { ...order, entries, floor: Math.max(order.floor, at) };
}

/** The same possibilities, as orders that give each attempt one place. There are finitely many such, once tidied. */
export function spread(order: SerialOrder): SerialOrder[] {
  const thread = order.places.findIndex((places) => places && places.length > 1);
  if (thread < 0) return [order];
  return order.places[thread]!.flatMap((place) => spread(withPlaces(order, thread, [place])));
}

/** Joins the entries that nothing can come between any more. */
export function tidy(order: SerialOrder, { initial }: Context): SerialOrder {
  const used = new Set(order.places.flat());
  const entries: Entry[] = [];
  const moved = order.entries.map(({ reads, writes, owner }, index) => {
    const joins = index > 0 && index <= order.floor && !used.has(index - 1);
    const entry = index > order.floor ? { reads, writes, owner } : { reads, writes };
    return entries.push(joins ? compose(entries.pop()!, entry) : entry) - 1;
  });
  const changed = Object.entries(entries[0].writes).filter(
    ([cell, value]) => initial[Number(cell)] !== value,
  );
  entries[0] = { reads: {}, writes: Object.fromEntries(changed) };
  const places = order.places.map((old) => old && old.map((place) => moved[place]));
  return { entries, floor: moved[order.floor], places };
}

function compose(first: Effect, second: Effect): Effect {
  const reads: Record<number, number> = { ...first.reads };
  for (const cell in second.reads) if (!(cell in first.writes)) reads[cell] = second.reads[cell];
  return { reads, writes: { ...first.writes, ...second.writes } };
}
