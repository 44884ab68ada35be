import { binary, constant } from '../../program/expression.js';
import { arithmetic, int } from './arithmetic.js';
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
  type Change,
} from './atomic-operations.js';
import type { Builtin } from './builtin.js';
import type { Typed } from './c-type.js';
import type { ExpressionLowering } from './expression-lowering.js';
import type { Term, TermOf } from './syntax.js';

type Lower = Builtin['lower'];
type Call = TermOf<'call'>;

const nand: Change = (old, operand) => arithmetic('^', arithmetic('&', old, operand), int(constant(-1)));

const pointedTo = (operand: Term): Term => ({ kind: 'unary', at: operand.at, operator: '*', operand });

/** The forms without `_n` give their result through a pointer. */
function giveThrough(lowering: ExpressionLowering, pointer: Term, result: Typed | void): void {
  const [[place]] = lowering.operands([pointer], []);
  lowering.store(place, result as Typed);
}

/** Its fourth argument says whether it is weak. */
function compareAndSwap(lowering: ExpressionLowering, call: Call, desired: Term): Typed | void {
  const [object, expected, , weak, ...orders] = call.args;
  const { value } = lowering.value(weak);
  if (value.kind !== 'constant') return lowering.fail(weak, 'expected true or false, for weak or strong');
  return compareExchange(value.value !== 0)(lowering, {
    ...call,
    args: [object, expected, desired, ...orders],
  });
}

/** The `__atomic` builtins of GCC and Clang. */
export function addGccBuiltins(define: (name: string, arity: number, lower: Lower) => void): void {
  define('__atomic_load_n', 2, load);
  define('__atomic_store_n', 3, store);
  define('__atomic_exchange_n', 3, exchange);
  define('__atomic_compare_exchange_n', 6, (lowering, call) => compareAndSwap(lowering, call, call.args[2]));
  define('__atomic_load', 3, (lowering, call) => {
    const [object, result, order] = call.args;
    giveThrough(lowering, result, load(lowering, { ...call, args: [object, order] }));
  });
  define('__atomic_store', 3, (lowering, call) => {
    const [object, value, order] = call.args;
    store(lowering, { ...call, args: [object, pointedTo(value), order] });
  });
  define('__atomic_exchange', 4, (lowering, call) => {
    const [object, value, result, order] = call.args;
    giveThrough(lowering, result, exchange(lowering, { ...call, args: [object, pointedTo(value), order] }));
  });
  define('__atomic_compare_exchange', 6, (lowering, call) =>
    compareAndSwap(lowering, call, pointedTo(call.args[2])),
  );
  for (const [name, change] of Object.entries({ ...CHANGES, nand })) {
    // GCC moves a pointer by bytes here, and the cells of a litmus test do not have their types' sizes.
    const onIntegers =
      (gives: 'old' | 'new'): Lower =>
      (lowering, call) =>
        modify((old, operand) => {
          if (old.type.stars > 0 && (name === 'add' || name === 'sub'))
            lowering.fail(
              call,
              `${call.name} on a pointer is not supported; use atomic_fetch_${name}`,
              'unsupported',
            );
          return change(old, operand);
        }, gives)(lowering, call);
    define(`__atomic_fetch_${name}`, 3, onIntegers('old'));
    define(`__atomic_${name}_fetch`, 3, onIntegers('new'));
  }
  define('__atomic_test_and_set', 2, (lowering, call) =>
    int(binary('notEqual', (testAndSet(lowering, call) as Typed).value, constant(0))),
  );
  define('__atomic_clear', 2, clear);
  define('__atomic_thread_fence', 1, threadFence);
  define('__atomic_signal_fence', 1, signalFence);
}
