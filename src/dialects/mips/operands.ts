import type { Expression } from '../../program/expression.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import { add, literal } from '../assembly/integers.js';
import { expected, isNumber, numberOf } from '../assembly/operand-reader.js';
import type { Operand } from '../assembly/operand.js';
import type { RegisterName } from '../assembly/register-file.js';

/** On other machines `$` marks a number. Here it begins a name: `$2`, `$v0` or the label `$L3`. */
function named(operand: Operand): Operand {
  if (operand.kind !== 'linear' || operand.mark !== '$') return operand;
  const { at, constant, terms } = operand;
  if (terms.length > 1 || (terms.length === 1 && (constant !== 0n || terms[0].factor !== 1n))) return operand;
  const text = `$${terms[0]?.name.text ?? constant}`;
  return { kind: 'name', at, text, key: text.toLowerCase() };
}

export const register = (t: AssemblyThread): RegisterName => t.register(named(t.operands.next('a register')));

export const read = (t: AssemblyThread): Expression => t.read(register(t));

export const label = (t: AssemblyThread): Operand => named(t.operands.next('a label'));

export const number = (t: AssemblyThread): bigint => numberOf(named(t.operands.next('a number')));

/** As in the GNU assembler, a number may stand for the last register. `extend` gives it its meaning. */
export function registerOrNumber(t: AssemblyThread, extend = (value: bigint): bigint => value): Expression {
  const operand = named(t.operands.next('a register or a number'));
  return isNumber(operand) ? literal(extend(operand.constant)) : t.read(t.register(operand));
}

export function address(t: AssemblyThread): Expression {
  const what = "an address, as in '0($4)'";
  const operand = t.operands.next(what);
  if (operand.kind !== 'based' || operand.baseless || operand.parts.length > 1)
    return expected(what, operand);
  const offset = operand.offset ? numberOf(named(operand.offset)) : 0n;
  return add(t.read(t.register(named(operand.parts[0]))), literal(offset));
}
