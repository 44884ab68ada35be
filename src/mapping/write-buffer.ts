import {
  binary,
  constant,
  not,
  operandsOf,
  register,
  select,
  type Expression,
  type Register,
} from '../program/expression.js';
import type { Instruction } from '../program/instruction.js';
import type { Program } from '../program/program.js';
import type { ThreadBuilder } from '../program/thread-builder.js';
import { address, isAddress } from '../program/value.js';

/** Registers that stand in for a cell. */
interface Shadow {
  readonly cell: Expression;
  readonly written: Register;
  readonly value: Register;
}

/**
 * Nobody sees the writes of an attempt that ends in `retry`. So an attempt that may write first
 * guesses how it will end: one that will retry buffers its writes in registers.
 */
export class WriteBuffer {
  private constructor(
    private readonly builder: ThreadBuilder,
    private readonly willRetry: Expression,
    private readonly shadows: readonly Shadow[],
  ) {}

  /** `undone` is the code that can run before a `retry`. Gives nothing if that writes nothing. */
  static start(
    program: Program,
    undone: readonly Instruction[],
    builder: ThreadBuilder,
  ): WriteBuffer | undefined {
    const writes = undone.filter((i) => i.op === 'store' || i.op === 'update' || i.op === 'storeConditional');
    if (writes.length === 0) return undefined;
    const objects = new Set(
      writes.flatMap((write) => objectOf(write.address) ?? program.objects.map((_, object) => object)),
    );
    const shadows = [...objects].flatMap((object) => {
      const { initial, cellSize } = program.objects[object];
      return initial.map((_, i) => ({
        cell: constant(address(object, i * cellSize)),
        written: builder.newRegister(),
        value: builder.newRegister(),
      }));
    });
    for (const { written, value } of shadows)
      for (const target of [written, value]) builder.assign(target, constant(0));
    const guess = builder.newRegister();
    builder.emit({ op: 'choose', register: guess, lasting: true });
    // An attempt that waits for ever does not retry, so only the one that writes in place may do that.
    builder.choice(
      register(guess),
      false,
      () => builder.emit({ op: 'tentative', mode: 'mustEnd' }),
      () => builder.emit({ op: 'tentative', mode: 'mayWait' }),
    );
    return new WriteBuffer(builder, register(guess), shadows);
  }

  /** Discards the executions that guessed wrongly. */
  require(willRetry: boolean): void {
    this.builder.emit({ op: 'assume', condition: willRetry ? this.willRetry : not(this.willRetry) });
    this.builder.emit({ op: 'tentative', mode: 'off' });
  }

  emit(instruction: Instruction): void {
    const { builder } = this;
    if (!('address' in instruction)) return builder.emit(instruction);
    builder.choice(
      this.willRetry,
      false,
      () => this.buffer(instruction),
      () => builder.emit(instruction),
    );
  }

  private buffer(access: Extract<Instruction, { address: Expression }>): void {
    const { builder } = this;
    const at = builder.snapshot(access.address);
    if (access.op === 'store') this.write(at, access.value, constant(1));
    else if (access.op === 'load' || access.op === 'update') {
      const annotation = access.op === 'load' ? access.annotation : access.read;
      const own = (shadow: Shadow): Expression =>
        binary('both', register(shadow.written), binary('equal', at, shadow.cell));
      builder.emit({ op: 'load', address: at, size: access.size, register: access.register, annotation });
      for (const shadow of this.shadows)
        builder.assign(
          access.register,
          select(own(shadow), register(shadow.value), register(access.register)),
        );
      if (access.op === 'load') return;
      const when = builder.snapshot(access.conditional?.when ?? constant(1));
      this.write(at, access.value, when);
      if (access.conditional) builder.assign(access.conditional.succeeded, not(not(when)));
    } else if (access.op === 'storeConditional') {
      builder.emit({ op: 'choose', register: access.succeeded });
      this.write(at, access.value, register(access.succeeded));
    }
  }

  private write(at: Expression, written: Expression, when: Expression): void {
    const { builder } = this;
    const value = builder.snapshot(written);
    for (const shadow of this.shadows) {
      const hit = binary('both', when, binary('equal', at, shadow.cell));
      builder.assign(shadow.value, select(hit, value, register(shadow.value)));
      builder.assign(shadow.written, binary('either', hit, register(shadow.written)));
    }
  }
}

function objectOf(expression: Expression): number | undefined {
  if (expression.kind === 'constant')
    return isAddress(expression.value) ? expression.value.object : undefined;
  return operandsOf(expression)
    .map(objectOf)
    .find((object) => object !== undefined);
}
