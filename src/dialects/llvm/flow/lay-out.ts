import { registersWritten } from '../../../program/control-flow.js';
import { register, type Expression, type Register } from '../../../program/expression.js';
import type { Instruction } from '../../../program/instruction.js';
import type { Thread } from '../../../program/program.js';
import { forEachRegister, isZero, numberIn, substituted } from './algebra.js';
import type { Block, FlowGraph } from './graph.js';
import { changeOperands, changeResults, forEachRead } from './operands.js';
import { finishGraph } from './simplify.js';

/** The graph as a list of instructions, with as few registers as is easy. It takes the graph's instructions. */
export function layOut(graph: FlowGraph): Thread {
  finishGraph(graph);
  const registers = packRegisters(graph);
  const code: Instruction[] = [];
  const starts = graph.blocks.map((block) => {
    const start = code.length;
    for (const instruction of block.code) code.push(instruction);
    code.push(...exitOf(block));
    return start;
  });
  return {
    code: code.map((each) => ('target' in each ? { ...each, target: starts[each.target] } : each)),
    registers: new Array<number>(registers).fill(0),
  };
}

/** Its targets are the indices of blocks. */
function exitOf({ code, next, condition, span, index }: Block): Instruction[] {
  const jump = ({ index: target }: Block): Instruction[] =>
    target === index + 1 ? [] : [{ op: 'jump', target, span }];
  if (next.length === 0) {
    const last = code.at(-1)?.op;
    return last === 'return' || last === 'exit' ? [] : [{ op: 'return', operands: [], span }];
  }
  if (!condition) return jump(next[0]);
  const flips = next[0].index === index + 1;
  const [taken, other] = flips ? [next[1], next[0]] : next;
  const test = flips ? isZero(condition) : condition;
  const bare =
    test.kind === 'binary' && test.operator === 'notEqual' && numberIn(test.right) === 0 ? test.left : test;
  return [{ op: 'branch', condition: bare, target: taken.index, control: true, span }, ...jump(other)];
}

const EVERYWHERE = -1;

/** Numbers the registers anew, and gives their count. Those that live within one block share numbers. */
function packRegisters({ blocks, parameters }: FlowGraph): number {
  const homes = new Map<Register, number>();
  for (const { code, condition, index } of blocks) {
    // One that is read before the block writes it comes from elsewhere, or from the last time round.
    const read = (old: Register): unknown => homes.get(old) !== index && homes.set(old, EVERYWHERE);
    const write = (old: Register): unknown =>
      homes.set(old, (homes.get(old) ?? index) === index ? index : EVERYWHERE);
    for (const instruction of code) {
      if (instruction.op === 'update') registersWritten(instruction).forEach(write);
      forEachRead(instruction, read);
      registersWritten(instruction).forEach(write);
    }
    if (condition) forEachRegister(condition, read);
  }
  const numbers = new Map<Register, Register>();
  // A thread's function may leave out its one parameter.
  let shared = Math.max(1, parameters);
  for (let old = 0; old < parameters; old++) numbers.set(old, old);
  for (const [old, home] of homes) if (home === EVERYWHERE && old >= parameters) numbers.set(old, shared++);
  let count = shared;
  for (const block of blocks) {
    let free = shared;
    const renumber = (old: Register): Register => numbers.get(old) ?? numbers.set(old, free++).get(old)!;
    const renamed = (value: Expression): Expression => substituted(value, (old) => register(renumber(old)));
    for (const instruction of block.code) {
      changeOperands(instruction, renamed);
      changeResults(instruction, renumber);
    }
    block.condition &&= renamed(block.condition);
    count = Math.max(count, free);
  }
  return count;
}
