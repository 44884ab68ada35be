import type { Notice } from '../machine/observer.js';
import {
  explains,
  insertReader,
  insertWriter,
  NO_EFFECT,
  openPlaces,
  spread,
  tidy,
  withPlaces,
  type Context,
  type Effect,
  type SerialOrder,
} from './serial-order.js';

/** All that matters of the past: it is opaque for as long as some order is left. */
export interface History {
  /** What each thread's attempt has done, until it is decided or ends. */
  readonly attempts: readonly (Effect | null)[];
  readonly orders: readonly SerialOrder[];
}

export interface Happening {
  readonly kind: Notice;
  readonly thread: number;
  readonly cell: number;
  readonly value: number;
}

export function emptyHistory(threads: number): History {
  const nothing = Array.from({ length: threads }, () => null);
  return { attempts: nothing, orders: [{ entries: [NO_EFFECT], floor: 0, places: nothing }] };
}

/** With `finite`, a program has finitely many histories if it has finitely many states; but they are larger. */
export function extend(
  history: History,
  happening: Happening,
  initial: readonly number[],
  finite: boolean,
): History {
  const { kind, thread } = happening;
  const before = history.attempts[thread];
  if (kind === 'decide' && !hasWrites(before)) return history;
  const attempts = history.attempts.map((old, index) => (index === thread ? advance(old, happening) : old));
  if (kind === 'write') return { attempts, orders: history.orders };

  const context = { initial, attempts };
  const orders = history.orders.flatMap((order) => reorder(order, happening, before, context));
  const distinct = new Map<string, SerialOrder>();
  for (const order of finite ? orders.flatMap(spread) : orders) {
    const tidied = tidy(order, context);
    distinct.set(orders.length > 1 || finite ? JSON.stringify(tidied) : '', tidied);
  }
  return { attempts, orders: [...distinct.keys()].sort().map((key) => distinct.get(key)!) };
}

const hasWrites = (attempt: Effect | null): boolean =>
  attempt !== null && Object.keys(attempt.writes).length > 0;

const known = (attempt: Effect, cell: number): number | undefined =>
  attempt.writes[cell] ?? attempt.reads[cell];

function advance(attempt: Effect | null, { kind, cell, value }: Happening): Effect | null {
  switch (kind) {
    case 'begin':
      return NO_EFFECT;
    case 'read':
      if (known(attempt!, cell) !== undefined) return attempt;
      return { reads: { ...attempt!.reads, [cell]: value }, writes: attempt!.writes };
    case 'write':
      return { reads: attempt!.reads, writes: { ...attempt!.writes, [cell]: value } };
    case 'plainWrite':
      return attempt;
    default:
      return null;
  }
}

function reorder(
  order: SerialOrder,
  { kind, thread, cell, value }: Happening,
  attempt: Effect | null,
  context: Context,
): SerialOrder[] {
  if (kind === 'begin') return [withPlaces(order, thread, openPlaces(order))];
  if (kind === 'plainWrite') {
    const writer = { reads: {}, writes: { [cell]: value } };
    return openPlaces(order).flatMap((place) => insertWriter(order, place, writer, context));
  }
  if (!attempt) {
    const own = order.entries.findIndex(({ owner }) => owner === thread);
    return [{ ...order, floor: Math.max(order.floor, own) }];
  }
  const places = order.places[thread]!;
  if (kind === 'read') {
    const earlier = known(attempt, cell);
    if (earlier !== undefined) return earlier === value ? [order] : [];
    const left = places.filter((place) => explains(order, place, { [cell]: value }, context));
    return left.length > 0 ? [withPlaces(order, thread, left)] : [];
  }
  const rest = withPlaces(order, thread, null);
  return kind === 'decide'
    ? places.flatMap((place) => insertWriter(rest, place, { ...attempt, owner: thread }, context))
    : places.map((place) => insertReader(rest, place, attempt.reads));
}
