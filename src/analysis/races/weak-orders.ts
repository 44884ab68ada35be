import { annotationsOf } from '../../program/control-flow.js';
import { operandsOf, type Expression } from '../../program/expression.js';
import type { Program } from '../../program/program.js';
import { isAddress } from '../../program/value.js';

/** Locks, barriers and condition variables do not count: nothing can tell that they are not `seq_cst`. */
export function usesWeakOrders({ threads, objects, procedures }: Program): boolean {
  // The library routines of a compiled program use weak orders.
  if (procedures) return true;
  const isBlocking = (address: Expression): boolean =>
    address.kind === 'constant'
      ? isAddress(address.value) &&
        ['mutex', 'rwlock', 'barrier', 'condvar'].includes(objects[address.value.object].kind)
      : operandsOf(address).some(isBlocking);
  return threads.some(({ code }) =>
    code.some(
      (access) =>
        'address' in access &&
        !isBlocking(access.address) &&
        annotationsOf(access).some(({ order, sets }) =>
          order === 'plain' ? sets.includes('X') : order !== 'seq_cst',
        ),
    ),
  );
}
