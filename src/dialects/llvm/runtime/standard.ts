// The heap, failures, time and the other small parts of the C and C++ libraries.
import type { Expression } from '../../../program/expression.js';
import type { UnaryOperator } from '../../../program/operators.js';
import {
  and,
  apply,
  applyTo,
  below,
  choice,
  differs,
  equal,
  isZero,
  less,
  minus,
  plus,
  signExtended,
  times,
} from '../flow/algebra.js';
import { errno } from './errors.js';
import { named, type Routine, type RoutineBuilder, type Routines } from './routine.js';

const sizeOf = (code: RoutineBuilder, address: Expression): Expression =>
  code.result((register) => ({ op: 'sizeOf', register, address }));

const [MAP_FIXED, MAP_ANONYMOUS, PAGE] = [0x10, 0x20, 4096];

/** Every allocation succeeds, and is aligned for anything. */
const HEAP: Routines = {
  ...named('malloc valloc', (code, size) => code.allocate(size)),
  calloc: (code, count, size) => code.allocate(times(count, size), true),
  ...named('aligned_alloc memalign', (code, _alignment, size) => code.allocate(size)),
  posix_memalign: (code, result, _alignment, size) => code.store(result, 8, code.allocate(size)),
  free: (code, address) => code.free(address),
  realloc(code, old, size) {
    const grown = code.allocate(size);
    code.when(old, () => {
      const oldSize = sizeOf(code, old);
      code.copy(grown, old, choice(below(size, oldSize), size, oldSize));
      code.free(old);
    });
    return grown;
  },
  mmap(code, _hint, size, _protection, flags) {
    code.when(differs(and(flags, MAP_ANONYMOUS | MAP_FIXED), MAP_ANONYMOUS), () =>
      code.refuse("'mmap' is modelled only with MAP_ANONYMOUS, and without MAP_FIXED"),
    );
    return code.allocate(and(plus(size, PAGE - 1), -PAGE), true);
  },
  munmap(code, address, size) {
    code.when(differs(and(plus(size, PAGE - 1), -PAGE), sizeOf(code, address)), () =>
      code.refuse("'munmap' is modelled only for a whole mapping"),
    );
    code.free(address);
  },
  malloc_usable_size: (code, address) => (code.returnIf(isZero(address), 0), sizeOf(code, address)),
};

const failing = (names: string, message: string): Routines => named(names, (code) => code.fail(message));

const FAILURES: Routines = {
  ...failing('__assert_fail __assert_perror_fail __assert __assert_rtn', 'assertion failed'),
  ...failing('_ZSt21__glibcxx_assert_failPKciS0_S0_', 'an assertion of the C++ library failed'),
  ...failing('abort', "'abort' is called"),
  ...failing('_ZSt9terminatev', "'std::terminate' is called"),
  ...failing('__cxa_pure_virtual __cxa_deleted_virtual', 'a pure virtual function is called'),
  ...failing('__VERIFIER_error reach_error', 'an error is reached'),
};

/** SV-COMP's atomic sections exclude each other. They may nest. */
function atomicSection(change: 1 | -1): Routine {
  return (code) => {
    const [depth, lock] = [code.own('(depth of atomic sections)', 4), code.shared('(atomic sections)', 40)];
    const old = code.load(depth, 4);
    code.store(depth, 4, plus(old, change));
    code.when(equal(old, change > 0 ? 0 : 1), () =>
      code.call(change > 0 ? 'pthread_mutex_lock' : 'pthread_mutex_unlock', lock),
    );
  };
}

const VERIFIER: Routines = {
  ...named('__VERIFIER_assume assume_abort_if_not', (code, condition) =>
    code.emit({ op: 'assume', condition, stops: true }),
  ),
  __VERIFIER_assert: (code, condition) => code.assert(condition, 'assertion failed'),
  ...named('__VERIFIER_nondet_bool __VERIFIER_nondet__Bool', (code) => code.choose()),
  ...named('__VERIFIER_nondet_char __VERIFIER_nondet_uchar', (code) =>
    Array.from({ length: 8 }, (_, bit) => times(code.choose(), 1 << bit)).reduce(plus),
  ),
  __VERIFIER_atomic_begin: atomicSection(1),
  __VERIFIER_atomic_end: atomicSection(-1),
};

/** In seconds. A deadline that a program sets is nearer than this. */
const LONG_TIME = 1e7;

/** In seconds. Each thread has a clock. At each reading it has stood still, or has passed every deadline. */
function readClock(code: RoutineBuilder): Expression {
  const clock = code.own('(clock)', 8);
  code.when(code.choose(), () => code.store(clock, 8, plus(code.load(clock, 8), LONG_TIME)));
  return plus(code.load(clock, 8), LONG_TIME);
}

export const CLOCK = '(clock)';

const now = (code: RoutineBuilder): Expression => code.call(CLOCK);

function storeTime(code: RoutineBuilder, time: Expression): void {
  code.store(time, 8, now(code));
  code.store(plus(time, 8), 8, 0);
}

const TIME: Routines = {
  [CLOCK]: readClock,
  time(code, result) {
    const seconds = now(code);
    code.storeIfWanted(result, 8, seconds);
    return seconds;
  },
  clock_gettime: (code, _clock, time) => storeTime(code, time),
  gettimeofday: (code, time) => storeTime(code, time),
  timespec_get: (code, time, base) => (storeTime(code, time), base),
  ...named('_ZNSt6chrono3_V212steady_clock3nowEv _ZNSt6chrono3_V212system_clock3nowEv', (code) =>
    times(now(code), 1e9),
  ),
};

const onFloats = (name: string, operator: UnaryOperator): Routines => ({
  [name]: (_, value) => applyTo(operator, value),
  [`${name}f`]: (_, value) => applyTo('doubleToSingle', applyTo(operator, applyTo('singleToDouble', value))),
});

const magnitude = (value: Expression): Expression => choice(less(value, 0), minus(0, value), value);

const NUMBERS: Routines = {
  abs: (_, value) => magnitude(signExtended(value, 32)),
  ...named('labs llabs', (_, value) => magnitude(value)),
  ...onFloats('sqrt', 'squareRoot'),
  ...onFloats('floor', 'floor'),
  ...onFloats('ceil', 'ceiling'),
  fmod: (_, a, b) => apply('floatRemainder', a, b),
};

const sort: Routine = (code, items, count, size, compare) => {
  const spare = code.allocate(size);
  code.count(
    (index) => below(index, count),
    (index) => {
      const item = code.variable(plus(items, times(index, size)));
      const before = minus(item, size);
      const isMisplaced = (): Expression => {
        const result = code.variable(0);
        code.when(differs(item, items), () =>
          code.set(result, less(0, signExtended(code.call(compare, before, item), 32))),
        );
        return result;
      };
      code.while(isMisplaced, () => {
        code.copy(spare, item, size);
        code.copy(item, before, size);
        code.copy(before, spare, size);
        code.set(item, before);
      });
    },
  );
  code.free(spare);
};

/** Follows the chain of bases from the object's own class, as far as each class has one base. */
const dynamicCast: Routine = (code, object, _from, wanted) => {
  const table = code.load(object, 8);
  const type = code.variable(code.load(plus(table, -8), 8));
  const isOfKind = (kind: string): Expression => {
    const address = code.library.declared(`_ZTVN10__cxxabiv1${kind.length}${kind}E`);
    return equal(code.load(type, 8), address && !('threadLocal' in address) ? plus(address, 16) : 0);
  };
  code.while(
    () => differs(type, wanted),
    () => {
      code.returnIf(isOfKind('__class_type_info'), 0);
      code.when(isZero(isOfKind('__si_class_type_info')), () =>
        code.refuse("'dynamic_cast' is modelled only with single public inheritance"),
      );
      code.set(type, code.load(plus(type, 16), 8));
    },
  );
  return plus(object, code.load(plus(table, -16), 8));
};

export const STANDARD: Routines = {
  ...HEAP,
  ...FAILURES,
  ...VERIFIER,
  ...TIME,
  ...NUMBERS,
  qsort: sort,
  __errno_location: errno,
  strerror: (code) => code.shared('(an empty message)', 1),
  __dynamic_cast: dynamicCast,
};
