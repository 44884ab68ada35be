import { CODE_MASK, CODE_SHIFT } from '../../program/abort-status.js';
import { fenceOfOrder, readOrder, writeOrder, type MemoryOrder } from '../../program/annotation.js';
import { binary, constant, not, register, select, type Expression } from '../../program/expression.js';
import { OPERATORS } from './arithmetic.js';
import { lock, tryLock, unlock, wait } from './blocking.js';
import { broadcast, signal, waitForSignal } from './condition-variables.js';
import { load, ownOrder, store, type Place, type Wanted } from './place.js';
import type { Call } from './syntax.js';
import type { ThreadContext } from './thread-context.js';
import { update } from './update.js';

/** The evaluated operands of a call. */
export interface Operands {
  readonly context: ThreadContext;
  readonly call: Call;
  readonly place: Place;
  readonly mutex: Place;
  readonly values: readonly Expression[];
  readonly order: MemoryOrder;
  readonly failure: MemoryOrder | undefined;
}

export interface Builtin {
  /** What the first operand names, if it is not a value. */
  readonly place?: Wanted;
  /** The second operand names a mutex. */
  readonly mutex?: true;
  /** Names for the operands that are values. */
  readonly values?: readonly string[];
  /** Where it takes an order as an optional last operand, what that applies to. */
  readonly ordered?: 'read' | 'write' | 'both';
  /** A second order may follow, for when it does not write. */
  readonly mayFail?: boolean;
  /** What the name means with another number of operands. */
  readonly overload?: Builtin;
  /** The first value is a condition. */
  readonly tests?: boolean;
  readonly lower: (operands: Operands) => Expression | void;
}

const fetching = (combine: (old: Expression, operand: Expression) => Expression): Builtin => ({
  place: 'variable',
  values: ['value'],
  ordered: 'both',
  lower: ({ context, place, order, values }) =>
    update(context, place, order, { value: (old) => combine(old, values[0]) }).old,
});

const comparing = (result: 'old' | 'succeeded'): Builtin => ({
  place: 'variable',
  values: ['old', 'new'],
  ordered: 'both',
  mayFail: true,
  lower: ({ context, place, order, failure, values: [expected, next] }) => {
    const when = (old: Expression): Expression => binary('equal', old, expected);
    return update(context, place, order, { value: () => next, when, failure })[result];
  },
});

const loading = (reserve?: 'only'): Builtin => ({
  place: 'variable',
  ordered: 'read',
  lower: ({ context, place, order }) => load(context, place, readOrder(order), { reserve }),
});

const hardwareQuery = (op: 'xbegin' | 'xtest'): Builtin => ({
  lower: ({ context }) => {
    const target = context.builder.newRegister();
    context.emit(
      op === 'xbegin' ? { op, register: target, status: context.abortStatus } : { op, register: target },
    );
    return register(target);
  },
});

/** A copy, since an `xbegin` later in the same expression changes the register. */
const xstatus = ({ context }: Operands): Expression =>
  context.builder.snapshot(register(context.abortStatus));

function xabort({ context, call, values: [code] }: Operands): void {
  if (code.kind === 'constant' && (Number(code.value) & CODE_MASK) !== code.value)
    context.fail(call.operands[0], `the code of an abort is from 0 to ${CODE_MASK}`);
  context.emit({ op: 'xabort', code });
}

function storeConditional({ context, place, order, values: [value] }: Operands): Expression {
  const succeeded = context.builder.newRegister();
  const annotation = { order: writeOrder(order), sets: [] };
  context.emit({ op: 'storeConditional', succeeded, ...place.access, value, annotation });
  return register(succeeded);
}

function retry({ context, call }: Operands): void {
  if (context.transactions.includes(true))
    context.fail(call, "'retry' aborts, and an irrevocable block never does");
  // A function that is checked alone may yet be called inside a block.
  if (context.transactions.length === 0 && context.tid >= 0)
    context.fail(call, "'retry' is outside any atomic block");
  context.emit({ op: 'retry' });
}

function table(): Record<string, Builtin> {
  return {
    load: loading(),
    load_linked: loading('only'),
    store: {
      place: 'variable',
      values: ['value'],
      ordered: 'write',
      lower: ({ context, place, order, values }) => store(context, place, values[0], writeOrder(order)),
    },
    store_conditional: { place: 'variable', values: ['value'], ordered: 'write', lower: storeConditional },
    swap: fetching((_, value) => value),
    fetch_add: fetching(OPERATORS['+']),
    fetch_sub: fetching(OPERATORS['-']),
    fetch_and: fetching(OPERATORS['&']),
    fetch_or: fetching(OPERATORS['|']),
    fetch_xor: fetching(OPERATORS['^']),
    fetch_min: fetching((old, value) => select(binary('less', value, old), value, old)),
    fetch_max: fetching((old, value) => select(binary('less', old, value), value, old)),
    test_and_set: {
      place: 'variable',
      ordered: 'both',
      lower: ({ context, place, order }) =>
        update(context, place, order, { value: () => constant(1), when: not }).old,
    },
    cas: comparing('succeeded'),
    cmpxchg: comparing('old'),
    fence: {
      ordered: 'both',
      lower: ({ context, order }) => {
        if (order !== 'relaxed') context.emit({ op: 'fence', annotation: fenceOfOrder(order) });
      },
    },
    lock: { place: 'mutex', lower: ({ context, place }) => lock(context, place, 'exclusive') },
    try_lock: { place: 'mutex', lower: ({ context, place }) => tryLock(context, place) },
    unlock: { place: 'mutex', lower: ({ context, place }) => unlock(context, place, 'exclusive') },
    read_lock: { place: 'rwlock', lower: ({ context, place }) => lock(context, place, 'reader') },
    read_unlock: { place: 'rwlock', lower: ({ context, place }) => unlock(context, place, 'reader') },
    write_lock: { place: 'rwlock', lower: ({ context, place }) => lock(context, place, 'exclusive') },
    write_unlock: { place: 'rwlock', lower: ({ context, place }) => unlock(context, place, 'exclusive') },
    wait: {
      place: 'barrier',
      lower: ({ context, place }) => wait(context, place),
      overload: {
        place: 'condvar',
        mutex: true,
        lower: ({ context, place, mutex }) => waitForSignal(context, place, mutex),
      },
    },
    signal: { place: 'condvar', lower: ({ context, place }) => signal(context, place) },
    broadcast: { place: 'condvar', lower: ({ context, place }) => broadcast(context, place) },
    assert: {
      values: ['condition'],
      tests: true,
      lower: ({ context, values }) => context.assert(values[0], 'assertion failed'),
    },
    assume: {
      values: ['condition'],
      tests: true,
      lower: ({ context, values }) => context.emit({ op: 'assume', condition: values[0] }),
    },
    retry: { lower: retry },
    xbegin: hardwareQuery('xbegin'),
    xtest: hardwareQuery('xtest'),
    xend: { lower: ({ context }) => context.emit({ op: 'xend' }) },
    xabort: {
      lower: ({ context }) => context.emit({ op: 'xabort' }),
      overload: { values: ['code'], lower: xabort },
    },
    xstatus: { lower: xstatus },
    xcode: {
      lower: (operands) =>
        binary('and', binary('shiftRight', xstatus(operands), constant(CODE_SHIFT)), constant(CODE_MASK)),
    },
    tx_load: {
      place: 'variable',
      lower: ({ context, place }) => load(context, place, ownOrder(place), { transactional: true }),
    },
    tx_store: {
      place: 'variable',
      values: ['value'],
      lower: ({ context, place, values }) =>
        store(context, place, values[0], ownOrder(place), { transactional: true }),
    },
  };
}

let built: ReadonlyMap<string, Builtin> | undefined;

export function builtins(): ReadonlyMap<string, Builtin> {
  return (built ??= new Map(Object.entries(table())));
}
