import { PLAIN } from '../../../program/annotation.js';
import { constant, type Expression } from '../../../program/expression.js';
import { plus, ZERO } from '../flow/algebra.js';
import type { Statement } from '../ir/syntax.js';
import { POINTER, roundUp } from '../ir/types.js';
import { loadValue } from './accesses.js';
import type { FunctionContext } from './function-context.js';
import { Unsupported } from './values.js';

/** `va_start`: the list is set up as if no argument were left in a register. */
export function startArguments({ builder, module, rest }: FunctionContext, list: Expression): void {
  const put = (offset: number, size: number, value: Expression): void =>
    builder.emit({ op: 'store', address: plus(list, offset), size, value, annotation: PLAIN });
  const size = argumentListSize(module.triple);
  if (size > 8) builder.emit({ op: 'fill', to: list, byte: ZERO, size: constant(size) });
  if (size !== X86_LIST) return put(0, 8, rest);
  put(0, 4, constant(6 * 8));
  put(4, 4, constant(6 * 8 + 8 * 16));
  put(8, 8, rest);
}

const X86_LIST = 24;

/** Of a `va_list`, by the target's calling convention. */
export function argumentListSize(triple: string): number {
  if (/^x86_64(?!.*windows)/.test(triple)) return X86_LIST;
  return /^aarch64(?!.*(?:apple|windows))/.test(triple) ? 32 : 8;
}

/** `va_arg`, which clang leaves to LLVM where a `va_list` is a plain pointer. */
export function lowerNextArgument(context: FunctionContext, statement: Statement): void {
  if (argumentListSize(context.module.triple) > 8)
    throw new Unsupported("LLVM's instruction 'va_arg' is not supported on this target");
  const list = context.scalar(statement.operands[0]);
  const [at] = loadValue(context, list, POINTER, PLAIN, false);
  context.builder.emit({
    op: 'store',
    address: list,
    size: 8,
    value: plus(at, roundUp(statement.type.size, 8)),
    annotation: PLAIN,
  });
  context.define(statement, loadValue(context, at, statement.type, PLAIN, false));
}
