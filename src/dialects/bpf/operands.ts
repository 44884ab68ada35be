import { not, type Expression } from '../../program/expression.js';
import type { Tree } from '../../syntax/grammar.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import { add, literal, unsigned, type Bits } from '../assembly/integers.js';
import { integerOf, nameOf } from '../assembly/own-syntax.js';
import type { RegisterName } from '../assembly/register-file.js';

const FRAME_POINTER = 'r10';

export interface Place {
  readonly address: Expression;
  readonly bits: Bits;
}

export const registerOf = (t: AssemblyThread, node: Tree): RegisterName => t.register(nameOf(node));

export const read = (t: AssemblyThread, node: Tree): Expression => t.read(registerOf(t, node));

/** A write to `w1` clears the upper half of `r1`. */
export function write(t: AssemblyThread, target: RegisterName, value: Expression): void {
  t.write(target, unsigned(value, target.bits));
}

/** A register or a number. */
export function sourceOf(t: AssemblyThread, { children: [source] }: Tree): Expression {
  return source.rule === 'registerToken' ? read(t, source) : literal(integerOf(source));
}

export function typeOf({ text }: Tree): { bits: Bits; signed: boolean } {
  return { bits: Number(text.slice(1)) as Bits, signed: text.startsWith('s') };
}

/** Of `r1 + 4`. */
export function addressOf(t: AssemblyThread, { children: [base, offset] }: Tree): Expression {
  if (registerOf(t, base).name === FRAME_POINTER) {
    const message = `the stack is not modelled; give ${FRAME_POINTER} the address of a variable in the initial state`;
    t.refuseIf(not(read(t, base)), 'unsupported', message);
  }
  return add(read(t, base), literal(offset.children.length > 0 ? integerOf(offset.children[0]) : 0n));
}

/** Of `(u32 *)(r1 + 4)`. */
export function pointerOf(t: AssemblyThread, { children }: Tree): Place & { signed: boolean } {
  return { address: addressOf(t, children[5]), ...typeOf(children[1]) };
}
