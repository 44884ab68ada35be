import { fenceOfOrder } from '../../../program/annotation.js';
import { constant, type Expression } from '../../../program/expression.js';
import type { UnaryOperator } from '../../../program/operators.js';
import * as is from '../flow/algebra.js';
import { apply, applyTo, signExtended, truncated, ZERO } from '../flow/algebra.js';
import type { Statement } from '../ir/syntax.js';
import type { Type } from '../ir/types.js';
import type { FunctionContext } from './function-context.js';
import { arithmetic, compare, floatBits, fromDouble, partsIn, toDouble, Unsupported } from './values.js';
import { argumentListSize, startArguments } from './variable-arguments.js';

/** Hints, and the bookkeeping of the stack. */
const IDLE =
  /^(?:x86\.sse2\.pause|(?:aarch64|arm)\.hint|riscv\.pause|prefetch|donothing|sideeffect|stacksave|stackrestore|va_end|invariant|var\.annotation|experimental\.noalias|is\.constant|lifetime)/;

const IDENTITY =
  /^(?:expect|threadlocal\.address|(?:launder|strip)\.invariant\.group|(?:ptr\.)?annotation|ssa\.copy)/;

const ROUNDINGS = new Map<string, UnaryOperator>([
  ['floor', 'floor'],
  ['ceil', 'ceiling'],
  ['trunc', 'truncate'],
  ['round', 'round'],
  ['sqrt', 'squareRoot'],
]);

export function lowerIntrinsic(context: FunctionContext, statement: Statement, fullName: string): void {
  const { builder } = context;
  const name = fullName.slice('llvm.'.length);
  if (IDLE.test(name))
    return context.define(
      statement,
      partsIn(statement.type).map(() => ZERO),
    );
  const operands = statement.operands.slice(1);
  if (operands[0] && IDENTITY.test(name)) return context.define(statement, context.value(operands[0]));
  const [a = ZERO, b = ZERO, c = ZERO] = operands.map((operand) => context.value(operand)[0]);
  const [stem] = name.split('.');
  switch (stem) {
    case 'memcpy':
    case 'memmove':
      return builder.emit({ op: 'copy', to: a, from: b, size: c });
    case 'memset':
      return builder.emit({ op: 'fill', to: a, byte: b, size: c });
    case 'assume':
      return builder.emit({
        op: 'assert',
        condition: a,
        message: 'what the compiler was told to assume is false',
      });
    case 'trap':
    case 'debugtrap':
    case 'ubsantrap':
      return builder.finish({ op: 'assert', condition: ZERO, message: 'a trap is reached' });
    case 'va_start':
      return startArguments(context, a);
    case 'va_copy':
      return builder.emit({
        op: 'copy',
        to: a,
        from: b,
        size: constant(argumentListSize(context.module.triple)),
      });
    case 'objectsize':
      return context.define(statement, [is.choice(b, 0, -1)]);
  }
  if (name === 'x86.sse2.mfence') return builder.emit({ op: 'fence', annotation: fenceOfOrder('seq_cst') });
  const type = operands[0]?.type;
  const isScalar = type && 'bits' in type && type.bits <= 64;
  const values = !isScalar
    ? undefined
    : type.kind === 'float'
      ? onFloats(stem, type, a, b, c)
      : onIntegers(name, type, a, b, c);
  if (!values) throw new Unsupported(`the builtin '${fullName}' is not supported`);
  context.define(statement, values);
}

function onFloats(
  stem: string,
  type: Type,
  a: Expression,
  b: Expression,
  c: Expression,
): Expression[] | undefined {
  const rounding = ROUNDINGS.get(stem);
  if (rounding) return [fromDouble(applyTo(rounding, toDouble(a, type)), type)];
  const magnitude = (value: Expression): Expression => truncated(value, floatBits(type) - 1);
  const outcome = (x: Expression, y: Expression): Expression =>
    apply('floatCompare', toDouble(x, type), toDouble(y, type));
  switch (stem) {
    case 'fabs':
      return [magnitude(a)];
    case 'copysign':
      return [is.or(magnitude(a), is.xor(b, magnitude(b)))];
    case 'fmuladd':
      return arithmetic('fadd', type, arithmetic('fmul', type, [a], [b]), [c]);
    case 'minnum':
    case 'maxnum':
      return [
        is.choice(
          is.either(is.equal(outcome(b, a), stem === 'minnum' ? 4 : 2), is.equal(outcome(a, a), 8)),
          b,
          a,
        ),
      ];
    default:
      return undefined;
  }
}

function onIntegers(
  name: string,
  type: Type & { bits: number },
  a: Expression,
  b: Expression,
  c: Expression,
): Expression[] | undefined {
  const { bits } = type;
  const checked = /^([su])(add|sub|mul)\.with\.overflow/.exec(name);
  if (checked) return withOverflow(checked[1] === 's', checked[2], type, a, b);
  const [stem] = name.split('.');
  switch (stem) {
    case 'smax':
    case 'smin':
    case 'umax':
    case 'umin':
      return [is.choice(compare(stem[0] + (stem.endsWith('max') ? 'gt' : 'lt'), bits, [a], [b]), a, b)];
    case 'abs':
      return [is.choice(is.less(signExtended(a, bits), 0), truncated(is.minus(0, a), bits), a)];
    case 'ptrmask':
      return [is.and(a, b)];
    case 'ctpop':
      return [applyTo('countOnes', a)];
    case 'ctlz':
      return [is.minus(applyTo('leadingZeros', a), 64 - bits)];
    case 'cttz':
      return [applyTo('countOnes', truncated(is.and(is.xor(a, -1), is.minus(a, 1)), bits))];
    case 'bitreverse':
      return [is.shiftRight(applyTo('reverseBits', a), 64 - bits)];
    case 'bswap': {
      const moved = (byte: number): Expression =>
        is.shiftLeft(is.and(is.shiftRight(a, 8 * byte), 0xff), bits - 8 - 8 * byte);
      return [Array.from({ length: bits / 8 }, (_, byte) => moved(byte)).reduce(is.or, ZERO)];
    }
    case 'fshl':
    case 'fshr': {
      const amount = apply('remainderUnsigned', c, bits);
      const left = stem === 'fshl' ? amount : is.minus(bits, amount);
      return [truncated(is.or(is.shiftLeft(a, left), is.shiftRight(b, is.minus(bits, left))), bits)];
    }
    default:
      return undefined;
  }
}

/** The result, and whether it differs from the true one. */
function withOverflow(
  signed: boolean,
  opcode: string,
  type: Type & { bits: number },
  a: Expression,
  b: Expression,
): Expression[] {
  const { bits } = type;
  const [result] = arithmetic(opcode, type, [a], [b]);
  const widened = (value: Expression): Expression[] =>
    signed ? [signExtended(value, bits), apply('shiftRight', signExtended(value, bits), 63)] : [value, ZERO];
  const exact = arithmetic(
    opcode,
    { kind: 'integer', bits: 128, size: 16, align: 16 },
    widened(a),
    widened(b),
  );
  return [result, compare('ne', 128, exact, widened(result))];
}
