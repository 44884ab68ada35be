import { registersWritten, successorsOf } from '../../program/control-flow.js';
import { evaluate, operandsOf, registersOf, type Expression } from '../../program/expression.js';
import type { Instruction } from '../../program/instruction.js';
import type { Program, Thread } from '../../program/program.js';
import { isAddress, type Value } from '../../program/value.js';
import type { Cells } from './cells.js';

const TRANSACTIONAL = new Set<Instruction['op']>(['begin', 'end', 'xbegin', 'xend']);

export function uses(threads: readonly Thread[], ...ops: Instruction['op'][]): boolean {
  return threads.some(({ code }) => code.some(({ op }) => ops.includes(op)));
}

/** What each thread may still read and write, found from its code alone. */
export class Footprints {
  /** For each thread, how many cells its transactions can name: the room that a log needs. */
  readonly logSizes: number[] = [];
  /** The cells that some transaction may read. No others bear on opacity. */
  readonly readInTransaction: Uint8Array;
  /** For each thread and line, the last instruction that may use it, or write it; -1 for none. */
  private readonly lastUse: Int32Array[] = [];
  private readonly lastWrite: Int32Array[] = [];
  private readonly earliest: Int32Array[];

  constructor(program: Program, cells: Cells) {
    this.readInTransaction = new Uint8Array(cells.count);
    this.earliest = program.threads.map(({ code }) => earliestReachable(code));
    const targets = program.threads.map((thread) => cellsNamed(program, thread, cells));
    program.threads.forEach((thread, t) => {
      const logged = new Set<number>();
      const hardware = uses([thread], 'xbegin');
      const depths = blockDepths(thread.code);
      thread.code.forEach(({ op }, pc) => {
        if (!hardware && !(depths[pc] > 0)) return;
        for (const cell of targets[t][pc]) {
          logged.add(cell);
          if (op !== 'store') this.readInTransaction[cell] = 1;
        }
      });
      this.logSizes.push(logged.size);
    });
    program.threads.forEach(({ code }, t) => {
      const [use, write] = [0, 1].map(() => new Int32Array(cells.lines).fill(-1));
      code.forEach(({ op }, pc) => {
        let global = TRANSACTIONAL.has(op);
        for (const cell of targets[t][pc]) {
          use[cells.lineOf(cell)] = pc;
          if (op === 'load') continue;
          write[cells.lineOf(cell)] = pc;
          global ||= this.readInTransaction[cell] === 1;
        }
        if (global) use[cells.lockLine] = write[cells.lockLine] = pc;
      });
      this.lastUse.push(use);
      this.lastWrite.push(write);
    });
  }

  /** Whether the thread, going on from `pc`, may do something that conflicts with this use of the line. */
  conflicts(thread: number, pc: number, line: number, writes: boolean): boolean {
    return (writes ? this.lastUse : this.lastWrite)[thread][line] >= this.earliest[thread][pc];
  }
}

/** For each instruction, and for the end, an index below which control never goes again. */
function earliestReachable(code: readonly Instruction[]): Int32Array {
  const earliest = new Int32Array(code.length + 1).fill(code.length);
  for (let pc = code.length - 1; pc >= 0; pc--) {
    earliest[pc] = Math.min(pc, earliest[pc + 1], ...successorsOf(code, pc));
  }
  for (let pc = 0; pc < code.length; pc++) earliest[pc] = earliest[earliest[pc]];
  return earliest;
}

/** How many atomic blocks enclose each instruction that can be reached. */
function blockDepths(code: readonly Instruction[]): number[] {
  const depths = [0];
  for (const pending = [0]; pending.length > 0;) {
    const pc = pending.pop()!;
    if (pc === code.length) continue;
    for (const next of successorsOf(code, pc)) {
      if (depths[next] !== undefined) continue;
      depths[next] = depths[pc] + Number(code[pc].op === 'begin') - Number(code[pc].op === 'end');
      pending.push(next);
    }
  }
  return depths;
}

/** For each instruction, the cells that it may access. */
function cellsNamed(program: Program, { code }: Thread, cells: Cells): (readonly number[])[] {
  const writers = new Map<number, number>();
  for (const register of code.flatMap(registersWritten))
    writers.set(register, (writers.get(register) ?? 0) + 1);
  // A local is declared before it is used, so one that is assigned once has that value at each use.
  const known: Value[] = [];
  const pointsInto = new Map<number, number[]>();
  const isKnown = (value: Expression): boolean => registersOf(value).every((r) => known[r] !== undefined);
  const objectsOf = (value: Expression): number[] => {
    if (value.kind === 'constant') return isAddress(value.value) ? [value.value.object] : [];
    if (value.kind === 'register') return pointsInto.get(value.register) ?? [];
    return [...new Set(operandsOf(value).flatMap(objectsOf))];
  };
  const whole = program.objects.map(({ initial }, object) => initial.map((_, i) => cells.of(object, i)));
  return code.map((instruction) => {
    if (instruction.op === 'assign' && writers.get(instruction.register) === 1) {
      if (isKnown(instruction.value)) known[instruction.register] = evaluate(instruction.value, known);
      pointsInto.set(instruction.register, objectsOf(instruction.value));
    }
    if (!('address' in instruction)) return [];
    const cell = isKnown(instruction.address) ? cells.at(evaluate(instruction.address, known)) : -1;
    if (cell >= 0) return [cell];
    const objects = objectsOf(instruction.address);
    return objects.length === 1 ? whole[objects[0]] : whole.flat();
  });
}
