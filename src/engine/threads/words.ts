// Moves values between registers and memory. An atomic access of a compiled program may be two words wide.
import type { Load, Store, Update } from '../../program/instruction.js';
import type { Dependencies, Located } from '../graph/event.js';
import { extract } from '../memory/bytes.js';
import { WORD } from '../memory/layout.js';
import { writePrivate } from '../memory/private-memory.js';
import { loadPrivate } from './load-private.js';
import type { Range } from './locate.js';
import { setValues, valueRead } from './make-events.js';
import type { ThreadRun } from './thread-run.js';

/** The events on the first word, and those on the second. */
function byWord(events: readonly Located[]): Located[][] {
  const second = events[0].location.offset + WORD;
  return [false, true].map((isUpper) =>
    events.filter(({ location }) => location.offset >= second === isUpper),
  );
}

export function takeValues(
  run: ThreadRun,
  { register, upperRegister }: Load | Update,
  reads: readonly Located[],
  dependencies: Dependencies,
): void {
  if (upperRegister === undefined) return run.set(register, valueRead(reads), dependencies);
  const [lower, upper] = byWord(reads);
  run.set(register, valueRead(lower), dependencies);
  run.set(upperRegister, valueRead(upper), dependencies);
}

export function giveValues(
  run: ThreadRun,
  { value, upperValue }: Store | Update,
  writes: readonly Located[],
): void {
  if (!upperValue) return setValues(writes, run.value(value), run.dependencies(value));
  const [lower, upper] = byWord(writes);
  setValues(lower, run.value(value), run.dependencies(value));
  setValues(upper, run.value(upperValue), run.dependencies(upperValue));
}

export function loadPrivateWords(
  run: ThreadRun,
  load: Pick<Load, 'register' | 'upperRegister' | 'address' | 'mayBeUnwritten'>,
  range: Range,
): void {
  const { upperRegister } = load;
  if (upperRegister === undefined) return loadPrivate(run, load, range);
  loadPrivate(
    run,
    { ...load, register: upperRegister },
    { ...range, offset: range.offset + WORD, size: WORD },
  );
  loadPrivate(run, load, { ...range, size: WORD });
}

export function storePrivate(
  run: ThreadRun,
  { value, upperValue }: Store | Update,
  { object, offset, size }: Range,
): void {
  for (const word of upperValue ? [value, upperValue] : [value]) {
    const length = Math.min(size, WORD);
    const part = {
      value: extract(run.value(word), 0, length),
      size: length,
      dependencies: run.dependencies(word),
      unwritten: false,
    };
    writePrivate(object, offset, part, run);
    offset += WORD;
  }
}
