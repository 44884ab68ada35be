// A thread's id is its number plus 1, since C++ takes 0 for no thread.
import type { Expression } from '../../../program/expression.js';
import { and, below, choice, equal, isZero, minus, plus, times, ZERO, type Term } from '../flow/algebra.js';
import { EBUSY, ETIMEDOUT } from './errors.js';
import { initializeMutex, RECURSIVE } from './locks.js';
import { named, type RoutineBuilder, type Routines } from './routine.js';

const MOST_KEYS = 32;
/** How often the destructors of keys are tried, as PTHREAD_DESTRUCTOR_ITERATIONS says. */
const DESTRUCTOR_ROUNDS = 4;

const hasKeys = ({ library }: RoutineBuilder): boolean =>
  library.mentions('pthread_key_create', 'tss_create');
const hasDestructors = (code: RoutineBuilder): boolean =>
  hasKeys(code) || code.library.mentions('__cxa_thread_atexit');

function spawn(code: RoutineBuilder, callee: Expression, argument: Expression): Expression {
  return plus(
    code.result((register) => ({ op: 'spawn', register, callee, argument })),
    1,
  );
}

function create(code: RoutineBuilder, id: Expression, routine: Expression, argument: Expression): void {
  if (!hasDestructors(code)) return code.store(id, 8, spawn(code, routine, argument));
  const start = code.allocate(16);
  code.store(start, 8, routine);
  code.store(plus(start, 8), 8, argument);
  code.store(id, 8, spawn(code, code.library.routine('(thread with destructors)'), start));
}

const join = (code: RoutineBuilder, id: Expression): Expression =>
  code.result((register) => ({ op: 'join', register, thread: minus(id, 1) }));

const self = (code: RoutineBuilder): Expression =>
  plus(
    code.result((register) => ({ op: 'self', register })),
    1,
  );

// What is to run at the end of a thread or of the program is a list, with the last to be added first.
const [ROUTINE, ARGUMENT, NEXT] = [0, 8, 16];

function newHandler(code: RoutineBuilder, routine: Expression, argument: Term): Expression {
  const handler = code.allocate(24);
  code.store(plus(handler, ROUTINE), 8, routine);
  code.store(plus(handler, ARGUMENT), 8, argument);
  return handler;
}

function runHandlers(code: RoutineBuilder, list: Expression, order: 'plain' | 'acquire'): void {
  const handler = code.variable(0);
  code.while(
    () => (code.set(handler, code.load(list, 8, order)), handler),
    () => {
      code.store(list, 8, code.load(plus(handler, NEXT), 8), order === 'plain' ? order : 'relaxed');
      code.call(code.load(plus(handler, ROUTINE), 8), code.load(plus(handler, ARGUMENT), 8));
    },
  );
}

const threadHandlers = (code: RoutineBuilder): Expression => code.own('(destructors)', 8);
const exitHandlers = (code: RoutineBuilder): Expression => code.shared('(exit handlers)', 8);
const keyCount = (code: RoutineBuilder): Expression => code.shared('(number of keys)', 4);
const keyDestructor = (code: RoutineBuilder, key: Expression): Expression =>
  plus(code.shared('(keys)', 8 * MOST_KEYS), times(key, 8));
const keyValue = (code: RoutineBuilder, key: Expression): Expression =>
  plus(code.own('(values of keys)', 8 * MOST_KEYS), times(key, 8));

function endThread(code: RoutineBuilder): void {
  if (code.library.mentions('__cxa_thread_atexit')) runHandlers(code, threadHandlers(code), 'plain');
  if (!hasKeys(code)) return;
  const destroy = (key: Expression): void => {
    const value = code.load(keyValue(code, key), 8);
    code.when(value, () => {
      code.store(keyValue(code, key), 8, 0);
      const destructor = code.load(keyDestructor(code, key), 8, 'relaxed');
      code.when(destructor, () => code.call(destructor, value));
    });
  };
  code.count(
    (round) => below(round, DESTRUCTOR_ROUNDS),
    () => code.count((key) => below(key, MOST_KEYS), destroy),
  );
}

/** What `exit` runs, and so the return from `main`. */
export function endProgram(code: RoutineBuilder): void {
  if (code.library.mentions('__cxa_thread_atexit')) runHandlers(code, threadHandlers(code), 'plain');
  if (code.library.mentions('atexit', '__cxa_atexit')) runHandlers(code, exitHandlers(code), 'acquire');
}

function atExit(code: RoutineBuilder, routine: Expression, argument: Term): void {
  const handler = newHandler(code, routine, argument);
  const next = code.load(exitHandlers(code), 8, 'relaxed');
  code.store(plus(handler, NEXT), 8, next);
  code.assume(
    code.update(exitHandlers(code), 8, 'release', { value: () => handler, when: (old) => equal(old, next) })
      .succeeded,
  );
}

/** The main thread ends as it would by returning. Another stops, and to wait for it is no deadlock. */
function leaveProgram(code: RoutineBuilder): void {
  code.when(equal(self(code), 1), () => code.finish({ op: 'exit', value: ZERO }));
  code.finish({ op: 'assume', condition: ZERO, stops: true });
}

/** The results of <threads.h>, from those of pthreads. */
const [THRD_BUSY, THRD_ERROR, THRD_TIMEDOUT] = [1, 2, 4];
const asC11 = (result: Expression): Expression =>
  choice(
    isZero(result),
    0,
    choice(equal(result, EBUSY), THRD_BUSY, choice(equal(result, ETIMEDOUT), THRD_TIMEDOUT, THRD_ERROR)),
  );

const C11_MUTEXES: Routines = {
  mtx_init: (code, mutex, kind) => initializeMutex(code, mutex, and(kind, RECURSIVE)),
  ...Object.fromEntries(
    ['lock', 'trylock', 'timedlock', 'unlock', 'destroy'].map((name) => [
      `mtx_${name}`,
      (code: RoutineBuilder, mutex: Expression) => asC11(code.call(`pthread_mutex_${name}`, mutex)),
    ]),
  ),
  cnd_timedwait: (code, condition, mutex) => asC11(code.call('pthread_cond_timedwait', condition, mutex)),
};

/** Entries of the table of a `std::thread::_State`'s virtual functions. */
const [DELETE_STATE, RUN_STATE] = [8, 16];

function takeId(code: RoutineBuilder, thread: Expression, verb: string): Expression {
  const id = code.load(thread, 8);
  code.assert(id, `${verb} of a std::thread that is not joinable`);
  code.store(thread, 8, 0);
  return id;
}

const STD_THREAD: Routines = {
  _ZNSt6thread15_M_start_threadESt10unique_ptrINS_6_StateESt14default_deleteIS1_EEPFvvE(code, thread, owner) {
    const state = code.load(owner, 8);
    code.store(owner, 8, 0);
    code.store(thread, 8, spawn(code, code.library.routine('(std::thread)'), state));
  },
  '(std::thread)'(code, state) {
    const table = code.load(state, 8);
    for (const entry of [RUN_STATE, DELETE_STATE]) code.call(code.load(plus(table, entry), 8), state);
    endThread(code);
  },
  _ZNSt6thread4joinEv: (code, thread) => void join(code, takeId(code, thread, 'join')),
  _ZNSt6thread6detachEv: (code, thread) => void takeId(code, thread, 'detach'),
  // The result of a std::future starts with no exception in it.
  _ZNSt13__future_base12_Result_baseC2Ev: (code, result) => code.store(plus(result, 8), 8, 0),
  // std::call_once leaves its function in a thread-local variable.
  __once_proxy(code) {
    const call = code.library.declared('_ZSt11__once_call');
    if (call && 'threadLocal' in call) code.call(code.load(code.threadLocal(call.threadLocal), 8));
    else code.refuse("this library's std::call_once is not modelled");
  },
};

export const THREADS: Routines = {
  ...C11_MUTEXES,
  ...STD_THREAD,
  pthread_create: (code, id, _attributes, routine, argument) => create(code, id, routine, argument),
  thrd_create: (code, id, routine, argument) => create(code, id, routine, argument),
  '(thread with destructors)'(code, start) {
    const result = code.call(code.load(start, 8), code.load(plus(start, 8), 8));
    endThread(code);
    return result;
  },
  pthread_join: (code, id, result) => code.storeIfWanted(result, 8, join(code, id)),
  thrd_join: (code, id, result) => code.storeIfWanted(result, 4, join(code, id)),
  ...named('pthread_exit thrd_exit', (code, value) => {
    endThread(code);
    code.finish({ op: 'exit', value, unwinds: true });
  }),
  ...named('pthread_self thrd_current gettid', self),
  getpid: () => 1,
  ...named('pthread_equal thrd_equal', (_code, a, b) => equal(a, b)),

  ...named('pthread_key_create tss_create', (code, key, destructor) => {
    const { old } = code.update(keyCount(code), 4, 'relaxed', { value: (count) => plus(count, 1) });
    code.when(equal(old, MOST_KEYS), () =>
      code.refuse(`a program has at most ${MOST_KEYS} thread-specific keys`, 'limit'),
    );
    code.store(keyDestructor(code, old), 8, destructor, 'relaxed');
    code.store(key, 4, old);
  }),
  ...named('pthread_key_delete tss_delete', (code, key) =>
    code.store(keyDestructor(code, key), 8, 0, 'relaxed'),
  ),
  ...named('pthread_getspecific tss_get', (code, key) => code.load(keyValue(code, key), 8)),
  ...named('pthread_setspecific tss_set', (code, key, value) => code.store(keyValue(code, key), 8, value)),

  __cxa_thread_atexit(code, routine, argument) {
    const handler = newHandler(code, routine, argument);
    code.store(plus(handler, NEXT), 8, code.load(threadHandlers(code), 8));
    code.store(threadHandlers(code), 8, handler);
  },
  __cxa_atexit: (code, routine, argument) => atExit(code, routine, argument),
  atexit: (code, routine) => atExit(code, routine, 0),
  exit: (code) => (endProgram(code), leaveProgram(code)),
  ...named('_exit _Exit quick_exit', leaveProgram),

  __VERIFIER_spawn: (code, routine, argument) => spawn(code, routine, argument),
  __VERIFIER_spawn_symmetric: (code, routine, argument) => spawn(code, routine, argument),
  __VERIFIER_join: (code, id) => join(code, id),
};
