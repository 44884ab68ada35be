import { describe, expect, it } from 'vitest';
import { parseTest } from '../../src/dialects/parse-test.js';
import { Source } from '../../src/source/source.js';
import { errorOf, litmus } from './support.js';

const errorIn = (text) => errorOf(() => parseTest(new Source('t', text)));

describe('a bad C test', () => {
  it.each([
    ['int r = 1 +;', '4:12 expected an expression'],
    ['atomic_store(x, 1 +);', "4:20 expected an expression, found ')'"],
    ['atomic_store(x 1);', `4:16 expected ")", found '1'`],
    ['int r = (x[1) + 2;', expect.stringMatching(/^4:13 expected .*"]", found '\)'$/)],
    ['*x = 1', '4:7 expected ";"'],
    ['*x = 1\n*y = 2;', expect.stringMatching(/^[45]:\d+ /)],
    ['int r = 1\nint s = 2;', expect.stringMatching(/^5:1 expected .*";".*found 'int'$/)],
    ['if (*x { }', expect.stringMatching(/^4:8 expected .*"\)"/)],
    ['else *x = 1;', "4:1 expected a statement, found 'else'"],
    ['break;', "4:1 'break' is not inside a loop"],
    ['int r = 09;', "4:9 '09' is not a number"],
    ['1 = 2;', '4:1 expected a variable, *pointer or array[index]'],
    ['/* open', '4:1 this comment is never closed'],
    ['switch (*x) { }', "4:1 'switch' is not supported"],
    ['float f = 0;', "4:1 the type 'float' is not supported"],
    ['int r = x->next;', '4:10 structure members and floating point are not supported'],
    ['int r = sizeof(int);', '4:9 sizeof is not supported'],
    ['atomic_laod(x);', "4:1 Unknown macro atomic_laod; did you mean 'atomic_load'?"],
    ['constructor(x);', '4:1 Unknown macro constructor'],
    ['atomic_store_explicit(x, 1);', '4:1 atomic_store_explicit takes 3 arguments, but is given 2'],
    [
      'atomic_thread_fence(memory_order_aquire);',
      "4:21 expected a memory order; did you mean 'memory_order_acquire'?",
    ],
    ['atomic_store(&w, 1);', expect.stringMatching(/^4:14 'w' is not declared/)],
    ['int r = w[1];', expect.stringMatching(/^4:9 'w' is not declared/)],
    ['*x = 2 − 1;', `4:8 expected ";", found the character '−' (U+2212)`],
    ['int a[*x];', "4:5 an array's length is a constant, at least 1"],
    ['int a[1] = {1, 2};', "4:5 'a' is given too many values"],
    ['int a[2000];', '4:5 an array has at most 1024 cells'],
  ])('%s', (body, message) => expect(errorIn(litmus([body], ''))).toEqual(message));

  it.each([
    ['C t\n{}\nP1(int *x) {}', '3:1 expected P0: threads are numbered in order, from 0'],
    ['C t\n{}\nP0(int *x) {\n*x = 1;\n', '3:12 this "{" is never closed'],
    ['C t\n{}\nexists (x=1)', '3:1 expected a thread, such as P0(int *x) { ... }'],
    ['C t\n{}\nvoid f(int *x) {}', '3:1 functions other than the threads P0, P1, ... are not supported'],
    ['C t\n{}\n{ }\nP0() {}', expect.stringMatching(/^3:1 a block of C outside the threads/)],
    ['C t\n{}\nP0(__int128 *x) {}', "3:4 the type '__int128' is not supported"],
    ['C t\n{ 1:r=1; }\nP0() {}', '2:3 there is no thread 1'],
    ['C t\nVariant=S128\n{}\nP0() {}', "2:1 the variant 'S128' is not supported"],
    ['C t\n{}\nP0() { int r0; }\nexists (0:r1=0)', "4:9 P0 has no variable 'r1'; did you mean 'r0'?"],
  ])('%j', (text, message) => expect(errorIn(text)).toEqual(message));

  it.each([
    ['brackets', `r = ${'('.repeat(1000)}1${')'.repeat(1000)};`],
    ['prefixes', `r = ${'!'.repeat(1000)}1;`],
    ['sums', `r = 1${' + r'.repeat(1000)};`],
    ['commas', `(r${', r'.repeat(2000)});`],
    ['assignments', `${'r = '.repeat(1000)}1;`],
    ['conditionals', `r = ${'r ? 1, '.repeat(500)}1${' : 2'.repeat(500)};`],
    ['blocks', `${'{'.repeat(50000)}${'}'.repeat(50000)}`],
    ['ifs', `${'if (r) '.repeat(50000)};`],
    ['tokens', `int a[] = {${'1, '.repeat(50000)}};`],
  ])('with too many %s meets a limit', (_, body) => {
    expect(errorIn(litmus([body], ''))).toMatch(/^4:\d+ .*(over \d+|too deeply)/);
  });
});
