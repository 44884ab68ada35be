import {
  expressionsOf,
  liveRegisters,
  reachableFrom,
  registersWritten,
  successorsOf,
} from '../program/control-flow.js';
import type { Expression, Register } from '../program/expression.js';
import type { Instruction } from '../program/instruction.js';
import type { Program } from '../program/program.js';
import { isAddress } from '../program/value.js';
import type { Location } from './event.js';

/** Where an access may fall: anywhere, anywhere in one object, or at one offset in it. */
interface Target {
  readonly object?: number;
  readonly offset?: number;
}

/** What the search needs to know of one thread's code before running it. Each part is found on first use. */
export class CodeFacts {
  /** For the first instruction of each loop, its last. */
  readonly loops = new Map<number, number>();
  /** A control dependency lasts to the end of the thread. */
  readonly lastingControl: boolean = true;
  private readonly code: readonly Instruction[];
  private live: Register[][] | undefined;
  private readonly writesFrom = new Map<number, Target[]>();
  private readTargets: Target[] | undefined;
  private plainTargets: Target[] | undefined;

  constructor(
    private readonly program: Program,
    private readonly thread: number,
  ) {
    this.code = program.threads[thread].code;
    for (let pc = 0; pc < this.code.length; pc++) {
      const instruction = this.code[pc];
      if (instruction.op === 'saveControl') this.lastingControl = false;
      if ((instruction.op === 'jump' || instruction.op === 'branch') && instruction.target <= pc)
        this.loops.set(instruction.target, pc);
    }
  }

  liveAt(pc: number): readonly Register[] {
    return (this.live ??= liveRegisters(this.program, this.thread).map((registers) => [...registers]))[pc];
  }

  /** Whether the code from `pc` on may write the location. */
  mayWrite(pc: number, location: Location): boolean {
    let targets = this.writesFrom.get(pc);
    if (!targets) {
      const writes = reachableFrom(this.code, pc).filter(
        ({ op }) => op === 'store' || op === 'update' || op === 'storeConditional',
      );
      this.writesFrom.set(pc, (targets = writes.flatMap((write) => this.targetsOf(write))));
    }
    return this.mayHit(targets, location);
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

  private mayHit(targets: readonly Target[], { object, index }: Location): boolean {
    const offset = index * this.program.objects[object].cellSize;
    return targets.some(
      (target) => (target.object ?? object) === object && (target.offset ?? offset) === offset,
    );
  }

  private targetsOf(access: Instruction): Target[] {
    const second = access.op === 'storeConditional' && access.second ? [access.second.address] : [];
    return [expressionsOf(access)[0], ...second].map((address) => this.targetOf(address, 8));
  }

  private targetOf(address: Expression, depth: number): Target {
    if (address.kind === 'constant') return isAddress(address.value) ? address.value : {};
    if (depth === 0) return {};
    if (address.kind === 'convert' || address.kind === 'depend')
      return this.targetOf(address.operand, depth - 1);
    if (address.kind === 'binary' && address.operator === 'add') {
      // The sum of two addresses is no address, so one known side settles the object.
      return {
        object:
          this.targetOf(address.left, depth - 1).object ?? this.targetOf(address.right, depth - 1).object,
      };
    }
    if (address.kind !== 'register') return {};
    const initial = this.program.threads[this.thread].registers[address.register];
    const [first, ...others] = this.code.filter((instruction) =>
      registersWritten(instruction).includes(address.register),
    );
    if (!first) return isAddress(initial) ? initial : {};
    const onlyValue =
      first.op === 'assign' && others.length === 0 && !this.liveAt(0).includes(address.register);
    return onlyValue ? this.targetOf(first.value, depth - 1) : {};
  }
}
