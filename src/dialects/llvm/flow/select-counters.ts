// A back-off such as `if (++spins > 100) { yield(); spins = 0; }` branches on its counter, so every iteration
// would seem to change the thread. As a selection, the counter only feeds itself, and the loop is a spin.
import { registersWritten } from '../../../program/control-flow.js';
import { register, type Expression, type Register } from '../../../program/expression.js';
import type { Instruction } from '../../../program/instruction.js';
import { choice, forEachRegister } from './algebra.js';
import type { Block, FlowGraph } from './graph.js';

type Assignment = Extract<Instruction, { op: 'assign' }>;

const MOST_ASSIGNMENTS = 4;

/** Replaces a branch by selections where its ways only assign, and no read flows into any of it, so no dependency changes. */
export function selectCounters(graph: FlowGraph): boolean {
  const entries = new Int32Array(graph.blocks.length);
  for (const { next } of graph.blocks) for (const { index } of next) entries[index]++;
  const isArm = ({ code, next, index }: Block): boolean =>
    entries[index] === 1 &&
    next.length === 1 &&
    code.length <= MOST_ASSIGNMENTS &&
    code.every(({ op }) => op === 'assign');
  let fromOutside: ReadonlySet<Register> | undefined;
  let changed = false;
  for (const block of graph.blocks) {
    const { condition, next } = block;
    if (!condition) continue;
    const ends = next.map((to) => (to.index > block.index && isArm(to) ? to.next[0] : to));
    if (ends[0] !== ends[1]) continue;
    const arms = next.map((arm) => (arm === ends[0] ? [] : (arm.code as Assignment[])));
    const outside = (fromOutside ??= registersFromOutside(graph));
    if (mentions(condition, outside) || arms.flat().some((each) => outside.has(each.register))) continue;
    const test = graph.registers++;
    block.code.push({ op: 'assign', register: test, value: condition, span: block.span });
    arms.forEach((arm, way) => {
      for (const each of arm) {
        const values = [each.value, register(each.register)] as const;
        block.code.push({ ...each, value: choice(register(test), values[way], values[1 - way]) });
      }
    });
    Object.assign(block, { next: [ends[0]], condition: undefined });
    changed = true;
  }
  return changed;
}

function mentions(value: Expression, registers: ReadonlySet<Register>): boolean {
  let found = false;
  forEachRegister(value, (each) => (found ||= registers.has(each)));
  return found;
}

/** Those whose values may come from a parameter, or from anything but an assignment. */
function registersFromOutside({ blocks, parameters }: FlowGraph): Set<Register> {
  const reached = new Set(Array.from({ length: parameters }, (_, parameter) => parameter));
  const flowsInto: (Register[] | undefined)[] = [];
  for (const instruction of blocks.flatMap(({ code }) => code)) {
    if (instruction.op !== 'assign') registersWritten(instruction).forEach((each) => reached.add(each));
    else forEachRegister(instruction.value, (each) => (flowsInto[each] ??= []).push(instruction.register));
  }
  for (const source of reached) for (const target of flowsInto[source] ?? []) reached.add(target);
  return reached;
}
