import { readOrder, writeOrder, type MemoryOrder } from '../../program/annotation.js';
import { constant, register, type Expression } from '../../program/expression.js';
import type { Place } from './place.js';
import type { ThreadContext } from './thread-context.js';

/** `value` and `when` are given the old value. */
export interface Change {
  readonly value: (old: Expression) => Expression;
  readonly when?: (old: Expression) => Expression;
  /** The order of the read when `when` does not hold. By default, the same as when it does. */
  readonly failure?: MemoryOrder;
  readonly sets?: readonly string[];
  readonly holds?: 1 | -1;
}

/** Emits an atomic read-modify-write. */
export function update(
  context: ThreadContext,
  place: Place,
  order: MemoryOrder,
  { value, when, failure = readOrder(order), sets = [], holds }: Change,
): { old: Expression; succeeded: Expression } {
  const target = context.builder.newRegister();
  const old = register(target);
  const read = { order: readOrder(order), sets };
  const conditional = when && {
    when: when(old),
    succeeded: context.builder.newRegister(),
    failure: { order: failure, sets },
  };
  const write = { order: writeOrder(order), sets };
  context.emit({
    op: 'update',
    register: target,
    ...place.access,
    value: value(old),
    read,
    write,
    conditional,
    holds,
  });
  return { old, succeeded: conditional ? register(conditional.succeeded) : constant(1) };
}
