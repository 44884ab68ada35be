// Makes a procedure shorter without adding, dropping or moving any access that another thread could see.
import type { Instruction } from '../../../program/instruction.js';
import { registersWritten } from '../../../program/control-flow.js';
import { operandsOf, type Expression, type Register } from '../../../program/expression.js';
import { asOffset, forEachRegister, numberIn, substituted } from './algebra.js';
import { numberBlocks, type Block, type FlowGraph } from './graph.js';
import { changeOperands, changeResults, countUses, forEachRead } from './operands.js';
import { promoteLocals } from './promote-locals.js';
import { selectCounters } from './select-counters.js';

const MOST_ROUNDS = 12;
/** Of an expression that is moved into the one place that uses it. */
const MOST_DEPTH = 8;
/** Assignments that are copied to skip one test. */
const MOST_COPIED = 4;

/** A call for which `onlyGivesResult` holds is dropped if nothing uses that. */
export function simplify(graph: FlowGraph, onlyGivesResult: (callee: Expression) => boolean): void {
  tidyBlocks(graph);
  for (let round = 0, changed = true; changed && round < MOST_ROUNDS; round++) {
    changed = promoteLocals(graph);
    changed = propagate(graph) || changed;
    changed = threadJumps(graph) || changed;
    changed = tidyBlocks(graph) || changed;
    changed = dropUnused(graph, onlyGivesResult) || changed;
  }
}

/** For a graph that is inlined no further. Its registers are then no longer written before they are read. */
export function finishGraph(graph: FlowGraph): void {
  numberBlocks(graph);
  for (let round = 0; round < MOST_ROUNDS && selectCounters(graph); round++) tidyBlocks(graph);
}

/** Takes constant branches, drops what cannot be reached, and joins blocks that always run together. */
function tidyBlocks(graph: FlowGraph): boolean {
  const { blocks } = graph;
  numberBlocks(graph);
  const pastEmpty = (block: Block): Block => {
    while (block.code.length === 0 && block.next.length === 1 && block.next[0].index > block.index)
      [block] = block.next;
    return block;
  };
  const entries = new Int32Array(blocks.length);
  entries[0] = 1;
  for (const pending = [blocks[0]]; pending.length > 0;) {
    const block = pending.pop()!;
    if (block.condition?.kind === 'constant') {
      block.next = [block.next[block.condition.value === 0 ? 1 : 0]];
      block.condition = undefined;
    }
    block.next = block.next.map(pastEmpty);
    for (const next of block.next) if (entries[next.index]++ === 0) pending.push(next);
  }
  graph.blocks = [];
  let last: Block | undefined;
  for (const block of blocks) {
    if (entries[block.index] === 0) continue;
    if (last?.next.length !== 1 || last.next[0] !== block || entries[block.index] > 1)
      graph.blocks.push((last = block));
    else {
      for (const instruction of block.code) last.code.push(instruction);
      Object.assign(last, { next: block.next, condition: block.condition, span: block.span });
    }
  }
  numberBlocks(graph);
  return graph.blocks.length < blocks.length;
}

const isShallow = (value: Expression, depth = MOST_DEPTH): boolean =>
  depth > 0 && operandsOf(value).every((operand) => isShallow(operand, depth - 1));

const isTruthOfRegister = (value: Expression): boolean =>
  value.kind === 'binary' &&
  value.operator === 'notEqual' &&
  value.left.kind === 'register' &&
  numberIn(value.right) === 0;

/** Replaces registers by their values: cheap ones everywhere, and others where that is their one use. */
function propagate(graph: FlowGraph): boolean {
  const { writes, reads } = countUses(graph);
  const everywhere = new Array<Expression | undefined>(graph.registers);
  const here = new Map<Register, Expression>();
  /** The registers whose values in `here` name a register that is written more than once. */
  const dependents = new Map<Register, Register[]>();
  const valueOf = (register: Register): Expression | undefined => everywhere[register] ?? here.get(register);
  let changed = false;
  const change = (value: Expression): Expression =>
    substituted(value, (register) => {
      const known = valueOf(register);
      changed ||= known !== undefined;
      return known;
    });

  for (const block of graph.blocks) {
    here.clear();
    dependents.clear();
    for (const instruction of block.code) {
      changeOperands(instruction, change);
      for (const register of registersWritten(instruction)) {
        if (writes[register] === 1) continue;
        here.delete(register);
        for (const dependent of dependents.get(register) ?? []) here.delete(dependent);
        dependents.delete(register);
      }
      if (instruction.op !== 'assign') continue;
      const { register, value } = instruction;
      const isCheap = value.kind === 'constant' || asOffset(value) !== undefined || isTruthOfRegister(value);
      if (!isCheap && (writes[register] > 1 || reads[register] > 1 || !isShallow(value))) continue;
      const variables: Register[] = [];
      forEachRegister(value, (operand) => writes[operand] > 1 && variables.push(operand));
      if (isCheap && writes[register] === 1 && variables.length === 0) everywhere[register] = value;
      else if (!variables.includes(register)) {
        here.set(register, value);
        for (const variable of variables)
          dependents.set(variable, [...(dependents.get(variable) ?? []), register]);
      }
    }
    block.condition &&= change(block.condition);
  }
  return changed;
}

/**
 * A jump to a test whose outcome is known goes straight on, with copies of the assignments before the test.
 * Clang leaves a scope by such a test, which `break`, `continue` and `return` share.
 */
function threadJumps({ blocks }: FlowGraph): boolean {
  const loopHeads = new Set(blocks.flatMap(({ next, index }) => next.filter((to) => to.index <= index)));
  const canSkip = (block: Block): boolean =>
    !loopHeads.has(block) &&
    block.code.length <= MOST_COPIED &&
    block.code.every(({ op }) => op === 'assign');
  let changed = false;
  for (const block of blocks) {
    if (block.next.length !== 1 || !canSkip(block.next[0])) continue;
    const constants = new Map<Register, Expression>();
    const folded = (value: Expression): Expression =>
      substituted(value, (register) => constants.get(register));
    const note = (instruction: Instruction): void => {
      const value = instruction.op === 'assign' ? folded(instruction.value) : undefined;
      for (const register of registersWritten(instruction)) {
        if (value?.kind === 'constant') constants.set(register, value);
        else constants.delete(register);
      }
    };
    block.code.forEach(note);
    for (let [to] = block.next; to.condition && canSkip(to); [to] = block.next) {
      to.code.forEach(note);
      const outcome = numberIn(folded(to.condition));
      if (outcome === undefined) break;
      block.code.push(...to.code.map((instruction) => ({ ...instruction })));
      block.next = [to.next[outcome === 0 ? 1 : 0]];
      changed = true;
    }
  }
  return changed;
}

/** Drops assignments and choices that nothing reads, and assertions that always hold. */
function dropUnused(graph: FlowGraph, onlyGivesResult: (callee: Expression) => boolean): boolean {
  const { writes, reads } = countUses(graph);
  const forget = (register: Register): number => reads[register]--;
  let changed = false;
  for (let index = graph.blocks.length - 1; index >= 0; index--) {
    const { code } = graph.blocks[index];
    let kept = code.length;
    for (let at = code.length - 1; at >= 0; at--) {
      const instruction = code[at];
      const before = code[at - 1];
      if (instruction.op === 'assign') {
        const { register, value } = instruction;
        if (reads[register] === 0) {
          forEachRead(instruction, forget);
          continue;
        }
        // `t = load; x = t` becomes `x = load`.
        const isMove =
          value.kind === 'register' && reads[value.register] === 1 && writes[value.register] === 1;
        if (
          isMove &&
          (before?.op === 'load' || before?.op === 'call') &&
          registersWritten(before).includes(value.register)
        ) {
          changeResults(before, (result) => (result === value.register ? register : result));
          continue;
        }
      } else if (instruction.op === 'choose') {
        if (reads[instruction.register] === 0) continue;
      } else if (instruction.op === 'call') {
        if (instruction.results.every((result) => reads[result] === 0) && onlyGivesResult(instruction.callee))
          continue;
      } else if (instruction.op === 'assert' || instruction.op === 'assume') {
        if (instruction.condition.kind === 'constant' && instruction.condition.value !== 0) continue;
      }
      code[--kept] = instruction;
    }
    code.splice(0, kept);
    changed ||= kept > 0;
  }
  return changed;
}
