import { PLAIN } from '../../program/annotation.js';
import { constant, not, weakened, type Expression } from '../../program/expression.js';
import { int } from './arithmetic.js';
import {
  CHANGES,
  clear,
  compareExchange,
  exchange,
  load,
  modify,
  signalFence,
  store,
  testAndSet,
  threadFence,
} from './atomic-operations.js';
import { cellAndValues, type Builtin } from './builtin.js';
import type { ExpressionLowering } from './expression-lowering.js';
import { addGccBuiltins } from './gcc-builtins.js';
import { atomicEvents, update } from './update.js';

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
      blocks: true,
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

/** The functions of <stdatomic.h>, GCC's builtins, mutexes, and assertions. */
export function c11Functions(): Map<string, Builtin> {
  const table = new Map<string, Builtin>();
  const define = (names: string, arity: number, lower: Builtin['lower']): void => {
    for (const name of names.split(' ')) table.set(name, { arity: [arity], lower });
  };
  const withOrders = (name: string, arity: number, lower: Builtin['lower'], orders = 1): void => {
    define(`atomic_${name}`, arity, lower);
    define(`atomic_${name}_explicit`, arity + orders, lower);
  };
  const checking = (
    names: string,
    emit: (lowering: ExpressionLowering, condition: Expression) => void,
  ): void => define(names, 1, (lowering, { args }) => emit(lowering, lowering.truth(args[0])));

  withOrders('load', 1, load);
  withOrders('store', 2, store);
  define('atomic_init', 2, (lowering, { args }) => {
    const [cell, value] = cellAndValues(lowering, args[0], args[1]);
    lowering.store(cell, value, PLAIN);
  });
  withOrders('exchange', 2, exchange);
  for (const [name, change] of Object.entries(CHANGES)) withOrders(`fetch_${name}`, 2, modify(change));
  withOrders('compare_exchange_strong', 3, compareExchange(false), 2);
  withOrders('compare_exchange_weak', 3, compareExchange(true), 2);
  define('SCAS', 3, compareExchange(false));
  define('WCAS', 3, compareExchange(true));
  withOrders('flag_test_and_set', 1, testAndSet);
  withOrders('flag_clear', 1, clear);
  define('atomic_thread_fence', 1, threadFence);
  define('atomic_signal_fence', 1, signalFence);
  addGccBuiltins(define);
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
