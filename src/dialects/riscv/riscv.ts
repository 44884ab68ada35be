import type { InstructionSet } from '../assembly/instruction-set.js';
import { Definitions, NO_EFFECT } from '../assembly/instruction-set.js';
import type { RegisterName } from '../assembly/register-file.js';
import type { Unmodelled } from '../assembly/unmodelled.js';
import { addAccesses, addFences } from './accesses.js';
import { addArithmetic, addJumps } from './arithmetic.js';

export const ABI_NAMES =
  'zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6';

const UNMODELLED: readonly Unmodelled[] = [
  [
    /^(?:f[ls][hwdq]\b|f\w+(?:\.\w+)?\.[hsdqx]\b|fcvt\.|v\w+\.v|vset)|\s(?:f[tsa]?|v)\d+\b/,
    'floating-point and vector registers are',
  ],
  [/^[sh](?:fence|inval)/, 'virtual memory is'],
  [/^(?:csr|ecall|ebreak|[ms]ret|wfi)/, 'system instructions are'],
  [/^auipc/, 'numeric code addresses are'],
  [/^cbo\./, 'cache maintenance is'],
  [/^amocas\.q/, '128-bit accesses are'],
];

/** RV64. */
export function riscv(): InstructionSet {
  const registers = new Map<string, RegisterName>();
  ABI_NAMES.split(' ').forEach((abiName, index) => {
    const register: RegisterName = { name: `x${index}`, index, bits: 64, zero: index === 0 || undefined };
    registers.set(register.name, register).set(abiName, register);
    if (abiName === 's0') registers.set('fp', register);
  });
  const definitions = new Definitions();
  addAccesses(definitions);
  addFences(definitions);
  addArithmetic(definitions);
  addJumps(definitions);
  definitions.add('nop pause prefetch.r prefetch.w prefetch.i', NO_EFFECT);
  return { registers, definitions, unmodelled: UNMODELLED };
}
