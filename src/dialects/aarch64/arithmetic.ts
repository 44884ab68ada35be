import { constant, not, select, type Expression } from '../../program/expression.js';
import { bitField } from '../arm/arithmetic.js';
import { SHIFTS } from '../arm/shifts.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import { setLogicFlags, setSumFlags, valueOf, type Sum } from '../assembly/flags.js';
import type { Definitions } from '../assembly/instruction-set.js';
import * as int from '../assembly/integers.js';
import { ZERO, type Bits, type Operator } from '../assembly/integers.js';
import { fail, numberWithin } from '../assembly/operand-reader.js';
import { lastOperand, write } from './operands.js';

/** Takes the operands after the destination, whose value is `old`, and gives its new value. */
type Computation = (t: AssemblyThread, bits: Bits, old: () => Expression) => Expression;

const of =
  (operator: Operator): Computation =>
  (t, bits) =>
    operator(t.read(), lastOperand(t, bits), bits);

const carryIn = (t: AssemblyThread): Expression => t.builder.snapshot(t.flag('C'));

const SUMS: Record<string, (t: AssemblyThread, bits: Bits) => Sum> = {
  add: (t, bits) => ({ a: t.read(), b: lastOperand(t, bits), subtracts: false }),
  sub: (t, bits) => ({ a: t.read(), b: lastOperand(t, bits), subtracts: true }),
  neg: (t, bits) => ({ a: ZERO, b: lastOperand(t, bits), subtracts: true }),
  adc: (t) => ({ a: t.read(), b: t.read(), subtracts: false, carry: carryIn(t) }),
  sbc: (t) => ({ a: t.read(), b: t.read(), subtracts: true, carry: not(carryIn(t)) }),
  ngc: (t) => ({ a: ZERO, b: t.read(), subtracts: true, carry: not(carryIn(t)) }),
};

export function addArithmetic(definitions: Definitions): void {
  const table: Record<string, Computation> = { ...moves(), ...products(), ...bitFields() };
  for (const [name, sumOf] of Object.entries(SUMS)) {
    table[name] = (t, bits) => valueOf(sumOf(t, bits));
    table[`${name}s`] = (t, bits) => {
      const sum = sumOf(t, bits);
      setSumFlags(t, sum, bits, 'no borrow');
      return valueOf(sum);
    };
  }
  for (const [name, operator] of Object.entries({
    and: int.and,
    bic: int.andNot,
    orr: int.or,
    orn: int.orNot,
    eor: int.xor,
    eon: int.xorNot,
  })) {
    table[name] = of(operator);
  }
  for (const name of ['and', 'bic']) {
    table[`${name}s`] = (t, bits, old) => {
      const result = table[name](t, bits, old);
      setLogicFlags(t, result, bits);
      return result;
    };
  }
  for (const [name, shift] of SHIFTS)
    table[`${name} ${name}v`] = of((a, by, bits) => shift(a, int.modulo(by, bits), bits));
  definitions.addEach(table, (t, compute) => {
    const result = t.register();
    write(
      t,
      result,
      compute(t, result.bits, () => t.read(result)),
    );
  });
  definitions.addEach({ cmp: true, cmn: false }, (t, subtracts) => {
    const first = t.register();
    setSumFlags(t, { a: t.read(first), b: lastOperand(t, first.bits), subtracts }, first.bits, 'no borrow');
  });
  definitions.set('tst', (t) => {
    const first = t.register();
    setLogicFlags(t, int.and(t.read(first), lastOperand(t, first.bits)), first.bits);
  });
}

/** The 16 bits of a wide move, and the place that they go to. */
function halfword(t: AssemblyThread, bits: Bits): [Expression, number] {
  const value = constant(t.operands.within(0, 0xffff));
  if (t.operands.remaining === 0) return [value, 0];
  const shift = t.operands.next('a shift');
  const by =
    shift.kind === 'modifier' && shift.name.key === 'lsl' ? numberWithin(shift.amount, 0, bits - 16) : 1;
  return by % 16 === 0 ? [value, by] : fail(shift, "expected 'LSL' and a multiple of 16");
}

function moves(): Record<string, Computation> {
  const wide: Computation = (t, bits) => int.insert(ZERO, ...halfword(t, bits), 16);
  return {
    mov: lastOperand,
    mvn: (t, bits) => int.invert(lastOperand(t, bits)),
    movz: wide,
    movn: (t, bits, old) => int.invert(wide(t, bits, old)),
    movk: (t, bits, old) => int.insert(old(), ...halfword(t, bits), 16),
    sxtb: (t) => int.signed(t.read(), 8),
    sxth: (t) => int.signed(t.read(), 16),
    sxtw: (t) => int.signed(t.read(), 32),
    uxtb: (t) => int.unsigned(t.read(), 8),
    uxth: (t) => int.unsigned(t.read(), 16),
    uxtw: (t) => int.unsigned(t.read(), 32),
    clz: (t, bits) => int.leadingZeros(t.read(), bits),
    ctz: (t, bits) => int.trailingZeros(t.read(), bits),
    cls: (t, bits) => {
      const value = t.read();
      const withoutSign = int.xor(value, int.negate(int.isNegative(value, bits)));
      return int.subtract(int.leadingZeros(withoutSign, bits), int.ONE);
    },
    cnt: (t, bits) => int.countOnes(t.read(), bits),
    bfc: (t, bits, old) => int.insert(old(), ZERO, ...bitField(t, bits)),
    rbit: (t, bits) => int.reverseBits(t.read(), bits),
    'rev rev64': (t, bits) => int.reverseBytes(t.read(), bits, bits),
    rev16: (t, bits) => int.reverseBytes(t.read(), 16, bits),
    rev32: (t, bits) => int.reverseBytes(t.read(), 32, bits),
    abs: (t, bits) => {
      const value = t.read();
      return select(int.isNegative(value, bits), int.negate(value), value);
    },
    smax: of(int.maximum),
    smin: of(int.minimum),
    umax: of(int.maximumUnsigned),
    umin: of(int.minimumUnsigned),
  };
}

function products(): Record<string, Computation> {
  const table: Record<string, Computation> = {
    smulh: of(int.multiplyHigh),
    umulh: of(int.multiplyHighUnsigned),
    sdiv: of(int.divide),
    udiv: of(int.divideUnsigned),
  };
  for (const [prefix, suffix, extend] of [
    ['', '', int.signed],
    ['s', 'l', int.signed],
    ['u', 'l', int.unsigned],
  ] as const) {
    const from = suffix ? 32 : 64;
    const product = (t: AssemblyThread): Expression =>
      int.multiply(extend(t.read(), from), extend(t.read(), from));
    table[`${prefix}mul${suffix}`] = product;
    table[`${prefix}mneg${suffix}`] = (t) => int.negate(product(t));
    table[`${prefix}madd${suffix}`] = (t) => int.add(product(t), t.read());
    table[`${prefix}msub${suffix}`] = (t) => int.add(int.negate(product(t)), t.read());
  }
  return table;
}

/** Takes `width` bits of the source from bit `from`, and puts them at bit `to`. */
type Move = (
  source: Expression,
  from: number,
  width: number,
  to: number,
  old: () => Expression,
) => Expression;

function bitFields(): Record<string, Computation> {
  const table: Record<string, Computation> = {
    bfc: (t, bits, old) => int.insert(old(), ZERO, ...bitField(t, bits)),
    extr: (t, bits) => {
      const [high, low, by] = [t.read(), t.read(), t.operands.within(0, bits - 1)];
      return int.or(int.shiftRight(low, constant(by), bits), int.shiftLeft(high, constant(bits - by)));
    },
  };
  const extending =
    (isSigned: boolean): Move =>
    (source, from, width, to) =>
      int.shiftLeft(int.field(source, from, width, isSigned), constant(to));
  const keeping: Move = (source, from, width, to, old) =>
    int.insert(old(), int.field(source, from, width, false), to, width);
  const families = [
    ['ubfm', 'ubfx', 'ubfiz', extending(false)],
    ['sbfm', 'sbfx', 'sbfiz', extending(true)],
    ['bfm', 'bfxil', 'bfi', keeping],
  ] as const;
  for (const [general, extract, deposit, move] of families) {
    table[general] = (t, bits, old) => {
      const [source, rotation, top] = [
        t.read(),
        t.operands.within(0, bits - 1),
        t.operands.within(0, bits - 1),
      ];
      return top >= rotation
        ? move(source, rotation, top - rotation + 1, 0, old)
        : move(source, 0, top + 1, bits - rotation, old);
    };
    table[extract] = (t, bits, old) => move(t.read(), ...bitField(t, bits), 0, old);
    table[deposit] = (t, bits, old) => {
      const [source, [lowest, width]] = [t.read(), bitField(t, bits)];
      return move(source, 0, width, lowest, old);
    };
  }
  return table;
}
