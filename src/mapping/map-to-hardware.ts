import type { Hardware } from '../dialects/architecture.js';
import { acquires, releases, type Annotation, type MemoryOrder } from '../program/annotation.js';
import type { Instruction } from '../program/instruction.js';
import type { Program } from '../program/program.js';
import { rewrite } from '../program/rewrite.js';
import { annotate, ATOMICITY_SETS } from './annotate.js';

/** These say what an access is for. C's other sets mean something else on hardware: `A` is an acquire. */
const KEPT_SETS = ['Lock', 'Unlock', 'ReadLock', 'ReadUnlock', 'Arrive', 'Wait', 'Signal'];

/** Compiles the orders of a portable or C11 program to one machine's fences and access forms. */
export function mapToHardware(program: Program, hardware: Hardware): Program {
  return rewrite(program, (instruction, builder) => {
    const fence = (annotation: Annotation | undefined): void =>
      annotation && builder.emit({ op: 'fence', annotation });
    if (instruction.op === 'fence') {
      // Only the test's own fences keep an order. Those that stand beside an access synchronize nothing.
      const { order } = instruction.annotation;
      return fence({ order, sets: hardware.fence[order]?.sets ?? [] });
    }
    fence(fenceBeside(instruction, hardware, 'before'));
    builder.emit(machineAccess(instruction, hardware));
    fence(fenceBeside(instruction, hardware, 'after'));
  });
}

/** An update takes the stronger of the fences that its read and its write ask for, whether or not it writes. */
function fenceBeside(
  instruction: Instruction,
  hardware: Hardware,
  side: 'before' | 'after',
): Annotation | undefined {
  const wanted: (Annotation | undefined)[] = [];
  annotate(instruction, (annotation, role, kind) => {
    if (role === 'alone' || !hardware.locked) wanted.push(hardware[kind][side]?.[annotation.order]);
    return annotation;
  });
  // On each machine, the fences that can meet here order nested sets of pairs.
  return wanted.sort((a, b) => (b?.sets.length ?? 0) - (a?.sets.length ?? 0))[0];
}

function machineAccess(instruction: Instruction, hardware: Hardware): Instruction {
  const { forms, linked, resultDependsOnWrite = false } = hardware;
  const reads: MemoryOrder[] =
    instruction.op === 'update'
      ? [instruction.read.order, instruction.conditional?.failure.order ?? 'relaxed']
      : [];
  const access = annotate(instruction, ({ order, sets }, role, kind) => {
    const atomicity = ATOMICITY_SETS[linked && role !== 'alone' ? 'exclusive' : role];
    // One instruction serves for success and failure alike.
    const form =
      kind === 'read'
        ? [order, ...reads].some(acquires) && forms?.acquire
        : releases(order) && forms?.release;
    return {
      order,
      sets: [...sets.filter((set) => KEPT_SETS.includes(set)), ...atomicity, ...(form ? [form] : [])],
    };
  });
  if (access.op === 'storeConditional') return { ...access, dependsOnWrite: resultDependsOnWrite };
  if (access.op !== 'update' || !access.conditional || !linked) return access;
  return { ...access, conditional: { ...access.conditional, control: true } };
}
