// Where an access falls.
import { offsetOf } from '../../program/address-space.js';
import type { Expression } from '../../program/expression.js';
import { fitsIn, NO_MIXED_SIZES } from '../../program/sizes.js';
import { address, isAddress, isInteger, type Address, type Value } from '../../program/value.js';
import { NO_DEPENDENCIES, type Location } from '../graph/event.js';
import type { Allocation } from '../memory/allocation.js';
import { WORD } from '../memory/layout.js';
import { afterEnd } from '../memory/memory-errors.js';
import { CLAIMED } from '../memory/memory.js';
import { isEnabled } from '../reductions/reductions.js';
import { baseObject, type Datum } from './datum.js';
import { readStray } from './stray-read.js';
import type { ThreadRun } from './thread-run.js';

/** Bytes of an object of a compiled program. */
export interface Range {
  readonly object: Allocation;
  readonly offset: number;
  readonly size: number;
}

/** Addresses below this are taken for a null pointer with an offset. */
const NULL_PAGE = 1 << 20;

/**
 * The locations of a litmus test that an access of so many bytes falls on, with their initial writes.
 * A mark has size 0. `certain` is false if there may be no event.
 */
export function locateInTest(
  run: ThreadRun,
  expression: Expression,
  bytes: number,
  { certain = bytes > 0, plain = false, writes = true } = {},
): readonly Location[] | undefined {
  const { graph, program } = run.context;
  const datum = run.value(expression);
  const ordering = certain ? run.dependencies(expression) : NO_DEPENDENCIES;
  const target = run.need(datum, () => elementsFor(run, datum, bytes), ordering);
  if (target === undefined) return undefined;
  if (isInteger(target))
    return run.fault('invalid', `this accesses memory at the integer ${target}, which is not an address`);
  if (!isAddress(target))
    return run.fault('unsupported', 'this access is at an address that is no cell of any variable');
  const { object, offset } = target;
  // A store-conditional that is bound to fail makes no event, so its size says nothing of the object.
  const size =
    certain || run.state.reservation.some(({ location }) => location.object === object) ? bytes : 0;
  const { name, cellSize, initial } = program.objects[object];
  const index = offset / cellSize;
  if (initial.length === 0)
    return run.fault(
      'unsupported',
      `an access to the code at '${name}': self-modifying code is not supported`,
    );
  // As in herd7, a variable has room for a word whatever its type.
  const length = initial.length > 1 ? initial.length * cellSize : Math.max(cellSize, WORD);
  if (offset < 0 || (program.mixedSizes ? offset + size > length : index >= initial.length)) {
    const message = `this access at offset ${offset} is outside '${name}'`;
    return writes || initial.length > 1 ? run.fault('invalid', message) : readStray(run, message);
  }
  if (!graph.layouts[object] && Number.isInteger(index) && index < initial.length) {
    const location = graph.location(object, index);
    const fits = size <= cellSize || initial.length === 1;
    const hidesBytes = size < cellSize && !!program.mixedSizes && !fitsIn(location.initial, size);
    if (fits && !hidesBytes && (size === 0 || size === location.size || !isAccessed(location))) {
      graph.open(location);
      location.size = size || location.size;
      return location.alone;
    }
  }
  return locateParts(run, target, bytes, plain);
}

/** The locations of an access to a variable that has to be split by bytes. */
function locateParts(
  run: ThreadRun,
  { object, offset }: Address,
  size: number,
  plain: boolean,
): readonly Location[] | undefined {
  const { graph, learned, program } = run.context;
  const { name } = program.objects[object];
  if (!program.mixedSizes)
    return run.fault('unsupported', `'${name}' is accessed in parts or at two sizes: ${NO_MIXED_SIZES}`);
  const isAligned = offset % size === 0;
  if (!isAligned && !(plain && learned.maySplitAccesses)) {
    const why = plain ? 'its offset is computed, and all accesses have one size' : 'it is not a plain one';
    const message = `this access of ${size} bytes at offset ${offset} of '${name}' is misaligned`;
    return run.fault('unsupported', `${message}, which is not modelled where ${why}`);
  }
  if (!graph.layouts[object]) learned.splitByBytes(object);
  const layout = graph.layouts[object];
  // The causal search has no pieces. It is stale by now, so the general search takes over and this fault is never shown.
  if (!layout) return run.fault('unsupported', `'${name}' is accessed in parts`);
  if (!isAligned && program.mixedSizes.splitsMisaligned)
    for (let byte = 0; byte < size; byte++) layout.cover(offset + byte, 1);
  const locations = layout.cover(offset, size).map((cell) => graph.piece(object, cell));
  // All accesses have one size, which is more than this variable's, and some are past its end.
  if (locations.length > 1 && !learned.maySplitAccesses)
    return run.fault('invalid', `this access of ${size} bytes at offset ${offset} is outside '${name}'`);
  if (locations.length > 1 && (isAligned || !program.mixedSizes.splitsMisaligned))
    learned.hasSplitAccess = true;
  if (!isAligned && !program.mixedSizes.splitsMisaligned) learned.firstMisaligned ??= run.span;
  for (const location of locations) graph.open(location);
  return locations;
}

const isAccessed = ({ reads, writes }: Location): boolean =>
  reads.length > 0 || writes.some((write, i) => i > 0 && write.writes);

function elementsFor(run: ThreadRun, datum: Datum, size: number): Value[] {
  const only = baseObject(datum);
  return run.context.program.objects.flatMap(({ initial, cellSize }, object) => {
    // Part of an address has no meaning, and a guess that split one would spoil every execution.
    const fits =
      only === undefined ? size === 0 || size >= cellSize || !initial.some(isAddress) : only === object;
    const step = run.context.graph.layouts[object] && size > 0 ? Math.min(size, cellSize) : cellSize;
    const length = fits ? (initial.length * cellSize) / step : 0;
    return Array.from({ length }, (_, index) => address(object, index * step));
  });
}

/** The bytes of a compiled program that an access falls on. It fails if they are not there to be used. */
export function locateBytes(
  run: ThreadRun,
  expression: Expression,
  size: number,
  writes: boolean,
  atomic: boolean,
): Range | undefined {
  const at = run.needNumber(expression);
  if (at === undefined) return undefined;
  const object = run.context.memory.find(at);
  if (!object) {
    const isNull = at >= 0 && at < NULL_PAGE;
    return run.fail(isNull ? 'access through a null pointer' : 'access outside any object', { address: at });
  }
  const offset = offsetOf(at);
  if (offset < 0 || offset + size > object.size)
    return run.fail('out-of-bounds access', { address: at, size, object });
  if (writes && object.constant) return run.fail('write to a constant', { address: at, size, object });
  if (atomic && offset % size !== 0)
    return run.fail('misaligned atomic access', { address: at, size, object });
  touch(run, object, atomic);
  if (!object.shared) {
    if (object.ended) return run.fail(afterEnd(object), { address: at, size, object });
    // The next search will need this cell.
    if (object.site.shared) object.site.layout.cover(offset, size);
  }
  return { object, offset, size };
}

/** Notes that the thread reaches an object, which is shared from then on if another has, or the access is atomic. */
export function touch(run: ThreadRun, object: Allocation, atomic: boolean): void {
  if (object.shared || (object.constant && !atomic)) return;
  const { site } = object;
  if (object.thread < 0) {
    run.journal(object, CLAIMED);
    object.thread = run.state.thread;
  }
  if (!atomic && object.thread === run.state.thread && isEnabled('private-memory')) {
    site.usedPrivately = true;
    return;
  }
  site.shared = true;
  const isInTime = object.storage === 'static' && !site.usedPrivately;
  if (isInTime) object.shared = true;
  run.context.learned.noteNewFact(!isInTime);
}

/** The locations of a range of a shared object, with their initial writes. */
export function locationsOf(run: ThreadRun, { object, offset, size }: Range): readonly Location[] {
  const { graph, memory } = run.context;
  const cells = object.site.layout.cover(offset, size);
  const locations =
    cells.length === 1
      ? memory.location(object, cells[0]).alone
      : cells.map((cell) => memory.location(object, cell));
  for (const location of locations) graph.open(location);
  return locations;
}
