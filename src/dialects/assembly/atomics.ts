import type { Annotation, MemoryOrder } from '../../program/annotation.js';
import { constant, dependingOn, register, type Expression } from '../../program/expression.js';
import type { AssemblyThread } from './assembly-thread.js';
import { add, ZERO, type Bits } from './integers.js';

/** An access of a load-linked or a store-conditional. */
export function exclusive(order: MemoryOrder, ...sets: string[]): Annotation {
  return { order, sets: ['X', 'EX', ...sets] };
}

/** An access of an instruction that both reads and writes. */
export function atomic(order: MemoryOrder, ...sets: string[]): Annotation {
  return { order, sets: ['X', 'RMW', 'AMO', ...sets] };
}

export interface UpdateForm {
  readonly bits: Bits;
  readonly read: Annotation;
  readonly write: Annotation;
  /** Where given, the read and the write are one event. */
  readonly fused?: Annotation;
  /** Of the read, where no write follows. By default it keeps its order. */
  readonly failure?: Annotation;
}

/** Emits an atomic read-modify-write, and gives what it read. */
export function update(
  t: AssemblyThread,
  address: Expression,
  { bits, read, write, fused }: UpdateForm,
  compute: (old: Expression) => Expression,
): Expression {
  t.refusePartialWrite(address, bits);
  const old = t.builder.newRegister();
  const value = t.stored(compute(register(old)), bits);
  t.builder.emit({ op: 'update', register: old, address, size: bits / 8, value, read, write, fused });
  return register(old);
}

/** The same, with no write unless `when` holds. */
export function updateIf(
  t: AssemblyThread,
  address: Expression,
  { bits, read, write, fused, ...form }: UpdateForm,
  when: (old: Expression) => Expression,
  compute: (old: Expression) => Expression,
): { old: Expression; succeeded: Expression } {
  t.refusePartialWrite(address, bits);
  const [old, succeeded] = [t.builder.newRegister(), t.builder.newRegister()];
  const failure = form.failure ?? {
    order: read.order,
    sets: read.sets.filter((set) => set !== 'RMW' && set !== 'AMO'),
  };
  const conditional = { when: when(register(old)), succeeded, failure };
  const value = t.stored(compute(register(old)), bits);
  t.builder.emit({
    op: 'update',
    register: old,
    address,
    size: bits / 8,
    value,
    read,
    write,
    fused,
    conditional,
  });
  return { old: register(old), succeeded: register(succeeded) };
}

/** The address of the second of a pair. */
export function after(address: Expression, bits: Bits): Expression {
  return add(address, constant(bits / 8));
}

interface ConditionalForm {
  readonly bits: Bits;
  readonly annotation: Annotation;
  readonly dependsOnWrite?: boolean;
}

/** Stores one value or a pair if the reservation holds, and gives 1 if it did. */
export function storeConditional(
  t: AssemblyThread,
  address: Expression,
  [first, second]: readonly Expression[],
  form: ConditionalForm,
): Expression {
  const { bits, annotation, dependsOnWrite } = form;
  t.refusePartialWrite(address, bits);
  const succeeded = t.builder.newRegister();
  t.builder.emit({
    op: 'storeConditional',
    succeeded,
    address,
    size: bits / 8,
    value: t.stored(first, bits),
    second: second && { address: after(address, bits), value: t.stored(second, bits) },
    annotation,
    dependsOnWrite,
  });
  return register(succeeded);
}

/** A flag that holds only dependencies: those of the address that was last reserved. */
const RESERVATION = 'reservation';

export function noteReservation(t: AssemblyThread, address: Expression): void {
  t.setFlag(RESERVATION, () => dependingOn(ZERO, address));
}

/** On Power and 32-bit Arm, the result depends on the operands and on the reservation, even after a failure. */
export function dependentStoreConditional(
  t: AssemblyThread,
  address: Expression,
  values: readonly Expression[],
  form: ConditionalForm,
): Expression {
  t.setFlag(RESERVATION, () => [address, ...values].reduce(dependingOn, t.flag(RESERVATION)));
  return dependingOn(storeConditional(t, address, values, form), t.flag(RESERVATION));
}
