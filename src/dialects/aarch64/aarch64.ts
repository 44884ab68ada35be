import { constant } from '../../program/expression.js';
import { addBarriers } from '../arm/barriers.js';
import { armConditions } from '../arm/conditions.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import type { Test } from '../assembly/flags.js';
import type { InstructionSet } from '../assembly/instruction-set.js';
import { Definitions, NO_EFFECT } from '../assembly/instruction-set.js';
import { bitAt, differ, equal, ZERO } from '../assembly/integers.js';
import type { RegisterName } from '../assembly/register-file.js';
import type { Unmodelled } from '../assembly/unmodelled.js';
import { addAccesses } from './accesses.js';
import { addArithmetic } from './arithmetic.js';
import { addAtomics } from './atomics.js';
import { addConditionals } from './conditionals.js';

const UNMODELLED: readonly Unmodelled[] = [
  [
    /^(?:(?:ld|st)[1-4]|ldap1|stl1|f(?:mov|cvt|cmp|csel|add|sub|mul|div|madd|msub|neg|abs|sqrt|max|min|rint|ml[as])|movi|dup|addv|ptrue|while|cnt[bhwd]|inc[bhwd]|rdvl|sm(?:start|stop)|cterm)|(?<=[\s,{])(?:[vzpqdshb]\d+|za\d*[hv]?)\b/,
    'floating-point and vector registers are',
  ],
  [/^(?:tlbi|at)\b/, 'virtual memory is'],
  [/^(?:stz?2?g|ldg|irg|addg|subg|gmi)\b/, 'memory tags are'],
  [/^(?:pac|aut|xpac|reta[ab]|bl?ra[ab])/, 'pointer authentication is'],
  [/^gcs/, 'guarded control stacks are'],
  [/^(?:ic|dc)\b/, 'cache maintenance and self-modifying code are'],
  [/^(?:svc|hvc|smc|udf|eret|brk|hlt)\b/, 'faults and exceptions are'],
  [/^(?:mrs|msr|sys)\b|\b\w+_el\d\b|\bnzcv\b/, 'system registers are'],
  [/^(?:\.pagealign|\.p2align|adrp)\b/, 'numeric addresses are'],
  [/(?<=[\s,[])c\d+\b/, 'capabilities are'],
  [/^(?:swpp|ldsetp|ldclrp)/, '128-bit atomics are'],
  [/^t(?:start|commit|cancel|test)\b/, 'transactions in assembly are'],
];

export function aarch64(): InstructionSet {
  const registers = new Map<string, RegisterName>();
  const add = (wide: string, narrow: string, register: Omit<RegisterName, 'bits'>): void => {
    registers.set(wide, { ...register, bits: 64 }).set(narrow, { ...register, bits: 32 });
  };
  for (let index = 0; index < 31; index++) add(`x${index}`, `w${index}`, { name: `X${index}`, index });
  add('xzr', 'wzr', { name: 'XZR', index: -1, zero: true });
  add('sp', 'wsp', { name: 'SP', index: 31 });
  registers.set('fp', { name: 'X29', index: 29, bits: 64 }).set('lr', { name: 'X30', index: 30, bits: 64 });
  const definitions = new Definitions();
  const conditions = armConditions();
  addAccesses(definitions);
  addAtomics(definitions);
  addBarriers(definitions, 64);
  addArithmetic(definitions);
  addConditionals(definitions, conditions);
  addJumps(definitions, conditions);
  definitions.add('nop hint yield wfe wfi sev sevl bti csdb prfm prfum', NO_EFFECT);
  return {
    registers,
    definitions,
    usualFlag: 'Z',
    unmodelled: UNMODELLED,
  };
}

function addJumps(definitions: Definitions, conditions: ReadonlyMap<string, Test>): void {
  const link = (t: AssemblyThread): void => t.write(t.implicit('lr'), t.jumps.returnAddress());
  for (const [code, test] of conditions) {
    definitions.add(`b.${code} b${code}`, (t) => t.jumps.branch(test(t), t.operands.next('a label')));
  }
  definitions.addEach({ cbz: equal, cbnz: differ }, (t, test) => {
    const name = t.register();
    t.jumps.branch(test(t.read(name), ZERO, name.bits), t.operands.next('a label'));
  });
  definitions.addEach({ tbz: equal, tbnz: differ }, (t, test) => {
    const name = t.register();
    const bit = bitAt(t.read(name), constant(t.operands.within(0, name.bits - 1)));
    t.jumps.branch(test(bit, ZERO, 64), t.operands.next('a label'));
  });
  definitions.set('b', (t) => t.jumps.jump(t.operands.next('a label')));
  definitions.set('bl', (t) => {
    link(t);
    t.jumps.jump(t.operands.next('a label'));
  });
  definitions.set('br', (t) => t.jumps.jumpIndirectly(t.read()));
  definitions.set('blr', (t) => {
    const target = t.builder.snapshot(t.read());
    link(t);
    t.jumps.jumpIndirectly(target);
  });
  definitions.set('ret', (t) =>
    t.jumps.returnTo(t.read(t.operands.remaining > 0 ? t.register() : t.implicit('lr'))),
  );
  definitions.set('adr', (t) => t.write(t.register(), t.jumps.addressOf(t.operands.next('a label'))));
}
