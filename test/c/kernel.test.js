import { describe, expect, it } from 'vitest';
import { check } from '../../src/analysis/check/check.js';
import { parseTest } from '../../src/dialects/parse-test.js';
import { loadModel } from '../../src/models/load-model.js';
import { shippedModel } from '../../src/models/shipped-models.js';
import { Source } from '../../src/source/source.js';
import { errorOf, fixture, litmus, smallKernel, valueOf } from './support.js';

const model = smallKernel();
const macros = new Source('small.def', fixture('small.def').text);
const parse = (body, variants) => parseTest(new Source('t', litmus([body], '')), { macros, variants });

/** Each event's sets, without those that all updates or many fences have. */
function events(body, variants) {
  const own = ({ sets }) => sets.filter((set) => !/^(F\.|RMW$|X$|LK$)/.test(set)).join('+');
  return parse(body, variants)
    .threads[0].code.flatMap((i) => (i.op === 'update' ? [i.read, i.write] : (i.annotation ?? [])))
    .map(own)
    .join(' ');
}

describe('macros', () => {
  it.each([
    ['POKE(*x, 3); int r = PEEK(*x);', 3],
    ['int N = 2, P = 5; give(x, P * N); int r = take(x);', 10],
    ['*x = 7; int r = clear_bits(5, x); r = r * 10 + *x;', 72],
    ['bump(x); int r = add_new(2, x);', 3],
    ['*x = 1; int r = 5 * drained(x);', 5],
    ['int r = swap_if(x, 1, 2); r += swap_if(x, 0, 3); r += swap(x, 4);', 3],
    ['int r = add_unless(x, 5, 0); r += 10 * add_unless(x, 5, 1); r += *x;', 15],
  ])('%s', (body, value) => expect(valueOf(body, { model })).toBe(value));

  it('make a test a kernel test only where it uses them', () => {
    expect([parse('full();').dialect, parse('*x = 1;').dialect]).toEqual(['kernel', 'C']);
  });

  it.each([
    ['  nope(x);', '4:3 Unknown macro nope'],
    ['POKE(*x);', '4:1 POKE takes 2 arguments, but is given 1'],
    ['int r = full();', '4:9 full has no value'],
    ['POKE(x, 1);', "4:6 'x' points to the shared variable: write *x"],
    ['forever(x);', '4:1 macros nest too deeply; does one call itself?'],
    ['broken(x);', expect.stringMatching(/^23:\d+ expected an expression/)],
  ])('refuse %s', (body, message) => expect(errorOf(() => parse(body))).toEqual(message));

  it('cannot blow a small test up', () => {
    const doubling = Array.from({ length: 40 }, (_, i) => `m${i}(X) { m${i + 1}(X); m${i + 1}(X); }\n`);
    const options = { macros: new Source('d', `${doubling.join('')}m40(X) { }`) };
    expect(errorOf(() => parseTest(new Source('t', litmus(['m0(x);'], '')), options))).toMatch(
      /expands to over/,
    );
  });

  it('are asked for when a kernel test has none', () => {
    expect(errorOf(() => check(litmus(['WRITE_ONCE(*x, 1);'], '')))).toMatch(
      /^4:1 Unknown macro WRITE_ONCE; .*--conf linux-kernel\.cfg/,
    );
  });
});

describe('tags', () => {
  it.each([
    ['enter(); take(x);', 'Region-begin Acquire', 'Region-begin Acquire'],
    ['swap(x, 1);', 'Mb Once Once Mb', 'Mb Mb'],
    ['add_new(1, x);', 'Acquire Once', 'Acquire Acquire'],
    ['bump(x);', 'Noreturn Once', 'Noreturn Noreturn'],
    ['grab(x); drop(x);', 'LKR LKW UL', 'LKR LKW UL'],
    ['try_grab(x); is_held(x);', 'LKR LKW LF RL RU', 'LKR LKW LF RL RU'],
  ])('of %s, without lkmmv2 and with it', (body, before, after) => {
    expect([events(body), events(body, ['lkmmv2'])]).toEqual([before, after]);
  });

  it('reach the bell file', () => {
    const flags = (body) => check(litmus([body], ''), { model }).flags;
    expect(flags('enter();')).toEqual(['has-region']);
    expect(flags('int c = cookie(x); return_cookie(x, c);')).toEqual([]);
    expect(flags('int c = cookie(x); return_cookie(x, c + 1);')).toEqual(['wrong-cookie']);
  });

  it.each([
    ['swap_if(z, 0, 1);', 'never'],
    ['swap_if(z, 5, 1);', 'sometimes'],
  ])('fence a compare-exchange only when it succeeds: %s', (between, observation) => {
    const bodies = [`POKE(*x, 1); ${between} int r = PEEK(*y);`, 'POKE(*y, 1); full(); int r = PEEK(*x);'];
    expect(check(litmus(bodies, 'exists (0:r=0 /\\ 1:r=0)'), { model }).observation).toBe(observation);
  });
});

describe('a kernel test under another model', () => {
  const bell = { file: 'b.bell', text: '"Names the locks"\nlet Marked = LKR | LKW | UL' };
  const under = (name) => ({ model: shippedModel(name, { macros: fixture('small.def'), bell }) });

  it('keeps its fences under a textbook one', () => {
    const bodies = ['POKE(*x, 1); full(); int r = PEEK(*y);', 'POKE(*y, 1); full(); int r = PEEK(*x);'];
    expect(check(litmus(bodies, 'exists (0:r=0 /\\ 1:r=0)'), under('wo')).observation).toBe('never');
  });

  it.each([
    ['sc', 'grab(x);', "the kernel's locks"],
    ['tso', 'enter();', "the kernel's tag 'Region-begin'"],
    ['power', 'full();', "the kernel's primitives"],
    ['rc11', 'take(x);', "the kernel's primitives"],
  ])('is refused where %s would ignore %s', (name, body, what) => {
    expect(errorOf(() => check(litmus([body], ''), under(name)))).toContain(
      `4:1 the model '${name}' gives no meaning to ${what}`,
    );
  });

  it('is told of the variant that newer files need', () => {
    const newer = loadModel('"Newer"', {
      macros: { file: 'd', text: 'swap(P,N) __xchg{ONCE}(P,N)' },
      bell: { file: 'b', text: `"Tags"\nenum Tags = 'ONCE\ninstructions R[Tags]\ninstructions W[Tags]` },
    });
    expect(errorOf(() => check(litmus(['swap(x, 1);'], ''), { model: newer }))).toMatch(/variant lkmmv2$/);
  });
});

describe('dependencies', () => {
  it.each([
    ['POKE(*y, 1);', 'sometimes'],
    ['POKE(*y, 1 + r - r);', 'never'],
    ['POKE(*(y + (r ^ r)), 1);', 'never'],
    ['if (r) POKE(*y, 1);', 'never'],
    ['if (r) { } POKE(*y, 1);', 'sometimes'],
    ['int s = 0; if (r) s = 1; if (s) POKE(*y, 1);', 'never'],
    ['int s = 0; if (r) s = 1; POKE(*y, s);', 'sometimes'],
    ['int s = 0; if (r) s = 1; s = 1; if (s) POKE(*y, 1);', 'sometimes'],
    ['int s = 0; for (int i = 0; i < 2; i++) { if (s) POKE(*y, 1); if (r) s = 1; }', 'never'],
    ['if (swap_if(z, 0, r) == 0) POKE(*y, 1);', 'never'],
    ['if (swap_if(z, 5, r) == 0) POKE(*y, 1);', 'sometimes'],
    ['if (!add_unless(z, r, 0)) POKE(*y, 1);', 'sometimes'],
    ['int s = 0; if (r = PEEK(*x)) s = 1; if (s) POKE(*y, 1);', 'never'],
    ['int s = 0; if (PEEK(*x)) s = 1; if (s) POKE(*y, 1);', 'sometimes'],
    ['if (swap_if(z, r, 1) == 0) POKE(*y, 1);', 'never'],
  ])('after r = PEEK(*x): %s', (rest, observation) => {
    const bodies = [`int r = PEEK(*x); ${rest}`, 'int r = take(y); POKE(*x, 1);'];
    expect(check(litmus(bodies, 'exists (0:r=1 /\\ 1:r=1)'), { model }).observation).toBe(observation);
  });
});
