import { fenceOrdering } from '../../program/annotation.js';
import { not } from '../../program/expression.js';
import { conditionCodes, isSet, signedLess } from '../assembly/flags.js';
import { Definitions, NO_EFFECT, type Definition, type InstructionSet } from '../assembly/instruction-set.js';
import * as int from '../assembly/integers.js';
import { ONE, ZERO, type Bits } from '../assembly/integers.js';
import { expected, fail } from '../assembly/operand-reader.js';
import type { Unmodelled } from '../assembly/unmodelled.js';
import type { WordBits } from '../litmus/declared-type.js';
import { addArithmetic, addBitCounts, addShifts } from './arithmetic.js';
import { addExchanges } from './exchanges.js';
import { addProducts } from './products.js';
import { x86Registers } from './registers.js';
import { binary, unary, type Add, type Sized } from './sized.js';
import { MFENCE, X86Instruction } from './x86-operands.js';

const SUFFIXES: Readonly<Record<string, Bits>> = { b: 8, w: 16, l: 32, q: 64 };

const UNMODELLED: readonly Unmodelled[] = [
  [/^movnt/, 'non-temporal accesses are'],
  [/\b[xyz]?mm\d|^f(?:ld|st|add|sub|mul|div)/, 'floating-point and vector registers are'],
  [/^(?:call|push|pop|enter|leave)[wlq]?\b/, 'the stack is'],
  [/^(?:rep|(?:movs|stos|lods|cmps|scas)[bwdlq]?$)/, 'string instructions are'],
  [/^(?:lock\W+)?cmpxchg(?:8|16)b/, 'double-width atomics are'],
  [/^x(?:begin|end|abort|test|acquire|release)/, 'transactions in assembly are'],
  [/^(?:j|set|cmov)(?:n?p|pe|po)\b/, 'the parity flag is'],
  [/^(?:cpuid|int|iret|syscall|hlt|invlpg|wbinvd|serialize)\b/, 'system instructions are'],
];

/** `lock; inc` has a semicolon that ends no row. */
const LOCK_PREFIX = /\b(lock *);(?= *[a-z])/gi;

/** The 32-bit and the 64-bit architecture share all but their registers and the order of operands. */
export function x86Instructions(word: WordBits): InstructionSet {
  const definitions = new Definitions();
  const sized = new Map<string, Sized>();
  const add = (mnemonics: string, entry: Sized): void => {
    for (const mnemonic of mnemonics.split(' ')) {
      sized.set(mnemonic, entry);
      definitions.set(mnemonic, define(entry, undefined, false));
    }
  };
  addMoves(add, definitions);
  addArithmetic(add);
  addProducts(add);
  addBitCounts(add);
  addShifts(add);
  addExchanges(add);
  addConditionals(add, definitions);
  definitions.addEach(
    {
      mfence: MFENCE,
      lfence: fenceOrdering(['RR', 'RW'], 'LFENCE'),
      sfence: fenceOrdering(['WW'], 'SFENCE'),
    },
    (t, fence) => t.fence(fence),
  );
  definitions.add('nop nopw nopl nopq pause endbr32 endbr64 clflush clflushopt clwb', NO_EFFECT);
  definitions.add('prefetch prefetchw prefetchnta prefetcht0 prefetcht1 prefetcht2', NO_EFFECT);

  const derive = (mnemonic: string): Definition | undefined => {
    if (mnemonic === 'lock')
      return () => fail({ at: 0 }, 'LOCK is a prefix: put its instruction in the same cell');
    const locked = mnemonic.startsWith('lock ');
    const word = locked ? mnemonic.slice('lock '.length) : mnemonic;
    const suffix = sized.has(word) ? undefined : SUFFIXES[word.slice(-1)];
    const entry = sized.get(suffix ? word.slice(0, -1) : word);
    if (entry && (entry.lockable || !locked)) return define(entry, suffix, locked);
    return entry || definitions.has(word)
      ? () => fail({ at: 0 }, `'${word}' cannot take a LOCK prefix`)
      : undefined;
  };
  return {
    definitions,
    derive,
    usualFlag: 'Z',
    unmodelled: UNMODELLED,
    registers: x86Registers(word),
    hideSeparators: (table) => table.replace(LOCK_PREFIX, '$1 '),
  };
}

function define(
  { operands: [least, most], lower }: Sized,
  suffix: Bits | undefined,
  locked: boolean,
): Definition {
  return (t) => {
    const x = new X86Instruction(t, Math.min(most, Math.max(least, t.operands.remaining)), suffix, locked);
    lower(x, x.places[0], x.places[1]);
  };
}

function addMoves(add: Add, definitions: Definitions): void {
  add(
    'mov movabs',
    binary((x, to, from) => x.move(to, from)),
  );
  add(
    'lea',
    binary((x, to, from) =>
      x.write(to, from.kind === 'memory' ? from.address : expected('an address', from)),
    ),
  );
  add(
    'bswap',
    unary((x, place) => x.modify(place, (old) => int.reverseBytes(old, x.bits, x.bits))),
  );
  for (const [letter, extend] of [
    ['z', int.unsigned],
    ['s', int.signed],
  ] as const) {
    const extending = (given?: Bits): Sized =>
      binary((x, to, from) => {
        const bits =
          given ?? from.bits ?? fail(from, "the size of this operand is not given, as by 'BYTE PTR'");
        x.write(to, extend(x.read(from, bits), bits));
      });
    add(`mov${letter}x`, extending());
    for (const from of letter === 's' ? 'bwl' : 'bw') add(`mov${letter}${from}`, extending(SUFFIXES[from]));
    if (letter === 's') add('movsxd', extending(32));
  }
  definitions.addEach<readonly [Bits, Bits]>(
    { 'cbw cbtw': [8, 16], 'cwde cwtl': [16, 32], 'cdqe cltq': [32, 64] },
    (t, [from, to]) => {
      const x = new X86Instruction(t, 0, to, false);
      x.write(x.implicit('eax'), int.signed(x.read(x.implicit('eax')), from));
    },
  );
  definitions.addEach<Bits>({ 'cwd cwtd': 16, 'cdq cltd': 32, 'cqo cqto': 64 }, (t, bits) => {
    const x = new X86Instruction(t, 0, bits, false);
    x.write(x.implicit('edx'), int.negate(int.isNegative(x.read(x.implicit('eax')), bits)));
  });
}

function addConditionals(add: Add, definitions: Definitions): void {
  const codes = conditionCodes([
    ['e z', 'ne nz', isSet('Z')],
    ['s', 'ns', isSet('N')],
    ['o', 'no', isSet('V')],
    ['b c nae', 'nb nc ae', isSet('C')],
    ['be na', 'a nbe', (t) => int.or(t.flag('C'), t.flag('Z'))],
    ['l lt nge', 'ge nl', signedLess],
    ['le ng', 'g gt nle', (t) => int.or(signedLess(t), t.flag('Z'))],
  ]);
  for (const [code, test] of codes) {
    definitions.set(`j${code}`, (t) => t.jumps.branch(test(t), t.operands.next('a label')));
    add(
      `set${code}`,
      unary((x, to) => x.write(to, test(x.t), to.bits ?? 8)),
    );
    add(
      `cmov${code}`,
      binary((x, a, b) => {
        const [from, to] = a.kind === 'memory' ? [a, b] : [b, a];
        // The source is read whether or not it is moved.
        const value = x.read(from);
        x.t.when(
          test(x.t),
          () => x.write(to, value),
          () => x.write(to, x.read(to)),
        );
      }),
    );
  }
  definitions.add('jmp jmpq', (t) => t.jumps.jump(t.operands.next('a label')));
  // With no calls, a return can only be the thread's own.
  definitions.add('ret retq', (t) => t.jumps.exit());
  definitions.set('loop', (t) => {
    const x = new X86Instruction(t, 0, t.test.memory.word, false);
    x.modify(x.implicit('ecx'), (old) => int.subtract(old, ONE));
    t.jumps.branch(int.differ(x.read(x.implicit('ecx')), ZERO, x.bits), t.operands.next('a label'));
  });
  definitions.set('stc', (t) => t.setFlag('C', () => ONE));
  definitions.set('clc', (t) => t.setFlag('C', () => ZERO));
  definitions.set('cmc', (t) => t.setFlag('C', () => not(t.flag('C'))));
}
