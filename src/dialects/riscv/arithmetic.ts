import { constant, select, type Expression } from '../../program/expression.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import type { Definitions } from '../assembly/instruction-set.js';
import * as int from '../assembly/integers.js';
import { ZERO, type Bits, type Operator } from '../assembly/integers.js';
import { fail, isNumber } from '../assembly/operand-reader.js';
import type { RegisterName } from '../assembly/register-file.js';
import { address } from './accesses.js';

const shifting =
  (operator: Operator): Operator =>
  (a, b, bits) =>
    operator(a, int.modulo(b, bits), bits);
const swapped =
  (operator: Operator): Operator =>
  (a, b, bits) =>
    operator(b, a, bits);

/** Division by zero gives all ones, and leaves the dividend as the remainder. */
const quotient =
  (operator: Operator): Operator =>
  (a, b, bits) =>
    select(int.unsigned(b, bits), operator(a, b, bits), int.ALL_ONES);
const rest =
  (operator: Operator): Operator =>
  (a, b, bits) =>
    select(int.unsigned(b, bits), operator(a, b, bits), a);

/** As in the GNU assembler, any of these takes a register or a number last. */
const ON_DOUBLEWORDS: Record<string, Operator> = {
  'and andi': int.and,
  'or ori': int.or,
  'xor xori': int.xor,
  andn: int.andNot,
  orn: int.orNot,
  xnor: int.xorNot,
  'slt slti': int.less,
  'sltu sltiu': int.below,
  sgt: swapped(int.less),
  sgtu: swapped(int.below),
  mulh: int.multiplyHigh,
  mulhu: int.multiplyHighUnsigned,
  mulhsu: (a, b) => int.subtract(int.multiplyHighUnsigned(a, b, 64), int.multiply(int.isNegative(a, 64), b)),
  max: int.maximum,
  min: int.minimum,
  maxu: int.maximumUnsigned,
  minu: int.minimumUnsigned,
  sh1add: (a, b) => int.add(int.shiftLeft(a, constant(1)), b),
  sh2add: (a, b) => int.add(int.shiftLeft(a, constant(2)), b),
  sh3add: (a, b) => int.add(int.shiftLeft(a, constant(3)), b),
  'add.uw': (a, b) => int.add(int.unsigned(a, 32), b),
  'sh1add.uw': (a, b) => int.add(int.shiftLeft(int.unsigned(a, 32), constant(1)), b),
  'sh2add.uw': (a, b) => int.add(int.shiftLeft(int.unsigned(a, 32), constant(2)), b),
  'sh3add.uw': (a, b) => int.add(int.shiftLeft(int.unsigned(a, 32), constant(3)), b),
  'slli.uw': shifting((a, by) => int.shiftLeft(int.unsigned(a, 32), by)),
  'bset bseti': shifting((a, index) => int.or(a, int.shiftLeft(int.ONE, index))),
  'bclr bclri': shifting((a, index) => int.andNot(a, int.shiftLeft(int.ONE, index))),
  'binv binvi': shifting((a, index) => int.xor(a, int.shiftLeft(int.ONE, index))),
  'bext bexti': shifting(int.bitAt),
  'czero.eqz': (a, b) => select(b, a, ZERO),
  'czero.nez': (a, b) => select(b, ZERO, a),
};

/** These have a form for words too, which ends in `w` and extends the sign of its result. */
const ON_BOTH: Record<string, Operator> = {
  'add addi': int.add,
  sub: int.subtract,
  'sll slli': shifting(int.shiftLeft),
  'srl srli': shifting(int.shiftRight),
  'sra srai': shifting(int.shiftRightSigned),
  rol: int.rotateLeft,
  'ror rori': int.rotateRight,
  mul: int.multiply,
  div: quotient(int.divide),
  divu: quotient(int.divideUnsigned),
  rem: rest(int.remainder),
  remu: rest(int.remainderUnsigned),
};

const UNARY: Record<string, (a: Expression) => Expression> = {
  mv: (a) => a,
  not: int.invert,
  neg: int.negate,
  negw: (a) => int.signed(int.negate(a), 32),
  'sext.b': (a) => int.signed(a, 8),
  'sext.h': (a) => int.signed(a, 16),
  'sext.w': (a) => int.signed(a, 32),
  'zext.b': (a) => int.unsigned(a, 8),
  'zext.h': (a) => int.unsigned(a, 16),
  'zext.w': (a) => int.unsigned(a, 32),
  seqz: (a) => int.equal(a, ZERO, 64),
  snez: (a) => int.differ(a, ZERO, 64),
  sltz: (a) => int.less(a, ZERO, 64),
  sgtz: (a) => int.less(ZERO, a, 64),
  clz: (a) => int.leadingZeros(a, 64),
  clzw: (a) => int.leadingZeros(a, 32),
  ctz: (a) => int.trailingZeros(a, 64),
  ctzw: (a) => int.trailingZeros(a, 32),
  cpop: (a) => int.countOnes(a, 64),
  cpopw: (a) => int.countOnes(a, 32),
  rev8: (a) => int.reverseBytes(a, 64, 64),
};

export function addArithmetic(definitions: Definitions): void {
  const lower = (t: AssemblyThread, operator: Operator, bits: Bits): void => {
    const [result, a] = [t.register(), t.read()];
    const b = isNumber(t.operands.peek()) ? int.literal(t.operands.number()) : t.read();
    t.write(result, int.signed(operator(a, b, bits), bits));
  };
  definitions.addEach({ ...ON_DOUBLEWORDS, ...ON_BOTH }, (t, operator) => lower(t, operator, 64));
  for (const [names, operator] of Object.entries(ON_BOTH)) {
    definitions.add(names.replace(/\w+/g, '$&w'), (t) => lower(t, operator, 32));
  }
  definitions.addEach(UNARY, (t, operator) => t.write(t.register(), operator(t.read())));
  definitions.set('li', (t) => t.write(t.register(), int.literal(t.operands.number())));
  definitions.set('lui', (t) =>
    t.write(t.register(), int.signed(int.literal(t.operands.number() << 12n), 32)),
  );
  definitions.add('la lla', (t) =>
    t.write(t.register(), t.jumps.addressOf(t.operands.next('a variable or a label'), true)),
  );
}

const COMPARISONS: Record<string, Operator> = {
  beq: int.equal,
  bne: int.differ,
  blt: int.less,
  bge: int.notLess,
  bltu: int.below,
  bgeu: int.notBelow,
  bgt: swapped(int.less),
  ble: swapped(int.notLess),
  bgtu: swapped(int.below),
  bleu: swapped(int.notBelow),
};

export function addJumps(definitions: Definitions): void {
  for (const [name, compare] of Object.entries(COMPARISONS)) {
    definitions.set(name, (t) => t.jumps.branch(compare(t.read(), t.read(), 64), t.operands.next('a label')));
    if (name.endsWith('u')) continue;
    definitions.set(`${name}z`, (t) =>
      t.jumps.branch(compare(t.read(), ZERO, 64), t.operands.next('a label')),
    );
  }
  const linkRegister = (t: AssemblyThread): RegisterName =>
    t.operands.remaining > 1 ? t.register() : t.implicit('ra');
  const link = (t: AssemblyThread, name: RegisterName): void =>
    name.zero ? undefined : t.write(name, t.jumps.returnAddress());
  definitions.add('j tail', (t) => t.jumps.jump(t.operands.next('a label')));
  definitions.add('jal call', (t) => {
    link(t, linkRegister(t));
    t.jumps.jump(t.operands.next('a label'));
  });
  definitions.set('jalr', (t) => {
    const name = linkRegister(t);
    const target = t.builder.snapshot(t.operands.peek()?.kind === 'based' ? address(t) : t.read());
    const offset = t.operands.peek();
    if (offset && t.operands.number() !== 0n)
      fail(offset, 'numeric code addresses are not modelled', 'unsupported');
    link(t, name);
    t.jumps.jumpIndirectly(target);
  });
  definitions.set('jr', (t) => t.jumps.jumpIndirectly(t.read()));
  definitions.set('ret', (t) => t.jumps.returnTo(t.read(t.implicit('ra'))));
}
