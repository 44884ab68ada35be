import type { Typed } from './c-type.js';
import type { Cell, ExpressionLowering } from './expression-lowering.js';
import type { Term, TermOf } from './syntax.js';

/** A function that needs no macro. */
export interface Builtin {
  /** The numbers of arguments that it takes. */
  readonly arity: readonly number[];
  readonly lower: (lowering: ExpressionLowering, call: TermOf<'call'>) => Typed | void;
}

/** The cell that `pointer` points to, then the value of each other argument. */
export function cellAndValues(
  lowering: ExpressionLowering,
  pointer: Term,
  ...others: Term[]
): [Cell, ...Typed[]] {
  const [[place], values] = lowering.operands([pointer], others);
  return [lowering.cell(place, pointer), ...values];
}
