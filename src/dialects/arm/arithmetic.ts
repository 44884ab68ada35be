import { constant, not, select, type Expression } from '../../program/expression.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import { setResultFlags, setSumFlags, valueOf, type Sum } from '../assembly/flags.js';
import type { Definitions } from '../assembly/instruction-set.js';
import * as int from '../assembly/integers.js';
import { ONE, ZERO, type Operator } from '../assembly/integers.js';
import { isNumber, numberWithin, optionOf } from '../assembly/operand-reader.js';
import type { Operand } from '../assembly/operand.js';
import type { RegisterName } from '../assembly/register-file.js';
import { SHIFTS } from './shifts.js';

/** A second operand, with the carry that its shift gives a logical instruction. */
interface Shifted {
  readonly value: Expression;
  readonly carry?: () => Expression;
}

export function shifted(t: AssemblyThread, value: Expression, shift: Operator, by: Operand): Shifted {
  const amount = isNumber(by) ? constant(numberWithin(by, 0, 32)) : int.unsigned(t.read(t.register(by)), 8);
  const beforeLast = (): Expression => shift(value, int.subtract(amount, ONE), 32);
  const lastOut = (): Expression =>
    shift === int.shiftLeft ? int.isNegative(beforeLast(), 32) : int.and(beforeLast(), ONE);
  return { value: shift(value, amount, 32), carry: () => select(amount, lastOut(), t.flag('C')) };
}

function secondOperand(t: AssemblyThread): Shifted {
  if (isNumber(t.operands.peek())) {
    const number = BigInt.asUintN(32, t.operands.number());
    // A larger constant is encoded with a rotation.
    return {
      value: int.signed(int.literal(number), 32),
      carry: number > 255n ? () => int.literal(number >> 31n) : undefined,
    };
  }
  const [value, next] = [t.read(), t.operands.peek()];
  if (next?.kind !== 'modifier') return { value };
  t.operands.next('a shift');
  return shifted(t, value, optionOf(next.name, SHIFTS, 'a shift'), next.amount);
}

/** `ADD R0, #1` is short for `ADD R0, R0, #1`. */
function resultAndFirst(t: AssemblyThread): [RegisterName, Expression] {
  const result = t.register();
  return [result, t.read(t.operands.remaining === 1 ? result : undefined)];
}

const write = (t: AssemblyThread, name: RegisterName, value: Expression): void =>
  t.write(name, value.kind === 'register' ? value : int.signed(value, 32));

function logical(
  t: AssemblyThread,
  result: RegisterName | undefined,
  { value, carry }: Shifted,
  setsFlags: boolean,
): void {
  if (setsFlags) setResultFlags(t, value, 32);
  if (setsFlags && carry) t.setFlag('C', carry);
  if (result) write(t, result, value);
}

type Summing = (a: Expression, b: Expression, t: AssemblyThread) => Sum;

const carryIn = (t: AssemblyThread): Expression => t.builder.snapshot(t.flag('C'));

const SUMS: Record<string, Summing> = {
  add: (a, b) => ({ a, b, subtracts: false }),
  sub: (a, b) => ({ a, b, subtracts: true }),
  rsb: (b, a) => ({ a, b, subtracts: true }),
  adc: (a, b, t) => ({ a, b, subtracts: false, carry: carryIn(t) }),
  sbc: (a, b, t) => ({ a, b, subtracts: true, carry: not(carryIn(t)) }),
  rsc: (b, a, t) => ({ a, b, subtracts: true, carry: not(carryIn(t)) }),
};

const LOGIC: Record<string, Operator> = {
  and: int.and,
  orr: int.or,
  eor: int.xor,
  xor: int.xor,
  bic: int.andNot,
  orn: int.orNot,
};

const combined = (operator: Operator, a: Expression, b: Shifted): Shifted => ({
  ...b,
  value: operator(a, b.value, 32),
});

export function addArithmetic(definitions: Definitions): void {
  for (const [suffix, setsFlags] of Object.entries({ '': false, s: true }))
    addFlagSetting(definitions, suffix, setsFlags);
  definitions.addEach({ cmp: true, cmn: false }, (t, subtracts) =>
    setSumFlags(t, { a: t.read(), b: secondOperand(t).value, subtracts }, 32, 'no borrow'),
  );
  definitions.addEach({ tst: int.and, teq: int.xor }, (t, operator) =>
    logical(t, undefined, combined(operator, t.read(), secondOperand(t)), true),
  );
  definitions.addEach<(t: AssemblyThread, old: Expression) => Expression>(
    {
      movw: (t) => constant(t.operands.within(0, 0xffff)),
      movt: (t, old) => int.insert(old, constant(t.operands.within(0, 0xffff)), 16, 16),
      mla: (t) => int.add(int.multiply(t.read(), t.read()), t.read()),
      mls: (t) => int.add(int.negate(int.multiply(t.read(), t.read())), t.read()),
      sdiv: (t) => int.divide(t.read(), t.read(), 32),
      udiv: (t) => int.divideUnsigned(t.read(), t.read(), 32),
      sxtb: (t) => int.signed(secondOperand(t).value, 8),
      sxth: (t) => int.signed(secondOperand(t).value, 16),
      uxtb: (t) => int.unsigned(secondOperand(t).value, 8),
      uxth: (t) => int.unsigned(secondOperand(t).value, 16),
      clz: (t) => int.leadingZeros(t.read(), 32),
      rbit: (t) => int.reverseBits(t.read(), 32),
      rev: (t) => int.reverseBytes(t.read(), 32, 32),
      rev16: (t) => int.reverseBytes(t.read(), 16, 32),
      ubfx: (t) => int.field(t.read(), ...bitField(t, 32), false),
      sbfx: (t) => int.field(t.read(), ...bitField(t, 32), true),
      bfi: (t, old) => int.insert(old, t.read(), ...bitField(t, 32)),
      bfc: (t, old) => int.insert(old, ZERO, ...bitField(t, 32)),
    },
    (t, compute) => {
      const result = t.register();
      write(t, result, compute(t, t.read(result)));
    },
  );
  definitions.addEach({ smull: int.signed, umull: int.unsigned }, (t, extend) => {
    const [low, high] = [t.register(), t.register()];
    const product = t.builder.snapshot(int.multiply(extend(t.read(), 32), extend(t.read(), 32)));
    write(t, low, int.signed(product, 32));
    write(t, high, int.shiftRight(product, constant(32), 64));
  });
}

/** The lowest bit and the width. */
export function bitField(t: AssemblyThread, bits: number): [number, number] {
  const lowest = t.operands.within(0, bits - 1);
  return [lowest, t.operands.within(1, bits - lowest)];
}

/** The instructions that set the flags when they end in `s`. */
function addFlagSetting(definitions: Definitions, suffix: string, setsFlags: boolean): void {
  for (const [name, summing] of Object.entries(SUMS)) {
    definitions.set(name + suffix, (t) => {
      const [result, a] = resultAndFirst(t);
      const sum = summing(a, secondOperand(t).value, t);
      if (setsFlags) setSumFlags(t, sum, 32, 'no borrow');
      write(t, result, valueOf(sum));
    });
  }
  for (const [name, operator] of Object.entries(LOGIC)) {
    definitions.set(name + suffix, (t) => {
      const [result, a] = resultAndFirst(t);
      logical(t, result, combined(operator, a, secondOperand(t)), setsFlags);
    });
  }
  for (const [name, shift] of SHIFTS) {
    definitions.set(name + suffix, (t) => {
      const [result, a] = resultAndFirst(t);
      logical(t, result, shifted(t, a, shift, t.operands.next('an amount')), setsFlags);
    });
  }
  definitions.set(`mov${suffix}`, (t) => logical(t, t.register(), secondOperand(t), setsFlags));
  definitions.set(`mvn${suffix}`, (t) =>
    logical(t, t.register(), combined(int.xorNot, ZERO, secondOperand(t)), setsFlags),
  );
  definitions.set(`mul${suffix}`, (t) => {
    const [result, a] = resultAndFirst(t);
    logical(t, result, { value: int.multiply(a, t.read()) }, setsFlags);
  });
}
