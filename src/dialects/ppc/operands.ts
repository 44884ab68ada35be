import type { Expression } from '../../program/expression.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import { literal, ZERO } from '../assembly/integers.js';
import { isNumber, numberWithin } from '../assembly/operand-reader.js';
import type { Operand } from '../assembly/operand.js';
import type { RegisterName } from '../assembly/register-file.js';

/** Power's assemblers also take a register's bare number. */
export function register(t: AssemblyThread, operand: Operand = t.operands.next('a register')): RegisterName {
  return isNumber(operand) ? t.implicit(`r${numberWithin(operand, 0, 31)}`) : t.register(operand);
}

export const source = (t: AssemblyThread): Expression => t.read(register(t));

export const immediate = (t: AssemblyThread): Expression => literal(t.operands.number());

/** Where r0 stands for the number 0. */
export const orZero = (t: AssemblyThread, name: RegisterName): Expression =>
  name.index === 0 ? ZERO : t.read(name);
