import { annotationsOf, bodiesOf } from '../../program/control-flow.js';
import { operandsOf, type Expression } from '../../program/expression.js';
import type { Instruction } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';
import { isAddress } from '../../program/value.js';
import { framesOf } from '../compiled/call-stack.js';

/** Calls of the modelled library that look at a word without waiting for it, and so may see an old value. */
const PEEKS = /(?:lock|mutex|spin|sem)_(?:try|timed|clock|getvalue)|futex/;

/** Locks, barriers and condition variables do not count: nothing can tell that they are not `seq_cst`. */
export function usesWeakOrders(program: Program): boolean {
  const { threads, objects, procedures } = program;
  if (procedures) return bodiesOf(program).some(({ code }) => code.some((each) => isWeakInC(program, each)));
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

function isWeakInC(program: Program, instruction: Instruction): boolean {
  if (annotationsOf(instruction).every(({ order }) => order === 'plain' || order === 'seq_cst')) return false;
  const [{ site, routine }] = framesOf(program, instruction);
  return site.written !== undefined || PEEKS.test(routine);
}
