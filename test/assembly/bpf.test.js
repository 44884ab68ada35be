import { expect, it } from 'vitest';
import { check, compare, fences } from '../../src/index.js';
import { fencesPresentation } from '../../src/report/fences-report.js';
import { PLAIN } from '../../src/report/style.js';
import { errorIn, examplesIn, litmus, valueOf } from './support.js';

const example = (name) => examplesIn('bpf').find(({ file }) => file === `${name}.litmus`).text;

it.each([
  ['r0 = -1; w0 += 2', 1],
  ['r0 = -1; w0 = w0', 4294967295],
  ['r0 = 6; r0 |= 1; r0 <<= 2', 28],
  ['r0 = -8; r0 s>>= 1', -4],
  ['r0 = -8; r0 >>= 60', 15],
  ['w0 = 1; w0 <<= 33', 2],
  ['r0 = -7; r0 s/= 2', -3],
  ['r0 = 7; r0 /= r5', 0],
  ['r0 = 7; r0 %= r5', 7],
  ['r2 = 255; r0 = (s8)r2', -1],
  ['r0 = 3; r0 = -r0', -3],
  ['r0 = 0x1234; r0 = be16 r0', 0x3412],
  ['r0 = 0x100000000 ll', 2 ** 32],
  ['r2 = a ll; r2 += 8; r0 = *(u32 *)(r2 - 8)', 5],
  ['r0 = *(u32 *)(r1 + 4)', 4294967294],
  ['r0 = *(s32 *)(r1 + 0x4)', -2],
  ['r2 = -1; if r2 < 1 goto end; r0 = 1; end:', 1],
  ['r2 = -1; if r2 s< 1 goto end; r0 = 1; end:', 0],
  ['r2 = 6; if r2 & 1 goto 1f; r0 = 1; exit; 1: r0 = 2', 1],
  ['r2 = 2; lock *(u32 *)(r1 + 0) |= r2; r0 = *(u32 *)(r1 + 0)', 7],
  ['r0 = 4; w0 = atomic_fetch_xor((u32 *)(r1 + 0), w0); r2 = *(u32 *)(r1 + 0); r0 += r2', 6],
  ['r0 = 9; w0 = xchg32_32(r1 + 0, w0); r2 = *(u32 *)(r1 + 0); r0 += r2', 14],
  ['r0 = 5; r2 = 8; w0 = cmpxchg32_32(r1 + 0, w0, w2); r0 = *(u32 *)(r1 + 0)', 8],
  ['r0 = 4; r2 = 8; w0 = cmpxchg32_32(r1 + 0, w0, w2); r2 = *(u32 *)(r1 + 0); r0 += r2', 10],
])('%s', (code, value) =>
  expect(valueOf('BPF', 'int64_t 0:r0; int a[2]={5,-2}; 0:r1=a;', code, '0:r0')).toBe(value),
);

it.each([
  [0, 'never'],
  [1, 'sometimes'],
])('cmpxchg is a fence only if it succeeds: expecting %i', (expected, observation) => {
  const half = `*(u32 *)(r1 + 0) = 1; r0 = ${expected}; r0 = cmpxchg_64(r3 + 0, r0, r0); r4 = *(u32 *)(r2 + 0)`;
  const initial = '0:r1=x; 0:r2=y; 0:r3=a; 1:r1=y; 1:r2=x; 1:r3=b;';
  expect(check(litmus('BPF', initial, [half, half], 'exists (0:r4=0 /\\ 1:r4=0)')).observation).toBe(
    observation,
  );
});

it('is repaired with a release and an acquire', () => {
  const { verdict, repaired } = fences(example('MP'));
  expect(verdict).toBe('repaired');
  expect(repaired).toContain('store_release((u32 *)(r2 + 0), r3)');
  expect(repaired).toContain('r3 = load_acquire((u32 *)(r2 + 0))');
  expect(check(repaired).observation).toBe('never');
});

it('is not said to have had every fence tried, since it has none', () => {
  const text = fencesPresentation.text([fences(example('SB+locks'))], PLAIN);
  expect(text).toContain('BPF has no fence instruction. With every acquire and release, bpf still allows');
});

it('keeps its orders under the textbook models', () => {
  const { results } = compare(example('MP+rel+acq'));
  expect(results.map(({ model, observation }) => `${model} ${observation}`)).toEqual(
    ['sc', 'tso', 'pc', 'pso', 'wo', 'rc', 'bpf'].map((model) => `${model} never`),
  );
});

it.each([
  ['r11 = 1', "invalid 4:1 BPF has no register 'r11'"],
  ['r0 = *(u24 *)(r1 + 0)', "syntax 4:8 expected a type such as u32, but found 'u24'"],
  ['lock *(u32 *)(r1 + 0) -= r2', "invalid 4:23 'lock' takes"],
  ['r1 = fetch_sub(r2)', 'syntax 4:6 expected an address such as x ll, a number, a register'],
  ['goto nowhere', "invalid 4:6 P0 has no label 'nowhere'"],
  ['*(u64 *)(r10 - 8) = 1', 'unsupported 4:1 the stack is not modelled'],
  ['call 5', "unsupported 4:1 'call': calls are not modelled"],
])('refuses %s', (code, error) => expect(errorIn(litmus('BPF', '', [code]))).toContain(error));
