import { readOrder, writeOrder, type Annotation } from '../../program/annotation.js';
import { register, type Expression } from '../../program/expression.js';
import { CELL_SIZE, fromMemory, toMemory, type Typed } from './c-type.js';
import type { Cell, ExpressionLowering } from './expression-lowering.js';

export interface UpdateEvents {
  readonly read: Annotation;
  readonly write: Annotation;
  readonly fused?: Annotation;
}

export interface UpdateGuard {
  readonly when: (old: Typed) => Expression;
  readonly failure: Annotation;
  readonly weak?: boolean;
  readonly blocks?: boolean;
}

export const SEQ_CST: Annotation = { order: 'seq_cst', sets: ['A'] };

/** The events of a C11 read-modify-write. */
export function atomicEvents({ order, sets: given }: Annotation): UpdateEvents {
  const sets = [...given, 'RMW', 'X'];
  return {
    read: { order: readOrder(order), sets },
    write: { order: writeOrder(order), sets },
    fused: { order, sets },
  };
}

/** Emits a read-modify-write. `succeeded` is meaningful only with a guard. */
export function update(
  { builder, control }: ExpressionLowering,
  { address, type }: Cell,
  events: UpdateEvents,
  change: (old: Typed) => Typed,
  guard?: UpdateGuard,
): { old: Typed; succeeded: Expression } {
  const loaded = builder.newRegister();
  const old = fromMemory(control.loaded(loaded), type);
  const succeeded = guard ? builder.newRegister() : loaded;
  const conditional = guard && { ...guard, when: guard.when(old), succeeded };
  const value = toMemory(change(old), type);
  builder.emit({ op: 'update', register: loaded, address, size: CELL_SIZE, value, ...events, conditional });
  return { old, succeeded: register(succeeded) };
}
