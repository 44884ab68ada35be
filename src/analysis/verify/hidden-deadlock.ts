import { annotationsOf, successorsOf } from '../../program/control-flow.js';
import type { Instruction } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';
import { isAddress } from '../../program/value.js';

const TAKES = ['LKW', 'Rcu-lock', 'Srcu-lock'];
const GIVES_BACK = ['UL', 'Rcu-unlock', 'Srcu-unlock'];
const BLOCKS = ['LKR', 'Sync-rcu', 'Sync-srcu'];

const isIn = (instruction: Instruction, names: readonly string[]): boolean =>
  annotationsOf(instruction).some(({ sets }) => sets.some((set) => names.includes(set)));

/**
 * The kernel's model has no execution for a wait on a spinlock or a grace period that never ends, so
 * a search cannot find one. None exists if no thread can block, loop or end while it holds a lock
 * or is in a read-side section. Gives the line at which that cannot be shown, if there is one.
 */
export function hiddenDeadlockAt({ dialect, threads, source }: Program): number | undefined {
  if (dialect !== 'kernel' || !threads.some(({ code }) => code.some((each) => isIn(each, BLOCKS))))
    return undefined;
  const suspect = threads.map(({ code }) => suspectIn(code)).find((instruction) => instruction);
  return suspect && source.position(suspect.span.start).line;
}

function suspectIn(code: readonly Instruction[]): Instruction | undefined {
  /** For each instruction that can run, what is held there on every path. */
  const reached = new Map<number, readonly Instruction[]>([[0, []]]);
  for (const [at, before] of reached) {
    if (at === code.length) continue;
    const instruction = code[at];
    if (before.length > 0 && isIn(instruction, BLOCKS)) return instruction;
    let held = isIn(instruction, TAKES) ? [...before, instruction] : before;
    if (isIn(instruction, GIVES_BACK)) {
      const taken = before.findLast((other) => lockOf(other) === lockOf(instruction));
      if (!taken || lockOf(taken) === undefined) return instruction;
      held = before.filter((other) => other !== taken);
    }
    for (const next of successorsOf(code, at)) {
      const known = reached.get(next) ?? held;
      if (next <= at && held.length > 0) return instruction;
      if (known.map(lockOf).join() !== held.map(lockOf).join()) return held.at(-1) ?? known.at(-1);
      reached.set(next, known);
    }
  }
  return reached.get(code.length)?.[0];
}

/** Nothing for a lock that is known only once the thread runs. */
function lockOf(instruction: Instruction): string | undefined {
  if (!('address' in instruction)) return 'rcu';
  const at = instruction.address.kind === 'depend' ? instruction.address.operand : instruction.address;
  return at.kind === 'constant' && isAddress(at.value) ? `${at.value.object}+${at.value.offset}` : undefined;
}
