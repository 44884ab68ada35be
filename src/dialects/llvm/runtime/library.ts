import { CONTAINERS } from './containers.js';
import { LOCKS } from './locks.js';
import type { Routine } from './routine.js';
import { STANDARD } from './standard.js';
import { STRINGS } from './strings.js';
import { THREADS } from './threads.js';
import { ATOMIC_WAITS, WAITS } from './waits.js';

const TABLES = [STANDARD, THREADS, LOCKS, WAITS, ATOMIC_WAITS, STRINGS, CONTAINERS];

const anyOf = (...patterns: string[]): RegExp =>
  new RegExp(`^(?:${patterns.join(' ').split(' ').join('|')})$`);

/** They give their first argument if they give a pointer, as `<<` does, and otherwise 0. */
const OUTPUT = anyOf(
  'v?[fd]?printf __v?f?printf_chk f?puts f?putc putchar fwrite fflush perror setv?buf',
  String.raw`_ZNSo(?:ls|3put|5write|5flush|9_M_insert).* _ZSt(?:ls|4endl|5flush|16__ostream_insert).*basic_ostream.*`,
);

/** Hints about time and placement, settings that change nothing here, and constructors of empty classes. */
const IDLE = anyOf(
  'sched_yield pthread_yield thrd_yield u?sleep (?:clock_)?nanosleep thrd_sleep pthread_detach thrd_detach',
  '(?:sched|pthread)_setaffinity(?:_np)? pthread_setname_np srand srandom __tsan_.*',
  'pthread_(?:|cond|rwlock|barrier)attr_(?:init|destroy|set.*) pthread_mutexattr_(?:destroy|setpshared|setprotocol)',
  '__VERIFIER_(?:loop_begin|loop_bound|spin_start)',
  '_ZNSt8ios_base4Init[CD]1Ev _ZNSt6thread6_StateD[12]Ev _ZNSt9exceptionD[12]Ev _ZNSaIcE[CD][12]E.* _ZNSt8ios_base15sync_with_stdioEb',
  '_ZNSt13__future_base12_Result_baseD[12]Ev _ZSt1[89]uncaught_exceptions?v',
);

const VARIABLES = anyOf(
  'std(?:in|out|err) _ZSt4c(?:out|err|log) __dso_handle __libc_single_threaded _ZSt7nothrow _ZT[VI].* _ZSt\\d+__once_call(?:able)?',
);

const nothing: Routine = () => 0;

/** Code in libstdc++'s headers that gives way to its model. */
export const isReplaced = (name: string): boolean =>
  Object.hasOwn(ATOMIC_WAITS, name) || (name.startsWith('_Z') && isOutput(name));

export const isOutput = (name: string): boolean => OUTPUT.test(name);

/** It is the C or C++ library's, so the program need not define it. */
export const isLibraryVariable = (name: string): boolean => VARIABLES.test(name);

export function routineNamed(name: string): Routine | undefined {
  // C++ mangles the verifier's functions if it is not told that they are C's.
  const mangled = /^_Z(\d+)(__VERIFIER_.*)/.exec(name);
  if (mangled) return routineNamed(mangled[2].slice(0, Number(mangled[1])));
  const table = TABLES.find((routines) => Object.hasOwn(routines, name));
  if (table) return table[name];
  if (/^_Zn[wa]m(?:St11align_val_t)?(?:RKSt9nothrow_t)?$/.test(name)) return STANDARD.malloc;
  if (/^_Zd[la]Pvm?(?:St11align_val_t)?(?:RKSt9nothrow_t)?$/.test(name)) return STANDARD.free;
  if (isOutput(name)) return (_, stream) => stream;
  return IDLE.test(name) ? nothing : undefined;
}

/** Functions of variable arguments whose routines take each one as a parameter. */
export const SPREAD_ARGUMENTS: ReadonlySet<string> = new Set(['syscall']);
