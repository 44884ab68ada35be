// What `verify` finds in a C program, and what it must not take for an error.
import { describe, expect, test } from 'vitest';
import { CLANG, twoThreads, verified } from './support.js';

const inMain = (body, before = '') => `${before}\nint main(void) { ${body} }`;
const PAIR = 'struct pair { char a; int b; };';

describe.skipIf(!CLANG)('errors in C programs', () => {
  test.each([
    ['int *p = malloc(4); *p = 1; free(p); return *p;', /^use after free of \*p /],
    ['int *p = malloc(4); free(p); free(p);', /^double free of p /],
    [
      'char *p = mmap(0, 9, 3, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0); p[99]++; munmap(p, 9); *p = 1;',
      /^use after free/,
    ],
    ['int x; free(&x);', /^free of a pointer that no allocation returned/],
    ['int *p = malloc(8), *q = realloc(p, 16); *p = 1;', /^use after free/],
    ['struct pair *p = 0; return p->b;', /^access through a null pointer/],
    ['int a[2], i = 2; a[i] = 1;', /^out-of-bounds access to a\[2\], outside the 8 bytes of a /],
    ['int *p = malloc(8); p[-1] = 1;', /^out-of-bounds access to p\[-1\]/],
    ['char s[3]; strcpy(s, "abc");', /^out-of-bounds access/],
    ['int x; return x + 1;', /'x', which was never written/],
    ['struct pair *p = malloc(sizeof *p); p->a = 1; return p->b;', /never written: p->b /],
    ['struct pair p, q; p.a = 1; q = p; return q.b;', /never written/],
    ['int *p; { int x = 1; p = &x; } return *p;', /after its lifetime has ended/],
    ['char *s = "a"; *s = 0;', /^write to a constant/],
    ['int zero = 0; return 1 / zero;', /^division by zero/],
    ['void (*f)(void) = 0; f();', /^call through a null pointer/],
    ['char *p = calloc(1, 16); return atomic_load((atomic_int *)(p + 2));', /^misaligned atomic access/],
    ['pthread_mutex_unlock(&m);', /^unlock of a mutex that the thread does not hold/],
    ['pthread_mutex_lock(&m); pthread_mutex_destroy(&m);', /destroyed while it is held/],
    ['pthread_mutex_destroy(&m); pthread_mutex_lock(&m);', /^use of a mutex that was destroyed/],
    ['pthread_mutex_lock(&m); pthread_mutex_lock(&m);', /^thread 0 waits for ever/],
    ['abort();', /^'abort' is called/],
  ])('%s', (body, message) => {
    const before = `#include <sys/mman.h>\n${PAIR} pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;`;
    expect(verified(inMain(body, before)).counterexample.message).toMatch(message);
  });

  test.each([
    ['struct pair p, q; p.a = 1; p.b = 2; q = p; assert(q.b == 2);', 'copying padding'],
    ['struct pair p, q; p.a = 1; q = p; assert(q.a == 1);', 'copying a member that was never written'],
    ['struct { int a : 3, b : 5; } s; s.b = 2; assert(s.b == 2);', 'setting one bit-field'],
    ['free(0); malloc(4);', 'freeing null, and leaking'],
    ['if (0) puts(getenv("HOME")); printf("%d", 1);', 'output, and a call that is never reached'],
  ])('%s is no error: %s', (body) => expect(verified(inMain(body, PAIR)).verdict).toBe('correct'));

  test.each([
    ['a free and a read', 'int *p;', 'p = calloc(1, 4);', 'free(p);', 'int r = *p;', /free/],
    ['two frees', 'int *p;', 'p = malloc(4);', 'free(p);', 'free(p);', /free/],
    [
      'an allocation and a write through a relaxed pointer',
      'int *_Atomic p;',
      '',
      'atomic_store_explicit(&p, malloc(4), memory_order_relaxed);',
      'int *q = atomic_load_explicit(&p, memory_order_relaxed); if (q) *q = 1;',
      /^data race on .*allocates it/,
    ],
    [
      'two bit-fields',
      'struct { int a : 3, b : 5; } s;',
      '',
      's.a = 1;',
      's.b = 1;',
      /^data race on s\.\{a, b\}/,
    ],
    ['a copy and a member', `${PAIR} struct pair p, q;`, '', 'q = p;', 'p.b = 1;', /^data race on p\.b/],
    ['a word and its byte', 'union { int w; char b[4]; } u;', '', 'u.w = 1;', 'u.b[3] = 1;', /^data race/],
    [
      "a thread's local and its pthread_exit",
      'int *_Atomic p;',
      '',
      'int x = 0; p = &x; pthread_exit(0);',
      'int *q = p; if (q) *q = 1;',
      /lifetime/,
    ],
    [
      'a thread-local variable and the end of its thread',
      'int *_Atomic p; _Thread_local int own;',
      '',
      'p = &own;',
      'int *q = p; if (q) *q = 1;',
      /lifetime/,
    ],
  ])('%s race', (_, globals, setUp, first, second, message) => {
    expect(verified(twoThreads({ globals, setUp, first, second })).counterexample.message).toMatch(message);
  });

  test('neighbouring bytes do not race', () => {
    const text = twoThreads({ globals: 'char b[2];', first: 'b[0] = 1;', second: 'b[1] = 2;' });
    expect(verified(text).verdict).toBe('correct');
  });

  test.each([
    ['getenv("HOME");', /the function 'getenv' is not modelled/],
    ['__asm__ volatile("mfence");', /inline assembly is not supported: "mfence"/],
    ['return rand();', /'rand' has too many results/],
    ['extern int other; return other;', /the variable 'other' is not defined/],
  ])('%s is refused by name and line', (body, message) => {
    expect(() => verified(inMain(body))).toThrow(
      expect.objectContaining({
        kind: 'unsupported',
        message: expect.stringMatching(message),
        location: expect.objectContaining({ file: 'main.c', line: 2 }),
      }),
    );
  });

  test.each([
    ['int f(int n) { return f(n + 1) + 1; }', 'f(0);', /1000 calls in progress/],
    ['', 'malloc(1L << 40);', /bytes in one object/],
    ['atomic_int n;', 'for (;;) n++;', /the loop at main\.c:2 /],
  ])('%s %s meets a limit, and is unknown', (before, body, cause) => {
    const { verdict, incomplete } = verified(inMain(body, before));
    expect({ verdict, incomplete }).toEqual({
      verdict: 'unknown',
      incomplete: [expect.stringMatching(cause)],
    });
  });
});
