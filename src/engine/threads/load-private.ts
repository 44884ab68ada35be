import type { Load } from '../../program/instruction.js';
import { joined } from '../graph/event.js';
import { concatenate } from '../memory/bytes.js';
import { NEVER_WRITTEN } from '../memory/memory-errors.js';
import { readPrivate } from '../memory/private-memory.js';
import type { Range } from './locate.js';
import type { ThreadRun } from './thread-run.js';
import { digest } from './visit.js';

export function loadPrivate(
  run: ThreadRun,
  { register, address, mayBeUnwritten }: Pick<Load, 'register' | 'address' | 'mayBeUnwritten'>,
  { object, offset, size }: Range,
): void {
  const { state } = run;
  const whole = object.stored[offset];
  const parts = whole?.size === size ? [whole] : readPrivate(object, offset, size);
  let dependencies = run.dependencies(address);
  for (const { unwritten, dependencies: more } of parts) {
    dependencies = joined(dependencies, more);
    if (!unwritten || mayBeUnwritten) continue;
    const memory = { address: object.address + offset, size, object };
    if (unwritten === true) return run.fail(NEVER_WRITTEN, memory);
    const use = { read: unwritten, assertion: run.assertion(NEVER_WRITTEN, memory) };
    state.note({ copiesUsed: [...state.history.copiesUsed, use] });
  }
  const value = parts.length === 1 ? parts[0].value : concatenate(parts);
  if (run.facts.steers(register)) state.steering = (state.steering + digest(offset, value)) | 0;
  run.set(register, value, dependencies);
}
