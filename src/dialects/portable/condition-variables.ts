import type { MemoryOrder } from '../../program/annotation.js';
import { binary, constant, not, register, type Expression } from '../../program/expression.js';
import { lock, unlock } from './blocking.js';
import { load, type Place } from './place.js';
import type { ThreadContext } from './thread-context.js';
import { update } from './update.js';

// A condition variable is one cell, with a bit for each thread that waits for a signal. A thread that
// will wake for no reason sets none. Every execution has a twin in which all waits are of that kind,
// so the orders on the cell hide no outcome and no race: they only decide who stays asleep.

/** The bits of a cell, without its sign. */
const MOST_WAITERS = 31;

// A trace names the steps by these sets.
const WAIT = ['Wait'];
const SIGNAL = ['Signal'];

export function waitForSignal(context: ThreadContext, condition: Place, mutex: Place): void {
  const { builder, tid } = context;
  // An abort would undo the wait, and so wake a thread that nobody has signalled.
  if (context.transactions.length > 0)
    context.fail(builder.span, "a transaction cannot wait on a condition variable; wait with 'retry'");
  if (tid >= MOST_WAITERS)
    context.globals.fail(
      builder.span,
      `only the first ${MOST_WAITERS} threads can wait on a condition variable`,
      'limit',
    );
  const own = constant(1 << Math.max(tid, 0));
  const sleeps = not(choose(context, false));
  builder.choice(sleeps, false, () => {
    update(context, condition, 'relaxed', { value: (old) => binary('or', old, own), sets: WAIT });
  });
  unlock(context, mutex, 'exclusive');
  builder.choice(sleeps, false, () =>
    context.flow.loop({
      test: () => binary('and', waitersOn(context, condition, 'acquire', WAIT), own),
      body: () => {},
    }),
  );
  lock(context, mutex, 'exclusive');
}

/** Wakes any one waiter. If another signal has taken that one meanwhile, it looks again. */
export function signal(context: ThreadContext, condition: Place): void {
  const { builder } = context;
  const [again, end] = [builder.newLabel(), builder.newLabel()];
  builder.place(again);
  const waiters = waitersOn(context, condition, 'relaxed', SIGNAL);
  builder.branch(not(waiters), end, false);
  const woken = anyBitOf(context, waiters);
  const { succeeded } = update(context, condition, 'release', {
    value: (old) => binary('xor', old, woken),
    when: (old) => binary('and', old, woken),
    sets: SIGNAL,
  });
  builder.branch(not(succeeded), again, false);
  builder.place(end);
}

export function broadcast(context: ThreadContext, condition: Place): void {
  context.builder.choice(waitersOn(context, condition, 'relaxed', SIGNAL), false, () => {
    update(context, condition, 'release', { value: () => constant(0), when: (old) => old, sets: SIGNAL });
  });
}

function waitersOn(context: ThreadContext, condition: Place, order: MemoryOrder, sets: string[]): Expression {
  return load(context, condition, order, { annotation: { order, sets } });
}

/** Passes over any number of the lowest bits that are set, but not over the last. */
function anyBitOf(context: ThreadContext, bits: Expression): Expression {
  const { builder } = context;
  const left = context.registerWith(bits);
  const withoutLowest = binary('and', register(left), binary('subtract', register(left), constant(1)));
  const end = builder.newLabel();
  // The thread that signals is not waiting itself.
  for (let others = Math.min(context.test.threads - 1, MOST_WAITERS); others > 1; others--) {
    builder.branch(not(withoutLowest), end, false);
    builder.branch(not(choose(context, true)), end, false);
    context.emit({ op: 'assign', register: left, value: withoutLowest });
  }
  builder.place(end);
  return binary('xor', register(left), withoutLowest);
}

function choose(context: ThreadContext, lasting: boolean): Expression {
  const choice = context.builder.newRegister();
  context.emit({ op: 'choose', register: choice, lasting });
  return register(choice);
}
