import { expressionsOf, liveRegisters, registersWritten } from '../program/control-flow.js';
import { operandsOf, type Expression, type Register } from '../program/expression.js';
import type { Instruction } from '../program/instruction.js';
import type { Program } from '../program/program.js';
import { isInteger, type Value } from '../program/value.js';
import { readCell, writeCell } from './cells.js';
import type { Interleaver } from './interleaver.js';
import { objectOf } from './race-detector.js';
import type { LocalState } from './thread-automaton.js';

/** Variables and registers that hold the values of one counter. The first variable is the one that stays put. */
interface Counter {
  readonly objects: readonly number[];
  readonly registers: readonly ReadonlySet<Register>[];
  /** The program looks at these bits of the values, so a shift leaves them as they are. */
  readonly lowBits: number;
  /** By the local state, and then by the amount. */
  readonly shifted: Map<LocalState, Map<number, LocalState>>;
}

/** `compared` leaves out counters whose values nothing looks at, such as a count of tries. */
export type CounterKinds = 'compared' | 'all';

const BYTES_A_SHIFT = 300;

/**
 * The tickets of a ticket lock grow for ever, but the program only copies them, adds constants to them,
 * masks them and asks whether two are equal. Adding one amount to all of them changes nothing that it does, even when they
 * wrap. So each state is shifted until the first variable of each such counter has its initial value.
 */
export class Counters {
  private readonly counters: readonly Counter[];

  constructor(
    private readonly interleaver: Interleaver,
    kinds: CounterKinds,
  ) {
    // The other dialects do not keep every value to 32 bits.
    this.counters =
      interleaver.program.dialect === 'portable' ? new Uses(interleaver.program).counters(kinds) : [];
  }

  normalise(): void {
    const { state, cells, layout, program } = this.interleaver;
    for (const counter of this.counters) {
      const [first] = counter.objects;
      const drift = Number(cells.valueIn(state, first, 0)) - Number(program.objects[first].initial[0]);
      const amount = -(drift & ~counter.lowBits) | 0;
      if (amount === 0) continue;
      for (const object of counter.objects) {
        const { initial, cellSize } = program.objects[object];
        for (let index = 0; index < initial.length; index++) {
          const cell = cells.at({ kind: 'address', object, offset: index * cellSize }, cellSize);
          writeCell(state, cell, layout.numberOf(plus(layout.valueOf(readCell(state, cell)), amount)));
        }
      }
      counter.registers.forEach((registers, thread) => {
        if (registers.size > 0) state[thread] = this.shift(counter, thread, amount).id;
      });
    }
  }

  private shift({ shifted, registers }: Counter, thread: number, amount: number): LocalState {
    const { interleaver } = this;
    const local = interleaver.local(thread);
    const known = shifted.get(local) ?? new Map<number, LocalState>();
    if (!known.has(amount)) {
      const change = (value: Value, register: Register): Value =>
        registers[thread].has(register) ? plus(value, amount) : value;
      shifted.set(local, known.set(amount, interleaver.threads[thread].withRegisters(local, change)));
      interleaver.layout.bytes += BYTES_A_SHIFT;
    }
    return known.get(amount)!;
  }
}

const plus = (value: Value, amount: number): number => (Number(value) + amount) | 0;

/** Stands for every value that is used as a number, and so must not be shifted. */
const ABSOLUTE = 0;

/** Groups the variables and registers between which values pass, or whose values are compared. */
class Uses {
  private readonly parents: number[] = [];
  /** The groups whose values the program looks at, each with the low bits that it takes. */
  private readonly tests: { node: number; lowBits: number }[] = [];
  /** For each thread, the node of its first register. Objects start at 1. */
  private readonly firstRegisters: number[] = [];

  constructor(private readonly program: Program) {
    let nodes = 1 + program.objects.length;
    for (const { registers } of program.threads) {
      this.firstRegisters.push(nodes);
      nodes += registers.length;
    }
    for (let node = 0; node < nodes; node++) this.parents.push(node);
    program.objects.forEach(({ kind, initial }, object) => {
      if ((kind !== 'variable' && kind !== 'array') || !initial.every(isInteger))
        this.join(1 + object, ABSOLUTE);
    });
    for (const each of program.observables)
      this.join(
        each.kind === 'register' ? this.firstRegisters[each.thread] + each.register : 1 + each.object,
        ABSOLUTE,
      );
    program.threads.forEach(({ code }, thread) => {
      const live = liveRegisters(program, thread);
      code.forEach((instruction, pc) => {
        if (instruction.op !== 'assign' || live[pc + 1].has(instruction.register))
          this.note(instruction, thread);
      });
    });
  }

  counters(kinds: CounterKinds): Counter[] {
    const { objects, threads } = this.program;
    const roots = new Set(objects.map((_, object) => this.root(1 + object)));
    roots.delete(this.root(ABSOLUTE));
    const compared = new Set(this.tests.map(({ node }) => this.root(node)));
    return [...roots]
      .filter((root) => kinds === 'all' || compared.has(root))
      .map((root) => ({
        objects: objects.flatMap((_, object) => (this.root(1 + object) === root ? object : [])),
        registers: threads.map(
          ({ registers }, thread) =>
            new Set(
              registers.flatMap((_, i) => (this.root(this.firstRegisters[thread] + i) === root ? i : [])),
            ),
        ),
        lowBits: this.tests.reduce(
          (bits, { node, lowBits }) => (this.root(node) === root ? bits | lowBits : bits),
          0,
        ),
        shifted: new Map(),
      }));
  }

  private note(instruction: Instruction, thread: number): void {
    const own = (register: Register): number => this.firstRegisters[thread] + register;
    const absolute = (expression: Expression): void => this.join(this.nodeOf(expression, thread), ABSOLUTE);
    if (instruction.op === 'assign')
      return this.join(own(instruction.register), this.nodeOf(instruction.value, thread));
    if (
      instruction.op !== 'load' &&
      instruction.op !== 'store' &&
      instruction.op !== 'update' &&
      instruction.op !== 'storeConditional'
    ) {
      expressionsOf(instruction).forEach(absolute);
      for (const register of registersWritten(instruction)) this.join(own(register), ABSOLUTE);
      return;
    }
    absolute(instruction.address);
    const object = objectOf(instruction.address);
    if (object === undefined) this.program.objects.forEach((_, each) => this.join(1 + each, ABSOLUTE));
    const cell = object === undefined ? ABSOLUTE : 1 + object;
    if ('register' in instruction) this.join(own(instruction.register), cell);
    if (instruction.op !== 'load') this.join(this.nodeOf(instruction.value, thread), cell);
    if (instruction.op === 'storeConditional') this.join(own(instruction.succeeded), ABSOLUTE);
    if (instruction.op === 'update' && instruction.conditional) {
      absolute(instruction.conditional.when);
      this.join(own(instruction.conditional.succeeded), ABSOLUTE);
    }
  }

  /** The group whose shift the expression's value follows. */
  private nodeOf(expression: Expression, thread: number): number {
    if (expression.kind === 'register') return this.firstRegisters[thread] + expression.register;
    if (expression.kind === 'depend') return this.nodeOf(expression.operand, thread);
    const wrapped =
      expression.kind === 'convert' &&
      expression.type.bits === 32 &&
      expression.type.signed &&
      expression.operand;
    if (wrapped && wrapped.kind === 'binary') {
      const { operator, left, right } = wrapped;
      if ((operator === 'add' || operator === 'subtract') && right.kind === 'constant')
        return this.nodeOf(left, thread);
      if (operator === 'add' && left.kind === 'constant') return this.nodeOf(right, thread);
      if (operator === 'subtract') return this.compare(left, right, thread);
    }
    if (expression.kind === 'binary' && ['equal', 'notEqual'].includes(expression.operator))
      return this.compare(expression.left, expression.right, thread);
    if (
      expression.kind === 'binary' &&
      expression.operator === 'and' &&
      expression.right.kind === 'constant'
    ) {
      const lowBits = 2 ** (32 - Math.clz32(Number(expression.right.value))) - 1;
      this.tests.push({ node: this.nodeOf(expression.left, thread), lowBits });
      return ABSOLUTE;
    }
    for (const operand of operandsOf(expression)) this.join(this.nodeOf(operand, thread), ABSOLUTE);
    return ABSOLUTE;
  }

  /** The result is the same after a shift of both. */
  private compare(left: Expression, right: Expression, thread: number): number {
    const node = this.nodeOf(left, thread);
    this.join(node, this.nodeOf(right, thread));
    this.tests.push({ node, lowBits: 0 });
    return ABSOLUTE;
  }

  private root(node: number): number {
    const { parents } = this;
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  }

  private join(a: number, b: number): void {
    this.parents[this.root(a)] = this.root(b);
  }
}
