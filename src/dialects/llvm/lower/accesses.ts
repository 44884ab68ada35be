import {
  fenceOfOrder,
  PLAIN,
  readOrder,
  writeOrder,
  type Annotation,
  type MemoryOrder,
} from '../../../program/annotation.js';
import { register, type Expression } from '../../../program/expression.js';
import { DebugNode, isInLibrary } from '../debug/metadata.js';
import { isRecord, resultOf } from '../debug/source-types.js';
import * as is from '../flow/algebra.js';
import type { Operand, Statement } from '../ir/syntax.js';
import { isAggregate, type Type } from '../ir/types.js';
import type { FunctionContext } from './function-context.js';
import { arithmetic, bitsIn, compare, partsIn, Unsupported } from './values.js';

const ORDERS: Readonly<Record<string, MemoryOrder>> = {
  unordered: 'relaxed',
  monotonic: 'relaxed',
  acquire: 'acquire',
  release: 'release',
  acq_rel: 'acq_rel',
  seq_cst: 'seq_cst',
};

const ordersOf = ({ words }: Statement): MemoryOrder[] =>
  words.flatMap((word) => (Object.hasOwn(ORDERS, word) ? ORDERS[word] : []));

export const annotated = (order: MemoryOrder): Annotation =>
  order === 'plain' ? PLAIN : { order, sets: [] };

/** The accesses of 1, 2, 4 and 8 bytes that cover a part of a value. */
function piecesOf(bits: number): { offset: number; size: number }[] {
  const bytes = Math.ceil(bits / 8);
  return [8, 4, 2, 1].flatMap((size) => (bytes & size ? { offset: bytes & -(2 * size), size } : []));
}

function atomicSize(type: Type, { words }: Statement): number {
  if (words.includes('singlethread'))
    throw new Unsupported('an atomic access with the scope of one thread is not supported');
  if ('bits' in type && (type.size <= 8 || (type.kind === 'integer' && type.bits === 128))) return type.size;
  throw new Unsupported(`an atomic access of ${type.size} bytes is not supported; the most is 16`);
}

export function loadValue(
  context: FunctionContext,
  address: Expression,
  type: Type,
  annotation: Annotation,
  mayBeUnwritten: boolean,
): Expression[] {
  if (annotation.order !== 'plain' && type.size > 8) {
    const { builder } = context;
    const [lower, upper] = [builder.newRegister(), builder.newRegister()];
    builder.emit({
      op: 'load',
      register: lower,
      upperRegister: upper,
      address,
      size: 16,
      annotation,
      mayBeUnwritten,
    });
    return [register(lower), register(upper)];
  }
  return partsIn(type).map((part) => {
    const pieces = piecesOf(part.bits).map(({ offset, size }) => {
      const at = is.plus(address, part.offset + offset);
      const piece = context.builder.result((result) => ({
        op: 'load',
        register: result,
        address: at,
        size,
        annotation,
        mayBeUnwritten,
      }));
      return is.shiftLeft(piece, 8 * offset);
    });
    return part.bits % 8 === 0 ? pieces.reduce(is.or) : is.truncated(pieces.reduce(is.or), part.bits);
  });
}

export function storeValue(
  context: FunctionContext,
  address: Expression,
  operand: Operand,
  annotation = PLAIN,
): void {
  const values = context.value(operand);
  if (annotation.order !== 'plain' && operand.type.size > 8)
    return context.builder.emit({
      op: 'store',
      address,
      size: 16,
      value: values[0],
      upperValue: values[1],
      annotation,
    });
  partsIn(operand.type).forEach((part, i) => {
    const pieces = piecesOf(part.bits);
    for (const { offset, size } of pieces) {
      const whole = values[i] ?? is.ZERO;
      const value = pieces.length > 1 ? is.truncated(is.shiftRight(whole, 8 * offset), 8 * size) : whole;
      context.builder.emit({
        op: 'store',
        address: is.plus(address, part.offset + offset),
        size,
        value,
        annotation,
      });
    }
  });
}

export function lowerLoad(context: FunctionContext, statement: Statement): void {
  const [order = 'plain'] = ordersOf(statement);
  if (order !== 'plain') atomicSize(statement.type, statement);
  const address = context.scalar(statement.operands[0]);
  const copies = order === 'plain' && onlyCopies(context, statement);
  context.define(statement, loadValue(context, address, statement.type, annotated(order), copies));
}

export function lowerStore(context: FunctionContext, statement: Statement): void {
  const [value, address] = statement.operands;
  const [order = 'plain'] = ordersOf(statement);
  if (order !== 'plain') atomicSize(value.type, statement);
  storeValue(context, context.scalar(address), value, annotated(order));
}

/** Whether a load moves bytes that the source does not read: padding, or the neighbours of a bit-field. */
function onlyCopies(context: FunctionContext, load: Statement): boolean {
  const [address] = load.operands;
  const origin = address.kind === 'local' ? context.definitions.get(address.name) : undefined;
  const subprogram = (): DebugNode | undefined => DebugNode.of(context.module, context.definition.subprogram);
  if (isAggregate(load.type)) return true;
  const isOwnValue = (operand: Operand): boolean => operand.kind === 'local' && operand.name === load.result;
  const isTemporary = origin?.opcode === 'alloca' && !context.variables.has(origin.result!);
  const onlyUser = (statement: Statement): Statement | undefined =>
    context.usersOf(statement).length === 1 ? context.usersOf(statement)[0] : undefined;
  const users = context.usersOf(load);
  if (users.length === 0) return isTemporary;
  return users.every((user) => {
    switch (user.opcode) {
      case 'ret':
        // In C, a function may end without the value that it promised.
        return isTemporary || isRecord(resultOf(subprogram()));
      case 'call':
      case 'invoke':
        return user.operands.every(
          (operand, i) =>
            !isOwnValue(operand) || (i > 0 && user.passing[i - 1]?.defined === false && !isIntrinsic(user)),
        );
      case 'store':
        // Clang moves a small struct through a temporary, as an integer.
        return (
          !isOwnValue(user.operands[1]) &&
          (user.words.includes('atomic') || (isTemporary && isAggregate(origin.subject!)))
        );
      case 'cmpxchg':
      case 'atomicrmw':
        return !isOwnValue(user.operands[0]);
      case 'and':
      case 'or': {
        const merged = onlyUser(user);
        if (user.opcode === 'and' && user.operands[1].kind !== 'local' && merged?.opcode === 'or') {
          const target = onlyUser(merged)?.opcode === 'store' ? onlyUser(merged)!.operands[1] : undefined;
          if (target && isSameAddress(target, address)) return true;
        }
        // So does vector<bool> set a bit.
        const owner = merged?.opcode === 'store' ? subprogram() : undefined;
        return !!owner && isInLibrary(owner);
      }
      default:
        return false;
    }
  });
}

const isIntrinsic = ({ operands: [callee] }: Statement): boolean =>
  callee.kind === 'global' && callee.name.startsWith('llvm.');

const isSameAddress = (a: Operand, b: Operand): boolean =>
  a.kind === b.kind && (!('name' in a) || a.name === (b as typeof a).name);

export function lowerFence({ builder }: FunctionContext, statement: Statement): void {
  // `atomic_signal_fence` only restrains the compiler.
  if (statement.words.includes('singlethread')) return;
  builder.emit({ op: 'fence', annotation: fenceOfOrder(ordersOf(statement)[0] ?? 'seq_cst') });
}

const EXTREMES: Readonly<Record<string, string>> = { max: 'sgt', min: 'slt', umax: 'ugt', umin: 'ult' };

function updated(operation: string, type: Type, old: Expression[], operand: Expression[]): Expression[] {
  if (operation === 'xchg') return operand;
  if (operation === 'nand')
    return old.map((word, i) => is.truncated(is.xor(is.and(word, operand[i]), -1), bitsIn(type)));
  if (Object.hasOwn(EXTREMES, operation)) {
    const keepsOld = compare(EXTREMES[operation], bitsIn(type), old, operand);
    return old.map((word, i) => is.choice(keepsOld, word, operand[i]));
  }
  if (/^(?:f?add|f?sub|and|or|xor)$/.test(operation)) return arithmetic(operation, type, old, operand);
  throw new Unsupported(`the atomic operation '${operation}' is not supported`);
}

/** An `atomicrmw` or a `cmpxchg`. */
export function lowerUpdate(context: FunctionContext, statement: Statement): void {
  const { builder } = context;
  const { opcode, operands, words } = statement;
  const [order = 'seq_cst', failure = order] = ordersOf(statement);
  const { type } = operands[1];
  const size = atomicSize(type, statement);
  const address = context.scalar(operands[0]);
  const [first, second] = operands.slice(1).map((operand) => context.value(operand));
  const registers = first.map(() => builder.newRegister());
  const old = registers.map(register);
  const operation = words.find((word) => word !== 'volatile') ?? '';
  const [value, upperValue] = opcode === 'atomicrmw' ? updated(operation, type, old, first) : second;
  const access = {
    op: 'update',
    register: registers[0],
    value,
    ...(size > 8 && { upperRegister: registers[1], upperValue }),
    address,
    size,
    read: annotated(readOrder(order)),
    write: annotated(writeOrder(order)),
  } as const;
  if (opcode === 'atomicrmw') {
    builder.emit(access);
    return context.define(statement, old);
  }
  const succeeded = builder.newRegister();
  const conditional = {
    when: compare('eq', bitsIn(type), old, first),
    succeeded,
    failure: annotated(failure),
    weak: words.includes('weak'),
  };
  builder.emit({ ...access, conditional });
  context.define(statement, [...old, is.differs(register(succeeded), 0)]);
}
