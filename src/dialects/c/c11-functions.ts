import { fenceOfOrder, PLAIN, type Annotation, type MemoryOrder } from '../../program/annotation.js';
import { binary, constant, not, weakened, type Expression } from '../../program/expression.js';
import { didYouMean } from '../../source/suggest.js';
import { arithmetic, int } from './arithmetic.js';
import { cellAndValues, type Builtin } from './builtin.js';
import { castTo, type Typed } from './c-type.js';
import type { ExpressionLowering } from './expression-lowering.js';
import type { Term } from './syntax.js';
import { atomicEvents, SEQ_CST, update } from './update.js';

const ORDERS: readonly string[] = ['relaxed', 'consume', 'acquire', 'release', 'acq_rel', 'seq_cst'].map(
  (order) => `memory_order_${order}`,
);

const FETCH_OPERATORS = { add: '+', sub: '-', and: '&', or: '|', xor: '^' };

/** The annotation that an order argument asks for; `seq_cst` without one. */
function atomic(lowering: ExpressionLowering, term: Term | undefined): Annotation {
  if (!term) return SEQ_CST;
  const name = term.kind === 'name' ? term.name : '';
  if (!ORDERS.includes(name)) {
    lowering.fail(
      term,
      `expected a memory order${didYouMean(name, ORDERS) || ', such as memory_order_relaxed'}`,
    );
  }
  const order = name.slice('memory_order_'.length);
  // RC11 has no consume. As relaxed, it promises nothing that a model might not keep.
  return order === 'consume'
    ? { order: 'relaxed', sets: ['A', 'CON'] }
    : { order: order as MemoryOrder, sets: ['A'] };
}

function compareExchange(weak: boolean): Builtin['lower'] {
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

/** Waits for the mutex to be 0, and makes it 1. */
const lock: Builtin['lower'] = (lowering, { args }) => {
  const { builder } = lowering;
  const [cell] = cellAndValues(lowering, args[0]);
  const again = builder.newLabel();
  builder.place(again);
  const { succeeded } = update(
    lowering,
    cell,
    atomicEvents({ order: 'acquire', sets: ['A', 'Lock'] }),
    () => int(constant(1)),
    {
      when: ({ value }) => not(value),
      failure: { order: 'relaxed', sets: ['A'] },
    },
  );
  builder.branch(not(succeeded), again, false);
  return int(constant(0));
};

const unlock: Builtin['lower'] = (lowering, { args }) => {
  lowering.store(cellAndValues(lowering, args[0])[0], int(constant(0)), {
    order: 'release',
    sets: ['A', 'Unlock'],
  });
  return int(constant(0));
};

/** The functions of <stdatomic.h>, mutexes, and assertions. */
export function c11Functions(): Map<string, Builtin> {
  const table = new Map<string, Builtin>();
  const define = (names: string, arity: number, lower: Builtin['lower']): void => {
    for (const name of names.split(' ')) table.set(name, { arity: [arity], lower });
  };
  const withOrders = (name: string, arity: number, lower: Builtin['lower'], orders = 1): void => {
    define(`atomic_${name}`, arity, lower);
    define(`atomic_${name}_explicit`, arity + orders, lower);
  };
  const modifying = (name: string, change: (old: Typed, operand: Typed) => Typed): void =>
    withOrders(name, 2, (lowering, { args }) => {
      const [cell, operand] = cellAndValues(lowering, args[0], args[1]);
      return update(lowering, cell, atomicEvents(atomic(lowering, args[2])), (old) => change(old, operand))
        .old;
    });
  const checking = (
    names: string,
    emit: (lowering: ExpressionLowering, condition: Expression) => void,
  ): void => define(names, 1, (lowering, { args }) => emit(lowering, lowering.value(args[0]).value));

  withOrders('load', 1, (lowering, { args }) =>
    lowering.load(cellAndValues(lowering, args[0])[0], atomic(lowering, args[1])),
  );
  withOrders('store', 2, (lowering, { args }) => {
    const [cell, value] = cellAndValues(lowering, args[0], args[1]);
    lowering.store(cell, value, atomic(lowering, args[2]));
  });
  define('atomic_init', 2, (lowering, { args }) => {
    const [cell, value] = cellAndValues(lowering, args[0], args[1]);
    lowering.store(cell, value, PLAIN);
  });
  modifying('exchange', (_, operand) => operand);
  for (const [name, operator] of Object.entries(FETCH_OPERATORS)) {
    modifying(`fetch_${name}`, (old, operand) => arithmetic(operator, old, operand));
  }
  withOrders('compare_exchange_strong', 3, compareExchange(false), 2);
  withOrders('compare_exchange_weak', 3, compareExchange(true), 2);
  define('SCAS', 3, compareExchange(false));
  define('WCAS', 3, compareExchange(true));
  withOrders('flag_test_and_set', 1, (lowering, { args }) => {
    const [cell] = cellAndValues(lowering, args[0]);
    return update(lowering, cell, atomicEvents(atomic(lowering, args[1])), () => int(constant(1))).old;
  });
  withOrders('flag_clear', 1, (lowering, { args }) => {
    lowering.store(cellAndValues(lowering, args[0])[0], int(constant(0)), atomic(lowering, args[1]));
  });
  define('atomic_thread_fence', 1, (lowering, { args }) => {
    const { order, sets } = atomic(lowering, args[0]);
    // C11 makes a consume fence an acquire fence.
    const annotation = sets.includes('CON') ? fenceOfOrder('acquire', 'CON') : fenceOfOrder(order);
    lowering.builder.emit({ op: 'fence', annotation });
  });
  define('atomic_signal_fence', 1, (lowering, { args }) => void atomic(lowering, args[0]));
  define('kill_dependency', 1, (lowering, { args }) => {
    const { value, type } = lowering.value(args[0]);
    return { value: weakened(value, 'none'), type };
  });
  define('lock mtx_lock', 1, lock);
  define('unlock mtx_unlock', 1, unlock);
  checking('assert', ({ builder }, condition) =>
    builder.emit({ op: 'assert', condition, message: 'assertion failed' }),
  );
  checking('assume __VERIFIER_assume', ({ builder }, condition) => builder.emit({ op: 'assume', condition }));
  return table;
}
