import { bodiesOf } from '../../../program/control-flow.js';
import type { Instruction } from '../../../program/instruction.js';
import type { Program } from '../../../program/program.js';
import { mapBodies } from '../../../program/rewrite.js';
import type { CompiledSource, SourceFrame } from '../debug/compiled-source.js';
import { numberIn } from '../flow/algebra.js';
import { OBSERVERS } from '../runtime/locks.js';

/** A try that fails inside `std::lock` only makes it start again, so the program learns nothing from it. */
const isStdLock = ({ isLibrary, routine }: SourceFrame): boolean => isLibrary && routine === '__lock_impl';

/** The instructions that can see that a lock is taken, and go on. */
export function observersOf(program: Program, source: CompiledSource): Instruction[] {
  return bodiesOf(program).flatMap(({ code }) =>
    code.filter((instruction) => {
      if (instruction.op !== 'update' || !instruction.holds) return false;
      const frames = source.framesAt(instruction.span.start);
      return OBSERVERS.test(frames[0].routine) && !frames.some(isStdLock);
    }),
  );
}

/** To take and give back a lock has an effect after all, if some thread can try that lock. */
export function withObservedLocks(program: Program, source: CompiledSource): Program {
  const addressIn = (instruction: Instruction): number | undefined =>
    'address' in instruction ? numberIn(instruction.address) : undefined;
  const observed = new Set(observersOf(program, source).map(addressIn));
  if (observed.size === 0) return program;
  const mayBeObserved = (address: number | undefined): boolean =>
    address === undefined || observed.has(undefined) || observed.has(address);
  return mapBodies(program, (body) => ({
    ...body,
    code: body.code.map((each) =>
      'holds' in each && mayBeObserved(addressIn(each)) ? { ...each, holds: undefined } : each,
    ),
  }));
}
