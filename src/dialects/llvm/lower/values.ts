// The instructions of LLVM that only compute. A value is a list of expressions, one for each of its parts.
import { constant, type Expression } from '../../../program/expression.js';
import type { BinaryOperator } from '../../../program/operators.js';
import { integer } from '../../../program/value.js';
import * as is from '../flow/algebra.js';
import { apply, applyTo, signExtended, truncated, ZERO } from '../flow/algebra.js';
import { BINARIES, CASTS } from '../ir/read-operand.js';
import type { Operand, Statement } from '../ir/syntax.js';
import { elementOf, partsOf, type Type } from '../ir/types.js';
import { compareWide, wideArithmetic } from './wide-integers.js';

/** What Fencepost does not model. It is refused if an execution reaches it. */
export class Unsupported extends Error {}

export type Lookup = (operand: Operand & { readonly kind: 'local' | 'global' }) => Expression[];

/** Of a value that is held in registers. */
const MOST_PARTS = 1024;

const INTEGER_OPERATORS: Readonly<Record<string, BinaryOperator>> = {
  add: 'add',
  sub: 'subtract',
  mul: 'multiply',
  udiv: 'divideUnsigned',
  sdiv: 'divide',
  urem: 'remainderUnsigned',
  srem: 'remainder',
  shl: 'shiftLeft',
  lshr: 'shiftRightUnsigned',
  ashr: 'shiftRight',
  and: 'and',
  or: 'or',
  xor: 'xor',
};

const FLOAT_OPERATORS: Readonly<Record<string, BinaryOperator>> = {
  fadd: 'floatAdd',
  fsub: 'floatSubtract',
  fmul: 'floatMultiply',
  fdiv: 'floatDivide',
  frem: 'floatRemainder',
};

/** The index of each is the set of `floatCompare`'s outcomes for which it holds. */
const FLOAT_PREDICATES = 'false oeq ogt oge olt ole one ord uno ueq ugt uge ult ule une true'.split(' ');

export function partsIn(type: Type): ReturnType<typeof partsOf> {
  if (type.size > 8 * MOST_PARTS)
    throw new Unsupported(`a value of ${type.size} bytes is too large to pass around whole`);
  return partsOf(type);
}

export function bitsIn(type: Type): number {
  if (!('bits' in type)) throw new Unsupported('arithmetic on vectors is not supported');
  return type.bits;
}

export function valueOf(operand: Operand, lookup: Lookup): Expression[] {
  switch (operand.kind) {
    case 'local':
    case 'global':
      return lookup(operand);
    case 'bits':
      return partsIn(operand.type).map(({ offset, bits }) =>
        constant(integer(BigInt.asUintN(bits, operand.value >> BigInt(8 * offset)))),
      );
    case 'zero':
    case 'metadata':
      return partsIn(operand.type).map(() => ZERO);
    case 'aggregate':
      return operand.elements.flatMap((element) => valueOf(element, lookup));
    case 'string':
      return Array.from(operand.text, (byte) => constant(byte.charCodeAt(0)));
    case 'expression':
      return computed(operand.statement, lookup);
    default:
      throw new Unsupported(
        `${operand.kind === 'assembly' ? 'inline assembly' : operand.what} is not supported`,
      );
  }
}

/** Throws `Unsupported` for an instruction that does more than compute. */
export function computed(statement: Statement, lookup: Lookup): Expression[] {
  const { opcode, operands, type, words, indices } = statement;
  const values = operands.map((operand) => valueOf(operand, lookup));
  const [a, b, c] = values;
  if (BINARIES.has(opcode)) return arithmetic(opcode, type, a, b);
  if (CASTS.has(opcode)) return cast(opcode, operands[0].type, type, a);
  switch (opcode) {
    case 'getelementptr':
      return [addressWithin(statement, values)];
    case 'icmp':
      return [compare(words.at(-1) ?? '', bitsIn(operands[0].type), a, b)];
    case 'fcmp': {
      const outcome = apply(
        'floatCompare',
        toDouble(a[0], operands[0].type),
        toDouble(b[0], operands[0].type),
      );
      return [is.differs(is.and(outcome, FLOAT_PREDICATES.indexOf(words.at(-1) ?? '')), 0)];
    }
    case 'fneg':
      return [is.xor(a[0], is.shiftLeft(1, floatBits(type) - 1))];
    case 'select':
      bitsIn(operands[0].type);
      return b.map((then, i) => is.choice(a[0], then, c[i]));
    case 'freeze':
      return a;
    case 'extractvalue':
    case 'insertvalue': {
      const first = firstPart(operands[0].type, indices);
      if (opcode === 'extractvalue') return a.slice(first, first + partsIn(type).length);
      return [...a.slice(0, first), ...b, ...a.slice(first + b.length)];
    }
    default:
      throw new Unsupported(`LLVM's instruction '${opcode}' is not supported`);
  }
}

function firstPart(whole: Type, indices: readonly number[]): number {
  let [type, start] = [whole, 0];
  for (const index of indices) {
    const element = elementOf(type, index)!;
    [type, start] = [element.type, start + element.offset];
  }
  return partsIn(whole).filter(({ offset }) => offset < start).length;
}

function addressWithin({ subject, operands }: Statement, values: readonly Expression[][]): Expression {
  let [type, address] = [subject!, values[0][0]];
  for (let i = 1; i < operands.length; i++) {
    const index = signExtended(values[i][0], bitsIn(operands[i].type));
    if (i > 1 && type.kind === 'struct') {
      const field = elementOf(type, is.numberIn(index) ?? -1);
      if (!field) throw new Unsupported('this getelementptr names no field of its struct');
      [type, address] = [field.type, is.plus(address, field.offset)];
      continue;
    }
    if (i > 1) type = elementOf(type, 0)?.type ?? type;
    address = is.plus(address, is.times(index, type.size));
  }
  return address;
}

export function floatBits(type: Type): 32 | 64 {
  const bits = bitsIn(type);
  if (bits === 32 || bits === 64) return bits;
  throw new Unsupported(
    `arithmetic on ${bits > 64 ? "'long double'" : 'floating-point numbers of 16 bits'} is not supported`,
  );
}

export const toDouble = (value: Expression, type: Type): Expression =>
  floatBits(type) === 32 ? applyTo('singleToDouble', value) : value;

export const fromDouble = (value: Expression, type: Type): Expression =>
  floatBits(type) === 32 ? applyTo('doubleToSingle', value) : value;

export function arithmetic(opcode: string, type: Type, a: Expression[], b: Expression[]): Expression[] {
  if (opcode in FLOAT_OPERATORS)
    return [fromDouble(apply(FLOAT_OPERATORS[opcode], toDouble(a[0], type), toDouble(b[0], type)), type)];
  const [bits, operator] = [bitsIn(type), INTEGER_OPERATORS[opcode]];
  if (bits > 64) {
    const result =
      bits <= 128 &&
      wideArithmetic(operator, [a[0], opcode === 'ashr' ? signExtended(a[1], bits - 64) : a[1]], b);
    if (!result) throw new Unsupported(`'${opcode}' on integers of ${bits} bits is not supported`);
    return [result[0], truncated(result[1], bits - 64)];
  }
  if (/^(?:and|or|xor|lshr|udiv|urem)$/.test(opcode)) return [apply(operator, a[0], b[0])];
  const isSigned = opcode === 'sdiv' || opcode === 'srem';
  const left = isSigned || opcode === 'ashr' ? signExtended(a[0], bits) : a[0];
  // A small negative constant keeps the sum small, which is quicker.
  const right = isSigned || b[0].kind === 'constant' ? signExtended(b[0], bits) : b[0];
  return [truncated(apply(operator, left, right), bits)];
}

export function compare(predicate: string, bits: number, a: Expression[], b: Expression[]): Expression {
  if (!/^(?:eq|ne|[su][lg][te])$/.test(predicate) || bits > 128)
    throw new Unsupported(`the comparison '${predicate}' of ${bits} bits is not supported`);
  if (predicate === 'ne') return is.isZero(compare('eq', bits, a, b));
  if (predicate === 'eq') return a.map((part, i) => is.equal(part, b[i])).reduce(is.both);
  const [sign, relation] = [predicate[0], predicate.slice(1)];
  if (relation === 'gt') return compare(`${sign}lt`, bits, b, a);
  if (relation !== 'lt') return is.isZero(compare(sign + (relation === 'le' ? 'gt' : 'lt'), bits, a, b));
  if (bits > 64) return compareWide(compare(predicate, bits - 64, [a[1]], [b[1]]), a, b);
  return sign === 'u' ? is.below(a[0], b[0]) : is.less(signExtended(a[0], bits), signExtended(b[0], bits));
}

function cast(opcode: string, from: Type, to: Type, value: Expression[]): Expression[] {
  if (opcode === 'bitcast' && partsIn(from).length === partsIn(to).length) return value;
  const [fromBits, toBits] = [bitsIn(from), bitsIn(to)];
  if (opcode.includes('fp') && (from.kind === 'integer' ? fromBits : to.kind === 'integer' ? toBits : 0) > 64)
    throw new Unsupported('conversion between floating point and integers of over 64 bits is not supported');
  switch (opcode) {
    case 'fpext':
    case 'fptrunc':
      return [fromDouble(toDouble(value[0], from), to)];
    case 'fptosi':
    case 'fptoui':
      return [truncated(applyTo('doubleToInteger', toDouble(value[0], from)), toBits)];
    case 'sitofp':
      return [
        applyTo(floatBits(to) === 32 ? 'signedToSingle' : 'signedToDouble', signExtended(value[0], fromBits)),
      ];
    case 'uitofp':
      return [applyTo(floatBits(to) === 32 ? 'unsignedToSingle' : 'unsignedToDouble', value[0])];
  }
  const last = value.length - 1;
  const top = opcode === 'sext' ? signExtended(value[last], fromBits - 64 * last) : value[last];
  const beyond = opcode === 'sext' ? apply('shiftRight', top, 63) : ZERO;
  return partsIn(to).map(({ bits }, i) => {
    const part = i < last ? value[i] : i === last ? top : beyond;
    return opcode === 'sext' || toBits < fromBits ? truncated(part, bits) : part;
  });
}
