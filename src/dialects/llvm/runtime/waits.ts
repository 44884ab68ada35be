// Condition variables and futexes. Both keep their sleepers in one word: its low byte counts the waits so
// far, and each wait has a bit above that, which is set until it is woken. The word orders nothing else.
//
// A wait either sleeps until it is woken, or returns at once for no reason. So a waiter that only
// a spurious wake-up could free is a deadlock, and one that does not test again is caught too.
import { fenceOfOrder } from '../../../program/annotation.js';
import type { Expression } from '../../../program/expression.js';
import {
  and,
  apply,
  applyTo,
  below,
  both,
  differs,
  either,
  equal,
  isZero,
  minus,
  or,
  plus,
  shiftLeft,
  shiftRight,
  term,
  times,
  truncated,
  xor,
  type Term,
} from '../flow/algebra.js';
import { EAGAIN, ETIMEDOUT, returnError } from './errors.js';
import { named, type RoutineBuilder, type Routines } from './routine.js';

const COUNT = 0xff;
export const MOST_WAITS = 55;

const sleepersIn = (word: Expression): Expression => and(word, ~COUNT);

/** Gives the bit of this wait. */
function enqueue(code: RoutineBuilder, queue: Expression): Expression {
  const bitOf = (word: Expression): Expression => shiftLeft(COUNT + 1, and(word, COUNT));
  const { old } = code.update(queue, 8, 'relaxed', { value: (word) => or(plus(word, 1), bitOf(word)) });
  code.when(below(MOST_WAITS - 1, and(old, COUNT)), () =>
    code.refuse(
      `threads sleep on one condition variable or futex more than ${MOST_WAITS} times in one execution`,
      'limit',
    ),
  );
  return code.snapshot(bitOf(old));
}

/** A wait that can time out never sleeps for ever. The executions in which it times out do not join the queue. */
function sleep(code: RoutineBuilder, queue: Expression, bit: Expression, isTimed: Term): void {
  const isAsleep = (): Expression => and(code.load(queue, 8, 'relaxed'), bit);
  code.when(
    term(isTimed),
    () => code.assume(isZero(isAsleep())),
    () => code.while(isAsleep),
  );
}

/** Gives how many were woken. */
function wakeAll(code: RoutineBuilder, queue: Expression): Expression {
  const { old } = code.update(queue, 8, 'relaxed', {
    value: (word) => and(word, COUNT),
    when: (word) => below(COUNT, word),
  });
  return applyTo('countOnes', sleepersIn(old));
}

/** Wakes any one sleeper, and gives whether there was one. */
function wakeOne(code: RoutineBuilder, queue: Expression): Expression {
  const hasSeveral = (word: Expression): Expression => and(sleepersIn(word), minus(sleepersIn(word), 1));
  const { old } = code.update(queue, 8, 'relaxed', {
    value: (word) => and(word, COUNT),
    when: (word) => both(below(COUNT, word), isZero(hasSeveral(word))),
  });
  code.when(hasSeveral(old), () => {
    const rest = code.variable(sleepersIn(old));
    const passesOver = (): Expression => {
      const passes = code.variable(0);
      code.when(hasSeveral(rest), () => code.set(passes, code.choose()));
      return passes;
    };
    code.while(passesOver, () => code.set(rest, and(rest, minus(rest, 1))));
    const woken = and(rest, minus(0, rest));
    code.assume(
      code.update(queue, 8, 'relaxed', { value: () => xor(old, woken), when: (word) => equal(word, old) })
        .succeeded,
    );
  });
  return below(COUNT, old);
}

/** It gives the mutex back at one place and takes it at one, so that a loop around it can be a spin. */
function waitOnCondition(
  code: RoutineBuilder,
  condition: Expression,
  mutex: Expression,
  isTimed: boolean,
): Term {
  const bit = code.variable(0);
  const timesOut = code.variable(isTimed ? code.timesOut() : 0);
  code.when(isZero(timesOut), () => code.when(code.choose(), () => code.set(bit, enqueue(code, condition))));
  code.assert(
    isZero(code.call('pthread_mutex_unlock', mutex)),
    'a wait with a mutex that the thread does not hold',
  );
  code.when(bit, () => sleep(code, condition, bit, +isTimed));
  code.call('pthread_mutex_lock', mutex);
  // POSIX lets a wait take a signal and time out all the same.
  if (isTimed) code.when(bit, () => code.set(timesOut, code.choose()));
  return times(timesOut, ETIMEDOUT);
}

/** The kernel finds a futex's queue by its address. This table has the address and the queue of each. */
const FUTEXES = 61;

/** Gives 0 if no thread has slept there, unless the entry is to be made. */
function futexQueue(code: RoutineBuilder, address: Expression, make: boolean): Expression {
  const table = code.shared('(futexes)', 16 * FUTEXES);
  const [entry, key] = [code.variable(0), code.variable(0)];
  code.count((probes) => {
    code.when(equal(probes, FUTEXES), () =>
      code.refuse(`threads sleep on more than ${FUTEXES - 1} futexes`, 'limit'),
    );
    code.set(
      entry,
      plus(table, times(apply('remainderUnsigned', plus(shiftRight(address, 2), probes), FUTEXES), 16)),
    );
    code.set(
      key,
      make
        ? code.update(entry, 8, 'relaxed', { value: () => address, when: isZero }).old
        : code.load(entry, 8, 'relaxed'),
    );
    return both(key, differs(key, address));
  });
  const queue = code.variable(plus(entry, 8));
  if (!make) code.when(isZero(key), () => code.set(queue, 0));
  return queue;
}

/** As in the kernel, a full fence on each side makes sure that the waker sees the sleeper, or the sleeper the new value. */
const fullFence = (code: RoutineBuilder): void =>
  code.emit({ op: 'fence', annotation: fenceOfOrder('seq_cst') });

/** Gives 0 or the reason for which it failed. */
function futexWait(
  code: RoutineBuilder,
  address: Expression,
  value: Expression,
  isTimed: Expression,
): Expression {
  const isSame = (): Expression => equal(code.load(address, 4, 'relaxed'), truncated(value, 32));
  const result = code.variable(EAGAIN);
  code.when(isSame(), () => {
    code.set(result, 0);
    const sleeps = (): void => {
      const queue = futexQueue(code, address, true);
      const bit = enqueue(code, queue);
      fullFence(code);
      code.assume(isSame());
      sleep(code, queue, bit, isTimed);
    };
    code.when(isTimed, () => code.returnIf(code.timesOut(), ETIMEDOUT));
    code.when(code.choose(), sleeps);
  });
  return result;
}

function futexWake(code: RoutineBuilder, address: Expression, most: Expression): Expression {
  fullFence(code);
  const queue = futexQueue(code, address, false);
  code.returnIf(isZero(queue), 0);
  code.when(below(MOST_WAITS, most), () => code.return(wakeAll(code, queue)));
  const woken = code.variable(0);
  code.forever(() => {
    code.returnIf(isZero(wakeOne(code, queue)), woken);
    code.set(woken, plus(woken, 1));
    code.returnIf(isZero(below(woken, most)), woken);
  });
  return woken;
}

const X86_SYSTEM_CALLS = { futex: 202, gettid: 186 };
/** On AArch64 and RISC-V. */
const SYSTEM_CALLS = { futex: 98, gettid: 178 };
const [WAIT, WAKE, WAIT_BITSET, WAKE_BITSET] = [0, 1, 9, 10];
const COMMAND = 0x7f;

/** Routines of their own, so that a report can tell a wait from a wake-up. */
const [FUTEX_WAIT, FUTEX_WAKE] = ['(futex wait)', '(futex wake)'];

/**
 * For `atomic::wait`, libstdc++ counts the waiters to save a system call. Under C++'s own model a `latch` can
 * miss a waiter that way, and the user is not to blame. So here every notification makes the call.
 */
export const ATOMIC_WAITS: Routines = {
  _ZNKSt8__detail18__waiter_pool_base10_M_waitingEv: () => 1,
  ...named(
    '_ZNSt8__detail18__waiter_pool_base13_M_enter_waitEv _ZNSt8__detail18__waiter_pool_base13_M_leave_waitEv',
    () => 0,
  ),
};

export const WAITS: Routines = {
  [FUTEX_WAIT]: futexWait,
  [FUTEX_WAKE]: futexWake,
  ...named(
    'pthread_cond_init cnd_init _ZNSt18condition_variableC1Ev _ZNSt18condition_variableC2Ev',
    (code, condition) => code.store(condition, 8, 0),
  ),
  ...named(
    'pthread_cond_destroy cnd_destroy _ZNSt18condition_variableD1Ev _ZNSt18condition_variableD2Ev',
    (code, condition) =>
      code.assert(
        isZero(sleepersIn(code.load(condition, 8, 'relaxed'))),
        'a condition variable is destroyed while a thread waits on it',
      ),
  ),
  ...named(
    'pthread_cond_signal cnd_signal _ZNSt18condition_variable10notify_oneEv',
    (code, condition) => void wakeOne(code, condition),
  ),
  ...named(
    'pthread_cond_broadcast cnd_broadcast _ZNSt18condition_variable10notify_allEv',
    (code, condition) => void wakeAll(code, condition),
  ),
  ...named('pthread_cond_wait cnd_wait', (code, condition, mutex) =>
    waitOnCondition(code, condition, mutex, false),
  ),
  ...named('pthread_cond_timedwait pthread_cond_clockwait', (code, condition, mutex) =>
    waitOnCondition(code, condition, mutex, true),
  ),
  _ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE: (code, condition, lock) =>
    waitOnCondition(code, condition, code.load(lock, 8), false),

  syscall(code, number, address, operation, value, timeout, _other, bitset) {
    const { futex, gettid } = code.library.isX86 ? X86_SYSTEM_CALLS : SYSTEM_CALLS;
    code.when(equal(truncated(number, 32), gettid), () => code.return(code.call('gettid')));
    code.when(differs(truncated(number, 32), futex), () =>
      code.refuse("'syscall' is modelled only for futex and gettid"),
    );
    const is = (plain: number, withBitset: number): Expression =>
      either(
        equal(and(operation, COMMAND), plain),
        both(equal(and(operation, COMMAND), withBitset), equal(truncated(bitset, 32), 2 ** 32 - 1)),
      );
    code.when(is(WAKE, WAKE_BITSET), () => code.return(code.call(FUTEX_WAKE, address, truncated(value, 32))));
    code.when(isZero(is(WAIT, WAIT_BITSET)), () =>
      code.refuse('of the operations of futex, only FUTEX_WAIT and FUTEX_WAKE are modelled'),
    );
    const reason = code.call(FUTEX_WAIT, address, value, timeout);
    code.when(reason, () => returnError(code, reason));
  },
  // std::future waits through these.
  ...named(
    `_ZNSt28__atomic_futex_unsigned_base19_M_futex_wait_untilEPjjbNSt6chrono8durationIlSt5ratioILl1ELl1EEEENS2_IlS3_ILl1ELl1000000000EEEE
    _ZNSt28__atomic_futex_unsigned_base26_M_futex_wait_until_steadyEPjjbNSt6chrono8durationIlSt5ratioILl1ELl1EEEENS2_IlS3_ILl1ELl1000000000EEEE`,
    (code, _self, address, value, isTimed) =>
      differs(code.call(FUTEX_WAIT, address, value, isTimed), ETIMEDOUT),
  ),
  _ZNSt28__atomic_futex_unsigned_base19_M_futex_notify_allEPj: (code, address) =>
    code.call(FUTEX_WAKE, address, MOST_WAITS + 1),
};
