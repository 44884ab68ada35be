// A load or store of a compiled program is one access to the machine, even where the search has split
// it. The models for C say nothing of pieces, so the search itself keeps them together.
import type { Event } from '../graph/event.js';
import type { Graph } from '../graph/graph.js';

/** Whether some access sees, or overwrites, only a part of another. */
export function isTorn({ splitAccesses }: Graph): boolean {
  return splitAccesses.some(({ pieces }) => pieces.some(tears));
}

export const tears = (piece: Event): boolean => readsPartOfWrite(piece) || overwritesPartOfWrite(piece);

/** Whether a read that took both of these writes would see only a part of one. */
export const readApart = (a: Event, b: Event): boolean =>
  b.rank < (pieceOn(a, b)?.rank ?? -1) || a.rank < (pieceOn(b, a)?.rank ?? -1);

const pieceOn = (access: Event, { location }: Event): Event | undefined =>
  access.pieces.find((piece) => piece.location === location);

/** One piece reads from a write, and another from before that write's piece. */
function readsPartOfWrite({ source, pieces }: Event): boolean {
  return pieces.some((other) => {
    const seen = other.source?.rank ?? -1;
    return !!source && seen >= 0 && seen < (pieceOn(source, other)?.rank ?? -1);
  });
}

/** Two writes are in one order on one location, and in the other order on another. */
function overwritesPartOfWrite(write: Event): boolean {
  if (write.rank < 0 || !write.location) return false;
  return write.location.order
    .slice(0, write.rank)
    .some((earlier) =>
      write.pieces.some((other) => other.rank >= 0 && other.rank < (pieceOn(earlier, other)?.rank ?? -1)),
    );
}
