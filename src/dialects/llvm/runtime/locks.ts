// Each lock is one word at the start of its object, and a wait for it is a spin on that word.
import type { Expression } from '../../../program/expression.js';
import {
  and,
  apply,
  below,
  both,
  choice,
  differs,
  either,
  equal,
  isZero,
  minus,
  plus,
  shiftLeft,
  times,
  type Term,
} from '../flow/algebra.js';
import { EAGAIN, EBUSY, EDEADLK, EINVAL, EPERM, ETIMEDOUT, returnError } from './errors.js';
import { named, type Routine, type RoutineBuilder, type Routines } from './routine.js';

/** A mutex holds its owner in its low half, and in its high half how often the owner has taken it again. */
const AGAIN = 1 << 16;
const DESTROYED = AGAIN - 1;

/** Where glibc's static initializers put the kind of a mutex, and its values. */
const KIND = 16;
export const RECURSIVE = 1;
const ERROR_CHECKING = 2;

const LOCK = { sets: ['Lock'], holds: 1 } as const;
const UNLOCK = { sets: ['Unlock'], holds: -1 } as const;

/** Routines that can see that a lock is taken without waiting for it. */
export const OBSERVERS = /^pthread_(?:mutex|spin|rwlock)_(?:try|timed|clock)/;

function tryToTake(code: RoutineBuilder, word: Expression, value: Expression, what: string): Expression {
  const { old, succeeded } = code.update(word, 4, 'acquire', { value: () => value, when: isZero, ...LOCK });
  code.returnIf(succeeded, 0);
  code.assert(differs(old, DESTROYED), `use of a ${what} that was destroyed`);
  return old;
}

/** Returns from the routine if it takes the mutex, or if its kind forbids the wait. */
function tryMutex(code: RoutineBuilder, mutex: Expression, ifOwn: number): void {
  const me = code.owner();
  const old = tryToTake(code, mutex, me, 'mutex');
  code.when(equal(and(old, AGAIN - 1), me), () => {
    const kind = code.load(plus(mutex, KIND), 4);
    code.returnIf(equal(kind, ERROR_CHECKING), ifOwn);
    code.when(equal(kind, RECURSIVE), () => {
      code.store(mutex, 4, plus(old, AGAIN), 'relaxed');
      code.return(0);
    });
  });
}

function destroy(what: string): Routine {
  return (code, word) => {
    const old = code.load(word, 4);
    code.assert(differs(old, DESTROYED), `a ${what} is destroyed twice`);
    code.assert(isZero(old), `a ${what} is destroyed while it is held`);
    code.store(word, 4, DESTROYED);
  };
}

export function initializeMutex(code: RoutineBuilder, mutex: Expression, kind: Term): void {
  code.store(mutex, 4, 0);
  code.store(plus(mutex, KIND), 4, kind);
}

const MUTEXES: Routines = {
  pthread_mutex_init(code, mutex, attributes) {
    const kind = code.variable(0);
    code.when(attributes, () => code.set(kind, code.load(attributes, 4)));
    initializeMutex(code, mutex, kind);
  },
  pthread_mutex_destroy: destroy('mutex'),
  pthread_mutex_lock: (code, mutex) => code.forever(() => tryMutex(code, mutex, EDEADLK)),
  pthread_mutex_trylock: (code, mutex) => (tryMutex(code, mutex, EBUSY), EBUSY),
  ...named(
    'pthread_mutex_timedlock pthread_mutex_clocklock',
    (code, mutex) => (tryMutex(code, mutex, EDEADLK), ETIMEDOUT),
  ),
  pthread_mutex_unlock(code, mutex) {
    const [me, old] = [code.owner(), code.load(mutex, 4, 'relaxed')];
    code.when(differs(old, me), () => {
      code.when(equal(and(old, AGAIN - 1), me), () => {
        code.store(mutex, 4, minus(old, AGAIN), 'relaxed');
        code.return(0);
      });
      code.returnIf(equal(code.load(plus(mutex, KIND), 4), ERROR_CHECKING), EPERM);
      code.fail('unlock of a mutex that the thread does not hold');
    });
    code.store(mutex, 4, 0, 'release', UNLOCK);
  },
  pthread_mutexattr_init: (code, attributes) => code.store(attributes, 4, 0),
  pthread_mutexattr_settype: (code, attributes, kind) => code.store(attributes, 4, kind),
  pthread_mutexattr_gettype: (code, attributes, kind) => code.store(kind, 4, code.load(attributes, 4)),

  ...named('pthread_spin_init pthread_rwlock_init', (code, word) => code.store(word, 4, 0)),
  pthread_spin_destroy: destroy('spinlock'),
  pthread_spin_lock: (code, word) => code.forever(() => tryToTake(code, word, code.owner(), 'spinlock')),
  pthread_spin_trylock: (code, word) => (tryToTake(code, word, code.owner(), 'spinlock'), EBUSY),
  pthread_spin_unlock(code, word) {
    code.assert(
      equal(code.load(word, 4, 'relaxed'), code.owner()),
      'unlock of a spinlock that the thread does not hold',
    );
    code.store(word, 4, 0, 'release', UNLOCK);
  },
};

// An rwlock holds its number of readers in its low half, or its writer in its high half.

const asWriter = (code: RoutineBuilder): Expression => shiftLeft(code.owner(), 16);

/** How many rwlocks the thread holds in a mode. An unlock can then tell its mode without reading the lock. */
const holdings = (code: RoutineBuilder, mode: 'read' | 'write'): Expression => code.own(`(${mode} locks)`, 4);

function countHold(code: RoutineBuilder, mode: 'read' | 'write', change: number): void {
  code.store(holdings(code, mode), 4, plus(code.load(holdings(code, mode), 4), change));
}

function tryRwlock(code: RoutineBuilder, word: Expression, mode: 'read' | 'write'): void {
  const writer = asWriter(code);
  const reader = {
    value: (old: Expression) => plus(old, 1),
    when: (old: Expression) => below(old, DESTROYED),
    sets: ['ReadLock'],
  };
  const { old, succeeded } = code.update(word, 4, 'acquire', {
    ...LOCK,
    value: () => writer,
    when: isZero,
    ...(mode === 'read' && reader),
  });
  code.when(succeeded, () => {
    countHold(code, mode, 1);
    code.return(0);
  });
  code.assert(differs(old, DESTROYED), 'use of an rwlock that was destroyed');
}

const rwlockRoutines = (mode: 'read' | 'write', stem: string): Routines => ({
  [`pthread_rwlock_${stem}`]: (code, word) => code.forever(() => tryRwlock(code, word, mode)),
  [`pthread_rwlock_try${stem}`]: (code, word) => (tryRwlock(code, word, mode), EBUSY),
  ...named(
    `pthread_rwlock_timed${stem} pthread_rwlock_clock${stem}`,
    (code, word) => (tryRwlock(code, word, mode), ETIMEDOUT),
  ),
});

const RWLOCKS: Routines = {
  ...rwlockRoutines('read', 'rdlock'),
  ...rwlockRoutines('write', 'wrlock'),
  pthread_rwlock_destroy: destroy('rwlock'),
  pthread_rwlock_unlock(code, word) {
    const message = 'unlock of an rwlock that the thread does not hold';
    code.when(code.load(holdings(code, 'write'), 4), () =>
      code.when(equal(code.load(word, 4, 'relaxed'), asWriter(code)), () => {
        countHold(code, 'write', -1);
        code.store(word, 4, 0, 'release', UNLOCK);
        code.return(0);
      }),
    );
    code.assert(code.load(holdings(code, 'read'), 4), message);
    countHold(code, 'read', -1);
    const { old } = code.update(word, 4, 'release', {
      value: (count) => minus(count, 1),
      sets: ['ReadUnlock'],
      holds: -1,
    });
    code.assert(both(old, below(old, DESTROYED)), message);
  },
};

/** A barrier counts arrivals for ever; each round ends at a multiple of its number of threads. */
function waitAtBarrier(code: RoutineBuilder, barrier: Expression, sets: string[]): Expression {
  const parties = code.load(plus(barrier, 4), 4);
  code.assert(parties, 'a wait at a barrier that is not initialized');
  const { old } = code.update(barrier, 4, 'acq_rel', { value: (count) => plus(count, 1), sets });
  const target = code.snapshot(times(plus(apply('divideUnsigned', old, parties), 1), parties));
  const count = code.variable(0);
  code.while(() => (code.set(count, code.load(barrier, 4, 'acquire')), below(count, target)));
  // To see an arrival of the next round would order this thread after it, which a barrier does not promise.
  code.assume(equal(count, target));
  return equal(plus(old, 1), target);
}

/** `pthread_barrier_wait` where the caller looks at which thread was picked, so that the order of arrival counts. */
export const OBSERVED_BARRIER = 'pthread_barrier_wait ';

const trySemaphore = (code: RoutineBuilder, count: Expression): void =>
  code.returnIf(
    code.update(count, 4, 'acquire', { value: (old) => minus(old, 1), when: (old) => differs(old, 0) })
      .succeeded,
    0,
  );

const [RUNNING, DONE] = [1, 2];

export const LOCKS: Routines = {
  ...MUTEXES,
  ...RWLOCKS,

  pthread_barrier_init(code, barrier, _attributes, parties) {
    code.returnIf(isZero(parties), EINVAL);
    code.store(barrier, 4, 0);
    code.store(plus(barrier, 4), 4, parties);
  },
  pthread_barrier_destroy: (code, barrier) => code.store(plus(barrier, 4), 4, 0),
  pthread_barrier_wait: (code, barrier) => void waitAtBarrier(code, barrier, ['Arrive']),
  [OBSERVED_BARRIER]: (code, barrier) => choice(waitAtBarrier(code, barrier, []), -1, 0),

  sem_init: (code, count, _shared, value) => code.store(count, 4, value),
  sem_destroy: (code, count) => void code.load(count, 4, 'relaxed'),
  sem_wait: (code, count) => code.forever(() => trySemaphore(code, count)),
  sem_trywait: (code, count) => (trySemaphore(code, count), returnError(code, EAGAIN)),
  ...named(
    'sem_timedwait sem_clockwait',
    (code, count) => (trySemaphore(code, count), returnError(code, ETIMEDOUT)),
  ),
  sem_post: (code, count) => void code.update(count, 4, 'release', { value: (old) => plus(old, 1) }),
  sem_getvalue: (code, count, value) => code.store(value, 4, code.load(count, 4, 'relaxed')),

  ...named('pthread_once call_once', (code, state, routine) => {
    const first = code.variable(0);
    code.while(() => {
      const { old, succeeded } = code.update(state, 4, 'acquire', {
        value: () => RUNNING,
        when: isZero,
        failure: 'acquire',
      });
      code.set(first, succeeded);
      return isZero(either(succeeded, equal(old, DONE)));
    });
    code.returnIf(isZero(first), 0);
    code.call(routine);
    code.store(state, 4, DONE, 'release');
  }),

  // The compiler's own code reads the first byte of a static variable's guard. The second says who constructs it.
  __cxa_guard_acquire(code, guard) {
    code.returnIf(code.update(plus(guard, 1), 1, 'relaxed', { value: () => 1, when: isZero }).succeeded, 1);
    code.while(() => isZero(code.load(guard, 1, 'acquire')));
  },
  __cxa_guard_release: (code, guard) => code.store(guard, 1, 1, 'release'),
};
