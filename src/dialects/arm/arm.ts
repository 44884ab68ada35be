import type { Definition, InstructionSet } from '../assembly/instruction-set.js';
import { Definitions, NO_EFFECT } from '../assembly/instruction-set.js';
import { differ, equal, ZERO } from '../assembly/integers.js';
import type { RegisterName } from '../assembly/register-file.js';
import type { Unmodelled } from '../assembly/unmodelled.js';
import { addAccesses } from './accesses.js';
import { addArithmetic } from './arithmetic.js';
import { addBarriers } from './barriers.js';
import { armConditions } from './conditions.js';

const UNMODELLED: readonly Unmodelled[] = [
  [
    /^v(?:ld|st|mov|add|sub|mul|div|cmp|cvt|push|pop|mrs|msr|dup|and|orr|eor)|\s[sdq]\d+\b/,
    'floating-point and vector registers are',
  ],
  [/^(?:[su]h?q?(?:add|sub)(?:8|16)|sel)\b/, 'packed arithmetic is'],
  [/\b(?:pc|r15)\b/, 'the program counter as a register is'],
  [/^(?:svc|swi|mrs|msr|mcr|mrc|cps|bkpt|udf|eret)/, 'system instructions are'],
];

/** 32-bit Arm: ARMv7, and the acquire and release forms of later versions. */
export function arm(): InstructionSet {
  const registers = new Map<string, RegisterName>();
  for (let index = 0; index < 15; index++) {
    const register: RegisterName = { name: ['SP', 'LR'][index - 13] ?? `R${index}`, index, bits: 32 };
    registers.set(`r${index}`, register).set(register.name.toLowerCase(), register);
  }
  registers.set('ip', { name: 'R12', index: 12, bits: 32 }).set('fp', { name: 'FP', index: 11, bits: 32 });
  const definitions = new Definitions();
  addAccesses(definitions);
  addBarriers(definitions, 32);
  addArithmetic(definitions);
  addJumps(definitions);
  definitions.add('nop yield wfe wfi sev pld pldw pli', NO_EFFECT);
  const conditions = armConditions();
  for (const [code, test] of conditions) {
    definitions.set(`b${code}`, (t) => t.jumps.branch(test(t), t.operands.next('a label')));
  }

  /** Any instruction can have a condition, last or, in the older syntax, before a suffix. */
  const derive = (written: string): Definition | undefined => {
    const mnemonic = written.replace(/\.[nw]$/, '');
    // The instructions in Thumb's if-then block repeat their conditions.
    if (/^it[te]{0,3}$/.test(mnemonic)) return NO_EFFECT;
    if (definitions.has(mnemonic)) return definitions.get(mnemonic);
    for (let at = mnemonic.length - 2; at >= 2; at--) {
      const [test, base] = [
        conditions.get(mnemonic.slice(at, at + 2)),
        mnemonic.slice(0, at) + mnemonic.slice(at + 2),
      ];
      const definition = definitions.get(base);
      if (!test || !definition) continue;
      if (!/^b(?:l|x|lx)$/.test(base)) return (t) => t.when(test(t), () => definition(t));
      return (t) => t.builder.choice(test(t), true, () => definition(t));
    }
    return undefined;
  };
  return {
    registers,
    definitions,
    derive,
    usualFlag: 'Z',
    unmodelled: UNMODELLED,
  };
}

function addJumps(definitions: Definitions): void {
  definitions.set('b', (t) => t.jumps.jump(t.operands.next('a label')));
  definitions.addEach({ cbz: equal, cbnz: differ }, (t, test) =>
    t.jumps.branch(test(t.read(), ZERO, 32), t.operands.next('a label')),
  );
  definitions.set('bx', (t) => {
    const name = t.register();
    if (name === t.implicit('lr')) t.jumps.returnTo(t.read(name));
    else t.jumps.jumpIndirectly(t.read(name));
  });
  definitions.add('bl blx', (t) => {
    const operand = t.operands.next('a label or a register');
    const name = operand.kind === 'name' ? t.findRegister(operand) : undefined;
    const target = name && t.builder.snapshot(t.read(name));
    t.write(t.implicit('lr'), t.jumps.returnAddress());
    if (target) t.jumps.jumpIndirectly(target);
    else t.jumps.jump(operand);
  });
  definitions.set('adr', (t) => t.write(t.register(), t.jumps.addressOf(t.operands.next('a label'))));
}
