import { describe, expect, it } from 'vitest';
import { prepare } from '../../src/analysis/subject/prepare.js';
import { check } from '../../src/index.js';

it.each([
  ['load(x, acquire)', 'load DMB', 'load LWSYNC', 'A', 'load Fence.r.rw'],
  ['load(x)', 'load DMB', 'SYNC load LWSYNC', 'A', 'Fence.rw.rw load Fence.r.rw'],
  ['store(x, 1, release)', 'DMB store', 'LWSYNC store', 'L', 'Fence.rw.w store'],
  ['store(x, 1)', 'DMB store DMB', 'SYNC store', 'L', 'Fence.rw.w store Fence.rw.rw'],
  ['store(x, 1, relaxed)', 'store', 'store', 'store', 'store'],
  ['fence', 'DMB', 'SYNC', 'DMB.SY', 'Fence.rw.rw'],
  ['swap(x, 1)', 'DMB update DMB', 'SYNC update LWSYNC', 'update', 'Fence.rw.rw update Fence.rw.rw'],
])('%s is compiled for arm, power, aarch64 and riscv', (statement, ...expected) => {
  const compiled = ['arm', 'power', 'aarch64', 'riscv'].map((model) => {
    const { code } = prepare(`test t shared x; thread { ${statement}; }`, { model }).program.threads[0];
    return code.map(({ op, annotation }) => annotation?.sets[0] ?? op).join(' ');
  });
  expect(compiled).toEqual(expected);
});

describe('an assembly test under a textbook model', () => {
  const power = (first, second, condition) => `PPC t
    { 0:r2=x; 0:r4=y; 0:r1=1; 1:r2=x; 1:r4=y; 1:r1=1; }
    P0 | P1 ;
    ${second.map((cell, row) => `${first[row] ?? ''} | ${cell} ;`).join('\n')}
    exists (${condition})`;
  const storeBuffering = (fence) =>
    power(
      ['stw r1,0(r2)', fence, 'lwz r3,0(r4)'],
      ['stw r1,0(r4)', fence, 'lwz r3,0(r2)'],
      '0:r3=0 /\\ 1:r3=0',
    );
  const messagePassing = (...between) =>
    power(
      ['stw r1,0(r2)', 'lwsync', 'stw r1,0(r4)'],
      ['lwz r3,0(r4)', ...between, 'lwz r5,0(r2)'],
      '1:r3=1 /\\ 1:r5=0',
    );
  const branch = ['cmpw r3,r3', 'beq L', 'L:'];

  it.each(['wo', 'rc'])('keeps the meaning of its fences under %s', (model) => {
    const tests = [
      storeBuffering('sync'),
      storeBuffering('lwsync'),
      messagePassing('lwsync'),
      messagePassing('isync'),
      messagePassing(...branch),
      messagePassing(...branch, 'isync'),
    ];
    const observed = (name) => tests.map((text) => check(text, { model: name }).observation);
    expect(observed(model)).toEqual(['never', 'sometimes', 'never', 'sometimes', 'sometimes', 'never']);
    expect(observed('power')).toEqual(observed(model));
  });

  it("is refused under another machine's, with the reason", () => {
    expect(() => check(storeBuffering('sync'), { model: 'aarch64' })).toThrow(
      "gives no meaning to PPC's fences",
    );
  });
});
