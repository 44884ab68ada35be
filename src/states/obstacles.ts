import type { Instruction } from '../program/instruction.js';
import type { Program } from '../program/program.js';
import { objectOf } from './race-detector.js';

/** Why the search over states cannot run the program, as a clause, if that shows in its text. */
export function obstacleIn(program: Program): string | undefined {
  const { procedures, dialect, filter, threads } = program;
  if (procedures) return 'it does not run compiled programs';
  if (dialect === 'kernel') return "only the kernel's model knows what its primitives mean";
  if (filter) return 'the test has a filter';
  for (const { code } of threads) {
    if (code.some(({ op }) => op === 'operands')) return 'an expression has accesses in no fixed order';
    if (code.some(isOfPair)) return 'it does not run exclusive pairs';
    // A state that comes before the test of a guess may belong to no execution.
    if (code.some((_, at) => testsGuess(program, code, at)))
      return dialect === 'portable'
        ? 'an atomic block writes and may then retry'
        : 'it does not run this kind of compare-and-swap';
  }
  return undefined;
}

const isOfPair = (instruction: Instruction): boolean =>
  (instruction.op === 'load' && instruction.reserve === 'also') ||
  (instruction.op === 'storeConditional' && instruction.second !== undefined);

/** The assumption that follows a barrier is no guess: the interleaver's barriers always satisfy it. */
function testsGuess({ objects }: Program, code: readonly Instruction[], at: number): boolean {
  const instruction = code[at];
  if (instruction.op !== 'assume' || instruction.stops) return false;
  const access = code.findLast((each, index) => index < at && 'address' in each);
  const object = access?.op === 'load' ? objectOf(access.address) : undefined;
  return object === undefined || objects[object].kind !== 'barrier';
}
