import { PLAIN } from '../../../program/annotation.js';
import { expressionsOf } from '../../../program/control-flow.js';
import { constant, register, type Register } from '../../../program/expression.js';
import type { Instruction, Load, Store } from '../../../program/instruction.js';
import { asOffset, forEachRegister, numberIn, plus, ZERO } from './algebra.js';
import type { FlowGraph } from './graph.js';

/** A part of a local variable that is always accessed whole. */
interface Field {
  readonly offset: number;
  readonly size: number;
  register: Register;
  /** Some path reads it before writing it. */
  mayBeUnset: boolean;
  /** Holds 1 once it is written, where a read must check that. */
  written?: Register;
}

interface Local {
  readonly name: string;
  readonly size: number;
  readonly fields: Field[];
}

/** Moves into registers each local variable whose address only serves plain loads and stores. */
export function promoteLocals(graph: FlowGraph): boolean {
  const { locals, copied } = promotable(graph);
  const split = copied.size > 0 && splitCopies(graph, locals);
  for (const base of copied) locals.delete(base);
  if (locals.size === 0) return split;
  const localAt = ({ address }: Pick<Load, 'address'>): Local | undefined =>
    locals.get(asOffset(address)?.base ?? -1);
  const fieldOf = (access: Load | Store): Field | undefined => fieldIn(locals, access);
  for (const { fields } of locals.values()) for (const field of fields) field.register = graph.registers++;
  const checked = new Set<Instruction>();
  for (const load of readsOfUnset(graph, locals, fieldOf)) {
    const field = fieldOf(load)!;
    field.mayBeUnset = true;
    if (load.mayBeUnwritten) continue;
    field.written ??= graph.registers++;
    checked.add(load);
  }

  for (const block of graph.blocks) {
    const code: Instruction[] = [];
    for (const instruction of block.code) {
      const { span } = instruction;
      const assign = (target: Register | undefined, value = ZERO): unknown =>
        target !== undefined && code.push({ op: 'assign', register: target, value, span });
      const field =
        instruction.op === 'load' || instruction.op === 'store' ? fieldOf(instruction) : undefined;
      if (field && instruction.op === 'store') {
        assign(field.register, instruction.value);
        assign(field.written, constant(1));
      } else if (field && instruction.op === 'load') {
        if (checked.has(instruction)) {
          const message = `a read of '${localAt(instruction)!.name}', which was never written`;
          code.push({ op: 'assert', condition: register(field.written!), message, span });
        }
        assign(instruction.register, register(field.register));
      } else if (instruction.op === 'allocate' && locals.has(instruction.register)) {
        for (const each of locals.get(instruction.register)!.fields) {
          if (each.mayBeUnset) assign(each.register);
          assign(each.written);
        }
      } else if (instruction.op !== 'free' || !localAt(instruction)) code.push(instruction);
    }
    block.code = code;
  }
  return true;
}

/**
 * C++ moves its small objects with `memcpy`. A copy of fields that are all written becomes loads and
 * stores, so that the next round can promote both its ends.
 */
function splitCopies(graph: FlowGraph, locals: ReadonlyMap<Register, Local>): boolean {
  const fieldsOf = (instruction: Instruction): Field[] | undefined => {
    const at = instruction.op === 'copy' ? asOffset(instruction.from) : undefined;
    const size = instruction.op === 'copy' ? numberIn(instruction.size) : undefined;
    if (!at || !size) return undefined;
    const fields = locals
      .get(at.base)
      ?.fields.filter((field) => field.offset >= at.offset && field.offset + field.size <= at.offset + size);
    return fields?.reduce((sum, field) => sum + field.size, 0) === size ? fields : undefined;
  };
  const mayBeUnset = new Set<Instruction>();
  flowForward<Field>(graph.blocks, (instruction, unset) => {
    if (instruction.op === 'allocate')
      locals.get(instruction.register)?.fields.forEach((field) => unset.add(field));
    else if (instruction.op === 'store') unset.delete(fieldIn(locals, instruction)!);
    else if (fieldsOf(instruction)?.some((field) => unset.has(field))) mayBeUnset.add(instruction);
  });
  let changed = false;
  for (const block of graph.blocks) {
    block.code = block.code.flatMap((instruction): Instruction | Instruction[] => {
      const fields = mayBeUnset.has(instruction) ? undefined : fieldsOf(instruction);
      if (!fields || instruction.op !== 'copy') return instruction;
      changed = true;
      const { from, to, span } = instruction;
      return fields.flatMap(({ offset, size }): Instruction[] => {
        const [moved, distance] = [graph.registers++, offset - asOffset(from)!.offset];
        const access = { size, annotation: PLAIN, span };
        return [
          { op: 'load', register: moved, address: plus(from, distance), ...access },
          { op: 'store', value: register(moved), address: plus(to, distance), ...access },
        ];
      });
    });
  }
  return changed;
}

function fieldIn(locals: ReadonlyMap<Register, Local>, { address }: Load | Store): Field | undefined {
  const at = asOffset(address);
  return at && locals.get(at.base)?.fields.find(({ offset }) => offset === at.offset);
}

/** Those that are `copied` qualify but for being the source of a copy. */
function promotable({ blocks }: FlowGraph): { locals: Map<Register, Local>; copied: Set<Register> } {
  const copied = new Set<Register>();
  const locals = new Map<Register, Local>();
  for (const { code } of blocks) {
    for (const instruction of code) {
      if (instruction.op !== 'allocate' || instruction.storage !== 'stack' || instruction.zeroed) continue;
      const size = numberIn(instruction.size);
      if (size !== undefined) locals.set(instruction.register, { name: instruction.name, size, fields: [] });
    }
  }
  if (locals.size === 0) return { locals, copied };
  const escapes = (base: Register): boolean => locals.delete(base);
  const access = ({ address, size, annotation }: Load | Store): void => {
    const at = asOffset(address);
    const local = at && locals.get(at.base);
    if (!local) return forEachRegister(address, escapes);
    const { offset } = at;
    const overlapping = local.fields.find(
      (field) => field.offset < offset + size && offset < field.offset + field.size,
    );
    if (annotation.order !== 'plain' || offset < 0 || offset + size > local.size) escapes(at.base);
    else if (!overlapping) local.fields.push({ offset, size, register: -1, mayBeUnset: false });
    else if (overlapping.offset !== offset || overlapping.size !== size) escapes(at.base);
  };
  for (const { code, condition } of blocks) {
    for (const instruction of code) {
      if (instruction.op === 'load' || instruction.op === 'store') {
        access(instruction);
        if (instruction.op === 'store') forEachRegister(instruction.value, escapes);
      } else if (instruction.op === 'copy' && locals.has(asOffset(instruction.from)?.base ?? -1)) {
        copied.add(asOffset(instruction.from)!.base);
        for (const value of [instruction.to, instruction.size]) forEachRegister(value, escapes);
      } else if (instruction.op !== 'free' || instruction.storage !== 'stack') {
        for (const value of expressionsOf(instruction)) forEachRegister(value, escapes);
      }
    }
    if (condition) forEachRegister(condition, escapes);
  }
  // A variable that is used after its end stays in memory, where the engine reports that.
  for (const base of usedAfterEnd(blocks, locals)) escapes(base);
  return { locals, copied };
}

/** Runs `step` over the code until the facts that may hold at the start of each block are settled. */
function flowForward<Fact = number>(
  blocks: FlowGraph['blocks'],
  step: (instruction: Instruction, facts: Set<Fact>) => void,
): void {
  const atStart = new Array<Set<Fact> | undefined>(blocks.length);
  const pending = new Uint8Array(blocks.length).fill(1, 0, 1);
  for (let index; (index = pending.indexOf(1)) >= 0;) {
    pending[index] = 0;
    const facts = new Set(atStart[index]);
    for (const instruction of blocks[index].code) step(instruction, facts);
    for (const { index: next } of blocks[index].next) {
      const before = atStart[next]?.size;
      const known = (atStart[next] ??= new Set());
      for (const fact of facts) known.add(fact);
      if (known.size !== before) pending[next] = 1;
    }
  }
}

function usedAfterEnd(blocks: FlowGraph['blocks'], locals: ReadonlyMap<Register, Local>): Set<Register> {
  const found = new Set<Register>();
  flowForward(blocks, (instruction, ended) => {
    if (instruction.op === 'allocate') ended.delete(instruction.register);
    const base = 'address' in instruction ? asOffset(instruction.address)?.base : undefined;
    if (base === undefined || !locals.has(base)) return;
    if (instruction.op === 'free') ended.add(base);
    else if (ended.has(base)) found.add(base);
  });
  return found;
}

function readsOfUnset(
  { blocks }: FlowGraph,
  locals: ReadonlyMap<Register, Local>,
  fieldOf: (access: Load | Store) => Field | undefined,
): Set<Load & Instruction> {
  const found = new Set<Load & Instruction>();
  flowForward(blocks, (instruction, unset) => {
    if (instruction.op === 'allocate') {
      for (const field of locals.get(instruction.register)?.fields ?? []) unset.add(field.register);
    } else if (instruction.op === 'store') unset.delete(fieldOf(instruction)?.register ?? -1);
    else if (instruction.op === 'load' && unset.has(fieldOf(instruction)?.register ?? -1))
      found.add(instruction);
  });
  return found;
}
