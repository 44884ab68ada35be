import { successorsOf } from '../program/control-flow.js';
import type { Instruction } from '../program/instruction.js';
import type { Span } from '../source/source.js';

/** The instructions from `low` to `high`. */
export interface Range {
  readonly low: number;
  readonly high: number;
}

export interface Loop extends Range {
  /** Without a way out, as in `while (true) { ... }`, the loop is meant to run for ever, and is no wait. */
  readonly hasExit: boolean;
  readonly span: Span;
}

export const contains = (outer: Range, inner: Range): boolean =>
  outer.low <= inner.low && inner.high <= outer.high;

/** One for each backward jump, and one for each group of them that overlap. Inner loops come first. */
export function loopsOf(code: readonly Instruction[]): Loop[] {
  const successors = (at: number): number[] => {
    const instruction = code[at];
    if (instruction.op !== 'branch' || instruction.condition.kind !== 'constant')
      return successorsOf(code, at);
    return [instruction.condition.value === 0 ? at + 1 : instruction.target];
  };
  const reached = new Set([0]);
  for (const at of reached) if (at < code.length) for (const next of successors(at)) reached.add(next);
  reached.delete(code.length);
  const jumps = [...reached].flatMap((high) =>
    successors(high).flatMap((low) => (low <= high ? { low, high } : [])),
  );
  const groups: Range[] = [];
  for (const jump of jumps.sort((a, b) => a.low - b.low)) {
    const last = groups.at(-1);
    if (!last || jump.low > last.high) groups.push(jump);
    else if (jump.high > last.high) groups[groups.length - 1] = { low: last.low, high: jump.high };
  }
  return [...new Set([...jumps, ...groups])]
    .sort((a, b) => a.high - a.low - (b.high - b.low))
    .map(({ low, high }) => {
      const isInside = (at: number): boolean => low <= at && at <= high;
      const hasExit = [...reached].some((at) => isInside(at) && !successors(at).every(isInside));
      return { low, high, hasExit, span: code[high].span };
    });
}
