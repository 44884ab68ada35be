import { describe, expect, it } from 'vitest';
import { parseTest } from '../../src/dialects/parse-test.js';
import { verify } from '../../src/index.js';
import { Source } from '../../src/source/source.js';

function errorOf(text) {
  try {
    parseTest(new Source('t.litmus', text));
  } catch (error) {
    if (!error.location) throw error;
    return error;
  }
  throw new Error('the test was accepted');
}

/** `@` marks where the error must point. */
function expectError(marked, message) {
  const [text, offset] = [marked.replace('@', ''), marked.indexOf('@')];
  const error = errorOf(text);
  expect(error.message).toContain(message);
  expect(error.location).toMatchObject(new Source('', text).position(offset));
}

const inThread = (code) => `test t\nshared x, y, a[2], counter;\nmutex m;\nthread {\n  ${code}\n}\n`;

describe('an error in a thread names its cause and place', () => {
  it.each([
    ['x = 1@\n  y = 1;', "expected ';' after '1'"],
    ['x = 1 @y = 1;', "expected ';', found 'y'"],
    ['x = (1 + 2@;', "expected ')'"],
    ['x = @;', 'expected an expression'],
    ['x = y ? 1@;', "expected ':'"],
    ['if @x {}', "expected '('"],
    ['@else {}', "follows no 'if'"],
    ['@whlie (x) {}', "did you mean 'while'?"],
    ['@whlie (x) y = 1;', "did you mean 'while'?"],
    ['if (x) {} @esle {}', "did you mean 'else'?"],
    ['atomic @x = 1;', "expected '{' after 'atomic'"],
    ['lock @m;', "expected '(' after 'lock'"],
    ['@int r = x;', "declare a local with 'let'"],
    ['let @if = 1;', 'keyword'],
    ['@shared z;', 'belongs at the top level'],
    ['x @:= 1;', "is written '='"],
    ['store(@&x, 1);', 'no pointers'],
    ['x = @“1”;', 'curly quote'],
    ['x = @09;', 'not a number'],
    ['x = @4294967296;', 'does not fit in 32 bits'],
    ['@/* x = 1;', 'never closed'],
    ['@countr++;', "did you mean 'counter'?"],
    ['@r = x;', "declare a local with 'let'"],
    ['{ let inner; } x = @inner;', 'not declared'],
    ['x = @constructor;', 'not declared'],
    ['@toString();', 'no function'],
    ['let r; let @r;', 'already declared on line 5'],
    ['@tid = 1;', 'constant'],
    ['@x == 1;', 'not used'],
    ['if (@x = 1) {}', "compare with '=='"],
    ['@fnece;', "did you mean 'fence'?"],
    ['@fetch_ad(x, 1);', "did you mean 'fetch_add'?"],
    ['fence(@seqcst);', "did you mean 'seq_cst'?"],
    ['load(x, @release);', 'a load cannot release'],
    ['store(x, 1, @acquire);', 'a store cannot acquire'],
    ['store(x, @release);', 'needs a value'],
    ['@cas(x, 1);', 'too few arguments: write cas(variable, old, new)'],
    ['cas(x, 0, 1, acq_rel, @release);', 'cannot release'],
    ['@swap(x, 1, acquire, relaxed);', 'too many arguments'],
    ['@wait();', 'write wait(barrier) or wait(condvar, mutex)'],
    ['signal(@m);', 'not a condition variable'],
    ['xabort(@256);', 'from 0 to 255'],
    ['if (xbegin() == @_XBEGIN_STARTED) {}', 'xbegin() is true when'],
    ['x = xstatus() & @_XABORT_RETRY;', "did you mean 'XABORT_RETRY'?"],
    ['let n = 2; let b[@n];', 'numbers and constants'],
    ['let b[1] = {1, @2};', 'too many values'],
    ['let @b = {1};', 'takes one value'],
    ['let b[2]; x = @b;', 'name one cell'],
    ['let b[2]; load(@b[0]);', 'a local array, not a shared variable'],
    ['let r; swap(@r, 1);', 'a local, not a shared variable'],
    ['lock(@x);', 'not a mutex'],
    ['@m = 1;', 'a mutex, not a shared variable'],
    ['@a = 1;', 'is an array'],
    ['@x[0] = 1;', 'not an array'],
    ['let r = @lock(m);', 'gives no value'],
    ['@break;', 'outside any loop'],
    ['@retry;', 'outside any atomic block'],
    ['irrevocable { atomic { @retry; } }', 'irrevocable'],
    ['return @1;', 'a thread returns no value'],
    ['if (false) x = @missing;', 'not declared'],
  ])('%s', (code, message) => expectError(inThread(code), message));
});

describe('an error at the top level names its cause and place', () => {
  it.each([
    ['@shraed x;', "did you mean 'shared'?"],
    ['shared x@\nthread {}', "expected ';'"],
    ['shared x; sync @x;', 'already declared'],
    ['shared a[2] = {1, 2, @3};', 'too many values'],
    ['shared x; const N = @x;', 'numbers and constants'],
    ['const N = 1 / @0;', 'division by zero'],
    ['shared x; thread {} forall (1 / @x == 0)', 'divide only by a constant'],
    ['barrier @b;', 'number of threads'],
    ['thread[@0] {}', 'at least 1'],
    ['thread @{\nthread {}', 'never closed'],
    ['thread {} @}', 'closes nothing'],
    ['shared x;@', 'no thread'],
    ['fn f() { g(); } fn g() { @f(); } thread {}', 'f calls g calls f'],
    ['fn unused() { @oops = 1; } thread {}', 'not declared'],
    ['fn f() { @r = 1; } thread { let r; f(); }', 'not declared'],
    ['fn f() { @break; } thread { while (true) f(); }', 'outside any loop'],
    ['fn f(l) { test_and_set(@l); } thread {}', "write the parameter as 'shared l'"],
    ['fn f(b) { @b[0] = 1; } thread {}', "write the parameter as 'shared b[]'"],
    ['fn f(@&l) {} thread {}', "is written 'shared name'"],
    ['fn f(const @n) {} thread {}', "not declared with 'const'"],
    ['fn f(mutex m) { @m = 1; } thread {}', 'a mutex, not a shared variable'],
    ['fn f(shared v) { @v[0] = 1; } thread {}', 'not an array'],
    ['fn f(shared v) {} thread { f(@1); }', 'expected the name of a shared variable'],
    ['shared x; fn f(sync v) {} thread { f(@x); }', 'not a sync variable'],
    ['shared x; fn f(shared v[]) {} thread { f(@x); }', 'not an array'],
    ['shared a[2]; fn f(v[]) {} thread { f(@a); }', "write 'shared v[]'"],
    ['@cond c;', "declared with 'condvar'"],
    ['condvar c; thread { wait(@c); }', 'wait(condvar, mutex)'],
    ['mutex m; condvar c; fn f() { @wait(c, m); } thread { atomic { f(); } }', "wait with 'retry'"],
    ['mutex m; condvar c; thread[32] { lock(m); @wait(c, m); }', 'only the first 31 threads'],
    ['thread { let b[2]; } exists (@0:b == 1)', "as in '0:b[0]'"],
    ['thread { let b[2]; } exists (0:b[@2] == 1)', 'out of range'],
    ['fn f() {} thread { let r = @f(); }', 'gives no value'],
  ])('%s', (code, message) => expectError(`test t\n${code}\n`, message));
});

describe('an error in a condition names its cause and place', () => {
  it.each([
    ['exists (@0:r = 1)', "compare with '=='"],
    ['exists (0:r == 1 @/\\ x == 1)', "is written '&&'"],
    ['exists (@P0:r == 1)', "write '0:'"],
    ['exists (@r == 1)', "did you mean '0:r'?"],
    ['exists (@1:r == 1)', 'no thread 1'],
    ['exists (0:@inner == 1)', 'at its top level'],
    ['exists (a[@2] == 1)', 'out of range'],
    ['exists (@m == 0)', 'not part of a final state'],
    ['exists (x) @forall (y)', 'only one condition'],
    ['exists (x) @thread {}', 'must come last'],
  ])('%s', (code, message) => expectError(inThread('let r = x; { let inner; }') + code, message));
});

describe('past a limit, the error says so', () => {
  const chain = (length, body) =>
    Array.from({ length }, (_, i) => `fn f${i + 1}() { ${body(`f${i}();`)} }`).join('\n');
  it.each([
    ['brackets', inThread(`x = ${'('.repeat(5000)}1${')'.repeat(5000)};`)],
    ['blocks', inThread('{'.repeat(5000))],
    ['statements', inThread(`${'if (x) '.repeat(3000)};`)],
    ['prefixes', inThread(`x = ${'!'.repeat(500)}1;`)],
    ['operators', inThread(`x = ${'1 - '.repeat(500)}1;`)],
    ['choices', inThread(`x = ${'y ? '.repeat(3000)}1${' : 1'.repeat(3000)};`)],
    ['tokens', inThread('x = 1;'.repeat(20_000))],
    ['threads', 'test t\nthread[200] {} thread[200] {}'],
    ['an array', 'test t\nshared a[2000000000];'],
    ['cells', `test t\nshared ${Array.from({ length: 100 }, (_, i) => `a${i}[1024]`)};`],
    ['calls that double', `test t\nfn f0() {} ${chain(40, (call) => call + call)} thread {}`],
    ['calls that nest', `test t\nfn f0() {} ${chain(200, (call) => call)} thread {}`],
  ])('%s', (_, text) => expect(errorOf(text).kind).toBe('limit'));
});

it.each([
  ['assert(x == 0 && "starts at 0; // (see \\"init\\")" " and so on");', 'correct'],
  ['assert(x == 1 && "text");', 'violated'],
  ['if (x == 0) assert(!"unreachable {");', 'violated'],
])('the message of an assertion is no error: %s', (body, verdict) =>
  expect(verify(`test t\nshared x;\nthread { ${body} }`).verdict).toBe(verdict),
);
