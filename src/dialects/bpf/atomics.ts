import { PLAIN, type MemoryOrder } from '../../program/annotation.js';
import type { Expression } from '../../program/expression.js';
import type { Tree } from '../../syntax/grammar.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import { atomic, update, updateIf } from '../assembly/atomics.js';
import * as int from '../assembly/integers.js';
import type { Operator } from '../assembly/integers.js';
import { fail } from '../assembly/operand-reader.js';
import type { Place } from './operands.js';

const OPERATIONS: readonly (readonly [name: string, symbol: string, Operator])[] = [
  ['_add', '+=', int.add],
  ['_and', '&=', int.and],
  ['_or', '|=', int.or],
  ['_xor', '^=', int.xor],
];

/** As in herd7, this is one event, both a read and a write. */
function modify(
  t: AssemblyThread,
  { address, bits }: Place,
  order: MemoryOrder,
  compute: (old: Expression) => Expression,
): Expression {
  const annotation = atomic(order);
  return update(t, address, { bits, read: annotation, write: annotation, fused: annotation }, compute);
}

/** `lock *(u32 *)(r1 + 0) += r2` gives no result, and orders nothing. */
export function locked(t: AssemblyThread, place: Place, { text, start }: Tree, operand: Expression): void {
  const [, , operator] =
    OPERATIONS.find(([, symbol]) => symbol === text) ?? fail({ at: start }, "'lock' takes +=, &=, |= or ^=");
  modify(t, place, 'relaxed', (old) => operator(old, operand, place.bits));
}

/** An atomic that gives the old value is fully ordered. One that names no operation is an exchange. */
export function fetch(t: AssemblyThread, place: Place, name: string, operand: Expression): Expression {
  const operator = OPERATIONS.find(([suffix]) => name.endsWith(suffix))?.[2];
  const old = modify(t, place, 'seq_cst', (read) => operator?.(read, operand, place.bits) ?? operand);
  return int.unsigned(old, place.bits);
}

/** One that fails is a plain read. */
export function compareExchange(
  t: AssemblyThread,
  { address, bits }: Place,
  expected: Expression,
  desired: Expression,
): Expression {
  const form = { bits, read: atomic('seq_cst'), write: atomic('seq_cst'), failure: PLAIN };
  const { old } = updateIf(
    t,
    address,
    form,
    (read) => int.equal(read, expected, bits),
    () => desired,
  );
  return int.unsigned(old, bits);
}
