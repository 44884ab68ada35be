// Each primitive with a right use and a wrong one. `BUG` is 0 in the first and 1 in the second.
import { describe, expect, test } from 'vitest';
import { races, verify } from '../../src/index.js';
import { CLANG, irOf, twoThreads, verified } from './support.js';

const LOCKED = (body) => `pthread_mutex_lock(&m); ${body} pthread_mutex_unlock(&m);`;
const GLOBALS = `int data, ready; atomic_int flag; sem_t s; pthread_spinlock_t spin; pthread_barrier_t barrier; \
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER; pthread_cond_t c = PTHREAD_COND_INITIALIZER; \
pthread_rwlock_t rw = PTHREAD_RWLOCK_INITIALIZER; pthread_once_t once = PTHREAD_ONCE_INIT; \
void set(void) { data++; } struct timespec t; _Atomic __int128 wide;`;
const FUTEX = (operation, value) => `syscall(SYS_futex, &flag, ${operation}, ${value}, 0, 0, 0);`;

const IN_C = {
  mutex: { first: LOCKED('data++;'), second: `if (BUG) data++; else { ${LOCKED('data++;')} }` },
  trylock: {
    first: LOCKED('data++;'),
    second:
      'int busy = pthread_mutex_trylock(&m); if (!busy) pthread_mutex_unlock(&m); assert(!BUG || !busy);',
  },
  spinlock: {
    setUp: 'pthread_spin_init(&spin, 0);',
    first: 'pthread_spin_lock(&spin); data++; pthread_spin_unlock(&spin);',
    second: 'pthread_spin_lock(&spin); data++; if (!BUG) pthread_spin_unlock(&spin);',
    wrong: 'deadlock',
  },
  rwlock: {
    first: 'pthread_rwlock_rdlock(&rw); int r = data; pthread_rwlock_unlock(&rw);',
    second:
      '(BUG ? pthread_rwlock_rdlock : pthread_rwlock_wrlock)(&rw); data = 1; pthread_rwlock_unlock(&rw);',
  },
  barrier: {
    setUp: 'pthread_barrier_init(&barrier, 0, 2 + BUG);',
    first: 'data = 1; pthread_barrier_wait(&barrier);',
    second: 'pthread_barrier_wait(&barrier); assert(data);',
    wrong: 'deadlock',
  },
  once: {
    first: 'pthread_once(&once, set); assert(data == 1);',
    second: 'if (!BUG) pthread_once(&once, set); assert(data == 1);',
  },
  semaphore: {
    setUp: 'sem_init(&s, 0, BUG);',
    first: 'data = 1; sem_post(&s);',
    second: 'sem_wait(&s); assert(data);',
  },
  'a spurious wake-up': {
    first: LOCKED('ready = 1; pthread_cond_signal(&c);'),
    second: LOCKED('while (!ready) { pthread_cond_wait(&c, &m); if (BUG) break; } assert(ready);'),
  },
  'a waiter that only a spurious wake-up could free': {
    first: LOCKED('ready = 1; if (!BUG) pthread_cond_broadcast(&c);'),
    second: LOCKED('while (!ready) pthread_cond_wait(&c, &m);'),
    wrong: 'deadlock',
  },
  'a wait that times out': {
    first: LOCKED('ready = 1; pthread_cond_signal(&c);'),
    second: LOCKED(
      'int e = 0; while (!ready && e != ETIMEDOUT) e = pthread_cond_timedwait(&c, &m, &t); assert(ready || !BUG);',
    ),
  },
  'a wait that times out for ever': {
    first: LOCKED('ready = !BUG;'),
    second: LOCKED(
      'while (!ready) { struct timespec d; clock_gettime(0, &d); d.tv_sec++; pthread_cond_timedwait(&c, &m, &d); }',
    ),
    wrong: 'deadlock',
  },
  futex: {
    first: `if (!BUG) flag = 1; ${FUTEX(1, 1)} flag = 1;`,
    second: `while (!flag) ${FUTEX(0, 0)}`,
    wrong: 'deadlock',
  },
  'the __sync builtins': {
    first:
      'data = 1; if (BUG) __atomic_store_n(&ready, 1, __ATOMIC_RELAXED); else __sync_fetch_and_add(&ready, 1);',
    second: 'while (!__sync_fetch_and_or(&ready, 0)) __asm__ volatile("" ::: "memory"); assert(data);',
  },
  'a compare-and-swap of 16 bytes': {
    first: 'wide = (__int128)1 << 64 | !BUG;',
    second:
      '__int128 old = 1; assert(!atomic_compare_exchange_strong(&wide, &old, 7)); assert(old >> 64 == (long)old);',
  },
  'a spin that backs off': {
    first: 'flag = !BUG;',
    second:
      'for (int spins = 0; !flag; ) if (++spins > 100) { sched_yield(); spins = 0; } else if (spins > 9) spins += 2;',
    wrong: 'deadlock',
  },
  'an assumption': {
    first: 'data = 1; flag = 1;',
    second: '__VERIFIER_assume(flag || BUG); assert(data);',
  },
};

const IN_CPP = {
  'condition_variable::wait_for': `
    std::mutex m; std::condition_variable c; bool ready = false;
    std::thread t([&] { std::lock_guard<std::mutex> guard(m); ready = true; c.notify_one(); });
    { std::unique_lock<std::mutex> guard(m);
      bool seen = c.wait_for(guard, std::chrono::seconds(1), [&] { return ready; });
      assert(ready || (!seen && !BUG)); }
    t.join();`,
  shared_ptr: `
    auto p = std::make_shared<int>(1); int *raw = p.get();
    std::thread t([p]() mutable { assert(*p == 1); p.reset(); });
    p.reset(); if (BUG) assert(*raw == 1);
    t.join();`,
  future: `
    std::promise<int> p; auto f = p.get_future(); int data = 0;
    std::thread t([&] { data = 1; p.set_value(3); });
    assert((BUG || f.get() == 3) && data == 1);
    t.join();`,
  latch: `
    std::latch done(1); int data = 0;
    std::thread t([&] { data = 1; done.count_down(); if (BUG) data = 2; });
    done.wait(); assert(data == 1);
    t.join();`,
};

/** Both programs come from one run of clang: the constant that stands for `BUG` is replaced in the IR. */
function verdictsOf(text, name, flags) {
  const ir = irOf(`static const volatile int bug = 987654321;\n${text}`, name, ['-DBUG=bug', ...flags]);
  return [0, 1].map((bug) => verify(ir.replaceAll('987654321', bug)).verdict);
}

describe.skipIf(!CLANG)('synchronization', () => {
  test.each(Object.entries(IN_C))('%s', (_, { wrong = 'violated', ...parts }) => {
    const verdicts = verdictsOf(twoThreads({ globals: GLOBALS, ...parts }), 'main.c', [
      '-include',
      'sys/syscall.h',
      '-include',
      'unistd.h',
    ]);
    expect(verdicts).toEqual(['correct', wrong]);
  });

  test.each(Object.entries(IN_CPP))('%s', (name, body) => {
    const header = name === 'shared_ptr' ? 'memory' : name.split('::')[0];
    const verdicts = verdictsOf(`#include <${header}>\nint main() { ${body} }`, 'main.cpp', ['-std=c++20']);
    expect(verdicts).toEqual(['correct', 'violated']);
  });

  test.each([
    ['throw 1;', /'throw' is not supported/],
    ['std::mutex m; std::lock_guard<std::mutex> guard(m); pthread_exit(0);', /runs destructors/],
  ])('%s is refused in C++', (body, message) =>
    expect(() => verified(`int main() { ${body} }`, { name: 'main.cpp' })).toThrow(message),
  );

  test('a later relaxed store continues a release sequence under rc11, but not under rc20', () => {
    const ir = irOf(
      twoThreads({
        globals: 'int data; atomic_int flag;',
        first: 'data = 1; flag = 1; atomic_store_explicit(&flag, 2, memory_order_relaxed);',
        second: 'if (flag == 2) assert(data);',
      }),
    );
    expect(verify(ir, { model: 'rc11' }).verdict).toBe('correct');
    expect(verify(ir)).toMatchObject({ model: 'rc20', verdict: 'violated' });
  });

  test.each([
    [LOCKED('data++;'), {}, 'race-free', false],
    ['flag++;', {}, 'race-free', false],
    ['atomic_fetch_add_explicit(&flag, 1, memory_order_relaxed);', {}, 'race-free', true],
    ['data++;', {}, 'racy', false],
    ['data++;', { sync: ['data'] }, 'race-free', true],
  ])('races on %s with %o', (body, options, verdict, weakOrders) => {
    const ir = irOf(twoThreads({ globals: GLOBALS, first: body, second: body }));
    expect(races(ir, options)).toMatchObject({ verdict, weakOrders });
  });

  test.each([
    ['(int *)(word & ~(uintptr_t)1)', 'correct'],
    ['&data + (word - word)', 'correct'],
    ['&data', 'violated'],
    ['({ int *p = &data; for (int i = 0; i < 2; i++) if (i == 5) p = (int *)word; p; })', 'violated'],
  ])('under aarch64, a read of %s after a relaxed load is %s', (address, verdict) => {
    const text = twoThreads({
      globals: 'int data; _Atomic uintptr_t tagged;',
      first: 'data = 1; atomic_store_explicit(&tagged, (uintptr_t)&data | 1, memory_order_release);',
      second: `uintptr_t word = atomic_load_explicit(&tagged, memory_order_relaxed); if (word) assert(*(${address}));`,
    });
    expect(verified(text, { model: 'aarch64' }).verdict).toBe(verdict);
  });
});
