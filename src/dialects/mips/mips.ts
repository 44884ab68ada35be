import {
  AFTER_READS,
  ALL_PAIRS,
  BEFORE_WRITES,
  fenceOrdering,
  type Annotation,
} from '../../program/annotation.js';
import { exclusive, storeConditional } from '../assembly/atomics.js';
import { Definitions, NO_EFFECT, type InstructionSet } from '../assembly/instruction-set.js';
import * as int from '../assembly/integers.js';
import { ZERO, type Bits, type Operator } from '../assembly/integers.js';
import { fail } from '../assembly/operand-reader.js';
import type { RegisterName } from '../assembly/register-file.js';
import type { Unmodelled } from '../assembly/unmodelled.js';
import { addArithmetic } from './arithmetic.js';
import { address, label, number, read, register, registerOrNumber } from './operands.js';

/** herd7 follows the O64 convention, and gives `a4` to `a7` registers of their own. */
const NAMES =
  'zero at v0 v1 a0 a1 a2 a3 t0 t1 t2 t3 t4 t5 t6 t7 s0 s1 s2 s3 s4 s5 s6 s7 t8 t9 k0 k1 gp sp fp ra a4 a5 a6 a7';

const UNMODELLED: readonly Unmodelled[] = [
  [/^(?:[ls][wd]x?c1|d?m[ft]h?c1|bc1|\w+\.[sd]\b)|\$[fw]\d+\b/, 'floating-point and vector registers are'],
  [/^[ls][wd][lr]\b/, 'unaligned accesses are'],
  [/^(?:cache|synci)\b/, 'cache maintenance and self-modifying code are'],
  [/^tlb/, 'virtual memory is'],
  [/^(?:syscall|break|eret|d?m[ft]c0|rdhwr|t(?:eq|ne|ge|lt)i?u?)\b/, 'system instructions are'],
  [/^(?:d?(?:mult|div|mod)u?|m[ft](?:hi|lo))\b/, 'division and the registers HI and LO are'],
  [/^\.set\s+noreorder/, 'delay slots are'],
  [/%(?:hi|lo|got\w*|gp_rel)\b/, 'numeric addresses are'],
];

/** MIPS64. As in herd7, and in an assembler's default mode, a jump has no delay slot. */
export function mips(): InstructionSet {
  const registers = new Map<string, RegisterName>();
  NAMES.split(' ').forEach((word, index) => {
    const name = `$${index < 32 ? index : word}`;
    const register: RegisterName = { name, index, bits: 64, zero: index === 0 || undefined };
    for (const key of [name, word, `$${word}`, ...(word === 'fp' ? ['$s8'] : [])])
      registers.set(key, register);
  });
  const definitions = new Definitions();
  addAccesses(definitions);
  addFences(definitions);
  addArithmetic(definitions);
  addJumps(definitions);
  definitions.add('nop ssnop ehb pause pref', NO_EFFECT);
  return { registers, definitions, unmodelled: UNMODELLED };
}

function addAccesses(definitions: Definitions): void {
  for (const [letter, bits] of Object.entries<Bits>({ b: 8, h: 16, w: 32, d: 64 })) {
    definitions.set(`l${letter}`, (t) => t.loadInto(register(t), address(t), { bits, signed: true }));
    if (bits < 64) definitions.set(`l${letter}u`, (t) => t.loadInto(register(t), address(t), { bits }));
    definitions.set(`s${letter}`, (t) => {
      const value = read(t);
      t.store(address(t), value, bits);
    });
  }
  const annotation = exclusive('relaxed');
  definitions.addEach<Bits>({ ll: 32, lld: 64 }, (t, bits) =>
    t.loadInto(register(t), address(t), { bits, signed: true, annotation, reserve: 'only' }),
  );
  definitions.addEach<Bits>({ sc: 32, scd: 64 }, (t, bits) => {
    const name = register(t);
    t.write(name, storeConditional(t, address(t), [t.read(name)], { bits, annotation }));
  });
}

function addFences(definitions: Definitions): void {
  const full = fenceOrdering(ALL_PAIRS, 'SYNC');
  const kinds: readonly (readonly [string, bigint, Annotation])[] = [
    ['sync_wmb', 0x4n, fenceOrdering(['WW'])],
    ['sync_mb', 0x10n, full],
    ['sync_acquire', 0x11n, fenceOrdering(AFTER_READS)],
    ['sync_release', 0x12n, fenceOrdering(BEFORE_WRITES)],
    ['sync_rmb', 0x13n, fenceOrdering(['RR'])],
  ];
  for (const [name, , annotation] of kinds) definitions.set(name, (t) => t.fence(annotation));
  definitions.set('sync', (t) => {
    const operand = t.operands.peek();
    const kind = operand ? number(t) : 0n;
    const annotation = kind === 0n ? full : kinds.find(([, code]) => code === kind)?.[2];
    t.fence(annotation ?? fail(operand!, 'the kinds of sync are 0, 4 and 16 to 19', 'unsupported'));
  });
}

const COMPARISONS: Record<string, Operator> = {
  beq: int.equal,
  bne: int.differ,
  blt: int.less,
  bge: int.notLess,
  bgt: (a, b) => int.less(b, a, 64),
  ble: (a, b) => int.notLess(b, a, 64),
  bltu: int.below,
  bgeu: int.notBelow,
  bgtu: (a, b) => int.below(b, a, 64),
  bleu: (a, b) => int.notBelow(b, a, 64),
};

/** Release 6 adds a form of each jump that ends in `c`, and never has a delay slot. */
function addJumps(definitions: Definitions): void {
  for (const [name, compare] of Object.entries(COMPARISONS)) {
    definitions.add(`${name} ${name}c`, (t) =>
      t.jumps.branch(compare(read(t), registerOrNumber(t), 64), label(t)),
    );
    if (name.endsWith('u')) continue;
    definitions.add(`${name}z ${name}zc`, (t) => t.jumps.branch(compare(read(t), ZERO, 64), label(t)));
  }
  definitions.add('b bc j', (t) => t.jumps.jump(label(t)));
  definitions.add('bal balc jal', (t) => {
    t.write(t.implicit('ra'), t.jumps.returnAddress());
    t.jumps.jump(label(t));
  });
  definitions.add('jalr jalrc', (t) => {
    const link = t.operands.remaining > 1 ? register(t) : t.implicit('ra');
    const target = t.builder.snapshot(read(t));
    t.write(link, t.jumps.returnAddress());
    t.jumps.jumpIndirectly(target);
  });
  definitions.add('jr jrc', (t) => {
    const name = register(t);
    if (name === t.implicit('ra')) t.jumps.returnTo(t.read(name));
    else t.jumps.jumpIndirectly(t.read(name));
  });
  definitions.add('la dla', (t) => t.write(register(t), t.jumps.addressOf(label(t), true)));
}
