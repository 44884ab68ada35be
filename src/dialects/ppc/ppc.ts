import type { InstructionSet } from '../assembly/instruction-set.js';
import { Definitions, NO_EFFECT } from '../assembly/instruction-set.js';
import type { RegisterName } from '../assembly/register-file.js';
import type { Unmodelled } from '../assembly/unmodelled.js';
import { addAccesses, addFences } from './accesses.js';
import { addArithmetic, addRotations } from './arithmetic.js';
import { addBranches, addComparisons } from './conditions.js';

const UNMODELLED: readonly Unmodelled[] = [
  [
    /^(?:lf[sd]|stf[sd]|f(?:mr|add|sub|mul|div|madd|msub|neg|n?abs|sqrt|cmp|ct[iw]|cf|rsp|sel)|lv\w*x|stv\w*x|lxv|stxv|v(?:add|sub|mul|and|n?or|xor|perm|splt|cmp))|\s(?:fr?|vs?)\d+\b/,
    'floating-point and vector registers are',
  ],
  [/^(?:tlb|slb|ptesync)/, 'virtual memory is'],
  [/^(?:icbi)/, 'self-modifying code is'],
  [/^(?:dcbz|dcbi)/, 'cache-block writes are'],
  [/^(?:lq|stq)/, '128-bit accesses are'],
  [/^t(?:begin|end|abort|check)/, 'transactions in assembly are'],
  [/^(?:sc|rfid?|m[ft](?:spr|msr|tb)|trap|t[wd]i?)\b/, 'system instructions are'],
];

/** 64-bit Power. */
export function ppc(): InstructionSet {
  const registers = new Map<string, RegisterName>();
  for (let index = 0; index < 32; index++) {
    const register: RegisterName = { name: `r${index}`, index, bits: 64 };
    registers.set(register.name, register).set(`gpr${index}`, register);
  }
  registers.set('lr', { name: 'LR', index: 32, bits: 64 }).set('ctr', { name: 'CTR', index: 33, bits: 64 });
  const definitions = new Definitions();
  addAccesses(definitions);
  addFences(definitions);
  addArithmetic(definitions);
  addRotations(definitions);
  addComparisons(definitions);
  addBranches(definitions);
  definitions.add('nop dcbf dcbst dcbt dcbtst', NO_EFFECT);
  return {
    registers,
    definitions,
    // A `+` or `-` after a branch is only a prediction.
    derive: (mnemonic) => (/^b.*[+-]$/.test(mnemonic) ? definitions.get(mnemonic.slice(0, -1)) : undefined),
    usualFlag: 'eq0',
    unmodelled: UNMODELLED,
  };
}
