import type { Event, Location } from '../../engine/graph/event.js';
import type { Program } from '../../program/program.js';
import { bytesName, cellName } from '../../program/state.js';

/** What a litmus test calls these adjacent locations: `x`, `a[1]`, or for a part `x (bytes 4-7)`. */
export function locationName(program: Program, ...locations: readonly Location[]): string {
  const [{ object, index, offset, cell }] = locations;
  const { name, cellSize } = program.objects[object];
  const size = locations.reduce((bytes, location) => bytes + location.size, 0);
  const isWhole = !cell || (offset === index * cellSize && size === cellSize);
  return isWhole ? cellName(program, object, index) : bytesName(name, offset, size);
}

/** The locations that two accesses to one location have in common. */
export function overlapOf(a: Event, b: Event): Location[] {
  const shared = a.pieces.filter((piece) => b.pieces.some(({ location }) => location === piece.location));
  return (shared.length > 0 ? shared : [a]).map(({ location }) => location!);
}
