import { constant, type Expression } from '../../program/expression.js';
import { SHIFTS } from '../arm/shifts.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import {
  add,
  literal,
  shiftLeft,
  signed,
  unsigned,
  ZERO,
  type Bits,
  type Operator,
} from '../assembly/integers.js';
import { expected, fail, isNumber, numberOf, numberWithin, optionOf } from '../assembly/operand-reader.js';
import type { Operand } from '../assembly/operand.js';
import type { RegisterName } from '../assembly/register-file.js';

const MODIFIERS = new Map<string, Operator>(SHIFTS);
for (const [letter, bits] of Object.entries<Bits>({ b: 8, h: 16, w: 32, x: 64 })) {
  MODIFIERS.set(`sxt${letter}`, (value, by) => shiftLeft(signed(value, bits), by));
  MODIFIERS.set(`uxt${letter}`, (value, by) => shiftLeft(unsigned(value, bits), by));
}

/** A write to a W register clears the upper half. */
export function write(t: AssemblyThread, name: RegisterName, value: Expression): void {
  t.write(name, unsigned(value, name.bits));
}

/** A number or a register, with any shift or extension after it, for an operation on `bits` bits. */
function modified(
  t: AssemblyThread,
  operand: Operand,
  modifier: Operand | undefined,
  bits: Bits,
): Expression {
  const name = isNumber(operand) ? undefined : t.register(operand);
  const whole = name ? t.read(name) : literal(numberOf(operand));
  const value = name && name.bits < bits ? unsigned(whole, name.bits) : whole;
  if (!modifier) return value;
  const [word, amount] =
    modifier.kind === 'modifier'
      ? [modifier.name, constant(numberWithin(modifier.amount, 0, bits - 1))]
      : [modifier, ZERO];
  const operator = optionOf(word, MODIFIERS, 'a shift or an extension');
  return operator(name && word.kind === 'name' && /xt[bhw]$/.test(word.key) ? whole : value, amount, bits);
}

/** The last operand of arithmetic. */
export function lastOperand(t: AssemblyThread, bits: Bits): Expression {
  const operand = t.operands.next('a register or a number');
  return modified(t, operand, t.operands.remaining > 0 ? t.operands.next('a shift') : undefined, bits);
}

/** Reads an address, makes the access, and writes the base register back if the address says so. */
export function access(t: AssemblyThread, make: (address: Expression, preIndexed: boolean) => void): void {
  const what = "an address, as in '[X1]'";
  const operand = t.operands.next(what);
  if (operand.kind === 'name' && !t.findRegister(operand)) {
    fail(operand, 'a load from a label reads code, and self-modifying code is not modelled', 'unsupported');
  }
  if (operand.kind !== 'bracketed' || operand.words.length > 0) return expected(what, operand);
  const [first, index, modifier, extra] = operand.parts as readonly (Operand | undefined)[];
  if (extra) fail(extra, 'too many parts in this address', 'syntax');
  const base = t.register(first);
  if (base.bits !== 64) fail(first ?? operand, `a base register has 64 bits; did you mean '${base.name}'?`);
  const postIndexed = !index && !operand.writeBack && t.operands.remaining > 0;
  const offset = postIndexed ? literal(t.operands.number()) : index ? modified(t, index, modifier, 64) : ZERO;
  const moved = add(t.read(base), offset);
  if (!postIndexed && !operand.writeBack) return make(moved, false);
  const next = t.builder.snapshot(moved);
  make(postIndexed ? t.read(base) : next, !postIndexed);
  t.write(base, next);
}
