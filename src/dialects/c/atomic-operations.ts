// What C11's functions and GCC's builtins share. Each takes its arguments in C11's order.
import { fenceOfOrder, type Annotation, type MemoryOrder } from '../../program/annotation.js';
import { binary, constant, not, select } from '../../program/expression.js';
import { didYouMean } from '../../source/suggest.js';
import { arithmetic, int } from './arithmetic.js';
import { cellAndValues, type Builtin } from './builtin.js';
import { castTo, type Typed } from './c-type.js';
import type { ExpressionLowering } from './expression-lowering.js';
import type { Term } from './syntax.js';
import { atomicEvents, SEQ_CST, update } from './update.js';

type Lower = Builtin['lower'];
export type Change = (old: Typed, operand: Typed) => Typed;

const ORDERS = new Map(
  ['relaxed', 'consume', 'acquire', 'release', 'acq_rel', 'seq_cst'].flatMap((order) => [
    [`memory_order_${order}`, order],
    [`__ATOMIC_${order.toUpperCase()}`, order],
  ]),
);

const by =
  (operator: string): Change =>
  (old, operand) =>
    arithmetic(operator, old, operand);

/** The operand is converted to the object's type before the two are compared. */
const keepingIf =
  (operator: '<' | '>'): Change =>
  (old, operand) => {
    const other = { value: castTo(operand, old.type), type: old.type };
    return { value: select(arithmetic(operator, old, other).value, old.value, other.value), type: old.type };
  };

/** What follows `fetch_` in a function's name. */
export const CHANGES: Readonly<Record<string, Change>> = {
  add: by('+'),
  sub: by('-'),
  and: by('&'),
  or: by('|'),
  xor: by('^'),
  max: keepingIf('>'),
  min: keepingIf('<'),
};

/** The annotation that an order argument asks for; `seq_cst` without one. */
function atomic(lowering: ExpressionLowering, term: Term | undefined): Annotation {
  if (!term) return SEQ_CST;
  const name = term.kind === 'name' ? term.name : '';
  const order =
    ORDERS.get(name) ??
    lowering.fail(
      term,
      `expected a memory order${didYouMean(name, ORDERS.keys()) || ', such as memory_order_relaxed'}`,
    );
  // RC11 has no consume. As relaxed, it promises nothing that a model might not keep.
  return order === 'consume'
    ? { order: 'relaxed', sets: ['A', 'CON'] }
    : { order: order as MemoryOrder, sets: ['A'] };
}

export const load: Lower = (lowering, { args }) =>
  lowering.load(cellAndValues(lowering, args[0])[0], atomic(lowering, args[1]));

export const store: Lower = (lowering, { args }) => {
  const [cell, value] = cellAndValues(lowering, args[0], args[1]);
  lowering.store(cell, value, atomic(lowering, args[2]));
};

export function modify(change: Change, gives: 'old' | 'new' = 'old'): Lower {
  return (lowering, { args }) => {
    const [cell, operand] = cellAndValues(lowering, args[0], args[1]);
    const events = atomicEvents(atomic(lowering, args[2]));
    const { old } = update(lowering, cell, events, (read) => change(read, operand));
    return gives === 'old' ? old : { value: castTo(change(old, operand), old.type), type: old.type };
  };
}

export const exchange: Lower = modify((_, operand) => operand);

export function compareExchange(weak: boolean): Lower {
  return (lowering, { args }) => {
    const [[object, expected], [desired]] = lowering.operands(args.slice(0, 2), [args[2]]);
    const cell = lowering.cell(object, args[0]);
    const wanted = castTo(lowering.load(expected), cell.type);
    const { old, succeeded } = update(
      lowering,
      cell,
      atomicEvents(atomic(lowering, args[3])),
      () => desired,
      {
        when: ({ value }) => binary('equal', value, wanted),
        failure: atomic(lowering, args[4]),
        weak,
      },
    );
    // After a success the two are equal, so a local needs no branch.
    if (expected.kind === 'register') lowering.store(expected, old);
    else lowering.builder.choice(not(succeeded), false, () => lowering.store(expected, old));
    return int(succeeded);
  };
}

export const testAndSet: Lower = (lowering, { args }) => {
  const [cell] = cellAndValues(lowering, args[0]);
  return update(lowering, cell, atomicEvents(atomic(lowering, args[1])), () => int(constant(1))).old;
};

export const clear: Lower = (lowering, { args }) => {
  lowering.store(cellAndValues(lowering, args[0])[0], int(constant(0)), atomic(lowering, args[1]));
};

export const threadFence: Lower = (lowering, { args }) => {
  const { order, sets } = atomic(lowering, args[0]);
  // C11 makes a consume fence an acquire fence.
  const annotation = sets.includes('CON') ? fenceOfOrder('acquire', 'CON') : fenceOfOrder(order);
  lowering.builder.emit({ op: 'fence', annotation });
};

export const signalFence: Lower = (lowering, { args }) => void atomic(lowering, args[0]);
