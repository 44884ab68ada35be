import type { Event } from '../graph/event.js';

/** A vector clock: for each thread, how many of its events are in a set. Events share clocks, so none is ever changed. */
export type Clock = readonly number[];

export const ZERO: Clock = [];

export const countIn = (clock: Clock, thread: number): number => (thread < clock.length ? clock[thread] : 0);

function isWithin(a: Clock, b: Clock): boolean {
  if (a.length > b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] > b[i]) return false;
  return true;
}

export function join(a: Clock, b: Clock): Clock {
  if (a === b || b === ZERO) return a;
  if (a === ZERO) return b;
  if (isWithin(b, a)) return a;
  return isWithin(a, b) ? b : merge(a, b, 0);
}

/** The join, with an event and those before it in its thread. */
export function joinWith(a: Clock, b: Clock, { thread, index }: Event): Clock {
  const clock = merge(a, b, thread + 1);
  if (clock[thread] <= index) clock[thread] = index + 1;
  return clock;
}

function merge(a: Clock, b: Clock, leastLength: number): number[] {
  const length = Math.max(a.length, b.length, leastLength);
  const clock = new Array<number>(length);
  for (let i = 0; i < length; i++) clock[i] = i < a.length ? a[i] : 0;
  for (let i = 0; i < b.length; i++) if (b[i] > clock[i]) clock[i] = b[i];
  return clock;
}
