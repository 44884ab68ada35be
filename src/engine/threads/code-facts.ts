import {
  expressionsOf,
  liveIn,
  liveRegisters,
  reachableFrom,
  registersRead,
  registersWritten,
  successorsOf,
} from '../../program/control-flow.js';
import { constant, evaluate, registersOf, type Expression, type Register } from '../../program/expression.js';
import type { Instruction } from '../../program/instruction.js';
import type { Program, Thread } from '../../program/program.js';
import { isAddress, type Value } from '../../program/value.js';
import type { Location } from '../graph/event.js';

/** Where an access may fall: anywhere, anywhere in one object, or at one offset in it. */
interface Target {
  readonly object?: number;
  readonly offset?: number;
}

const isWrite = ({ op }: Instruction): boolean =>
  op === 'store' || op === 'update' || op === 'storeConditional';

/** What the search needs to know of the code of one thread or procedure before running it. Each part is found on first use. */
export class CodeFacts {
  /** For the first instruction of each loop, its last. */
  readonly loops = new Map<number, number>();
  /** A control dependency lasts to the end of the thread. */
  readonly lastingControl: boolean = true;
  /** For each instruction, the number of the loop that starts there, or -1. */
  readonly loopAt: number[];
  readonly spanStarts: number[];
  readonly body: Thread;
  readonly code: readonly Instruction[];
  private steering: boolean[] | undefined;
  private live: Register[][] | undefined;
  private readonly loadedIn = new Map<number, Set<Register>>();
  private readonly writesFrom = new Map<number, Target[]>();
  private readonly values = new WeakMap<Location, (Value | undefined)[]>();
  private readTargets: Target[] | undefined;
  private plainTargets: Target[] | undefined;

  constructor(
    private readonly program: Program,
    private readonly thread: number,
  ) {
    this.body = program.threads[thread] ?? program.procedures?.[thread - program.threads.length];
    this.code = this.body.code;
    this.loopAt = this.code.map(() => -1);
    this.spanStarts = this.code.map(({ span }) => span.start).concat(-1);
    for (let pc = 0; pc < this.code.length; pc++) {
      const instruction = this.code[pc];
      if (instruction.op === 'saveControl') this.lastingControl = false;
      if ((instruction.op === 'jump' || instruction.op === 'branch') && instruction.target <= pc)
        this.loops.set(instruction.target, pc);
    }
    let count = 0;
    for (const first of this.loops.keys()) this.loopAt[first] = count++;
  }

  liveAt(pc: number): readonly Register[] {
    const { program, thread, code } = this;
    this.live ??= (thread < program.threads.length ? liveRegisters(program, thread) : liveIn(code, [])).map(
      (registers) => [...registers],
    );
    return this.live[pc];
  }

  /** Whether a register's value can reach a branch, an address, or the code of another procedure. */
  steers(register: Register): boolean {
    if (this.loops.size === 0 && !this.program.procedures) return false;
    return (this.steering ??= steeringRegisters(this.body))[register];
  }

  /** The registers to which the loop that starts at `first` gives a value from memory. */
  loadedInLoop(first: number): ReadonlySet<Register> {
    let loaded = this.loadedIn.get(first);
    if (!loaded)
      this.loadedIn.set(
        first,
        (loaded = loadedRegisters(this.code.slice(first, this.loops.get(first)! + 1))),
      );
    return loaded;
  }

  mayTouch(location: Location): boolean {
    return this.mayWrite(0, location) || this.mayRead(location);
  }

  /** Whether the code from `pc` on may write the location. */
  mayWrite(pc: number, location: Location): boolean {
    let targets = this.writesFrom.get(pc);
    if (!targets) {
      const writes = reachableFrom(this.code, pc).filter(isWrite);
      this.writesFrom.set(pc, (targets = writes.flatMap((write) => this.targetsOf(write))));
    }
    return this.mayHit(targets, location);
  }

  /** What each write that may fall on the location writes, or nothing where that is no constant. */
  valuesWritten(location: Location): (Value | undefined)[] {
    if (location.cell) return [undefined];
    let values = this.values.get(location);
    if (!values) {
      values = this.code
        .filter((write) => isWrite(write) && this.mayHit(this.targetsOf(write), location))
        .map((write) =>
          write.op === 'storeConditional' && write.second
            ? undefined
            : this.constantOf(expressionsOf(write)[1], 8),
        );
      this.values.set(location, values);
    }
    return values;
  }

  /** Whether the code from `pc` on may reach a store-conditional before it reserves anew. */
  mayUseReservation(pc: number): boolean {
    const reached = new Set([pc]);
    for (const at of reached) {
      const instruction = this.code.at(at);
      if (instruction?.op === 'storeConditional') return true;
      if (!instruction || (instruction.op === 'load' && instruction.reserve)) continue;
      for (const next of successorsOf(this.code, at)) reached.add(next);
    }
    return false;
  }

  mayRead(location: Location): boolean {
    this.readTargets ??= this.code
      .filter(({ op }) => op === 'load' || op === 'update')
      .flatMap((access) => this.targetsOf(access));
    return this.mayHit(this.readTargets, location);
  }

  mayAccessPlainly(location: Location): boolean {
    this.plainTargets ??= this.code
      .filter(
        (access) => (access.op === 'load' || access.op === 'store') && access.annotation.order === 'plain',
      )
      .flatMap((access) => this.targetsOf(access));
    return this.mayHit(this.plainTargets, location);
  }

  private mayHit(targets: readonly Target[], { object, offset, cell }: Location): boolean {
    // An access to an object that is split by bytes may reach past its own offset.
    return targets.some(
      (target) => (target.object ?? object) === object && (!!cell || (target.offset ?? offset) === offset),
    );
  }

  private targetsOf(access: Instruction): Target[] {
    const second = access.op === 'storeConditional' && access.second ? [access.second.address] : [];
    return [expressionsOf(access)[0], ...second].map((address) => this.targetOf(address, 8));
  }

  private targetOf(address: Expression, depth: number): Target {
    if (address.kind === 'constant') return isAddress(address.value) ? address.value : {};
    if (depth <= 0) return {};
    if (address.kind === 'convert' || address.kind === 'depend')
      return this.targetOf(address.operand, depth - 1);
    if (address.kind === 'binary' && address.operator === 'add') {
      // The sum of two addresses is no address, so one known side settles the object.
      return {
        object:
          this.targetOf(address.left, depth - 1).object ?? this.targetOf(address.right, depth - 1).object,
      };
    }
    const definition = address.kind === 'register' && this.onlyDefinitionOf(address.register);
    return definition ? this.targetOf(definition, depth - 1) : {};
  }

  private constantOf(expression: Expression, depth: number): Value | undefined {
    const values: Value[] = [];
    for (const register of new Set(registersOf(expression))) {
      const definition = depth > 0 && this.onlyDefinitionOf(register);
      const value = definition ? this.constantOf(definition, depth - 1) : undefined;
      if (value === undefined) return undefined;
      values[register] = value;
    }
    return evaluate(expression, values);
  }

  /** What the register holds wherever it is used, if one assignment or its initial value gives it that. */
  private onlyDefinitionOf(register: Register): Expression | undefined {
    const [first, ...others] = this.code.filter((instruction) =>
      registersWritten(instruction).includes(register),
    );
    if (!first) return constant(this.body.registers[register]);
    const isOnly = first.op === 'assign' && others.length === 0 && !this.liveAt(0).includes(register);
    return isOnly ? first.value : undefined;
  }
}

function loadedRegisters(code: readonly Instruction[]): Set<Register> {
  const loaded = new Set(code.filter(({ op }) => op === 'load' || op === 'update').flatMap(registersWritten));
  for (const register of loaded)
    for (const instruction of code)
      if (instruction.op === 'assign' && registersOf(instruction.value).includes(register))
        loaded.add(instruction.register);
  return loaded;
}

function steeringRegisters({ code, registers }: Thread): boolean[] {
  const steering = registers.map(() => false);
  const flowsInto = registers.map((): Register[] => []);
  const reached: Register[] = [];
  for (const instruction of code) {
    if (instruction.op === 'assign') flowsInto[instruction.register].push(...registersOf(instruction.value));
    else if (instruction.op === 'store') reached.push(...registersOf(instruction.address));
    else if (instruction.op !== 'assert') reached.push(...registersRead(instruction));
  }
  for (const register of reached) {
    if (!steering[register]) for (const source of flowsInto[register]) reached.push(source);
    steering[register] = true;
  }
  return steering;
}
