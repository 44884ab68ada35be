import type { Expression } from '../../program/expression.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import {
  add,
  literal,
  rotateRight,
  shiftLeft,
  shiftRight,
  shiftRightSigned,
  type Operator,
} from '../assembly/integers.js';
import { expected } from '../assembly/operand-reader.js';

/** The shifts that an operand of 32-bit Arm or AArch64 can have. */
export const SHIFTS: ReadonlyMap<string, Operator> = new Map([
  ['lsl', shiftLeft],
  ['lsr', shiftRight],
  ['asr', shiftRightSigned],
  ['ror', rotateRight],
]);

/** What `LDR R0, =5` or `LDR R0, =x` loads, which needs no access. */
export function pooled(t: AssemblyThread): Expression {
  const operand = t.operands.next('a constant');
  if (operand.kind !== 'linear') return expected('a constant', operand);
  const { terms, constant } = operand;
  if (terms.length === 0) return literal(constant);
  if (terms.length > 1 || terms[0].factor !== 1n) expected('a number or a variable', operand);
  return add(t.jumps.addressOf(terms[0].name, true), literal(constant));
}
