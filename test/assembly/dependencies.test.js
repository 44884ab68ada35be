import { describe, expect, it } from 'vitest';
import { check } from '../../src/analysis/check/check.js';
import { litmus } from './support.js';

/**
 * P1 reads y and then, by the code of a case, reads x or writes 1 to it. P0 is fenced, so the cycle is
 * forbidden exactly if P1 keeps its two accesses in order.
 */
const SHAPES = {
  AArch64: {
    initial: '0:X9=1; 1:X9=1; 0:X10=x; 1:X10=x; 0:X11=y; 1:X11=y; 1:X12=z;',
    reads: ['STR W9,[X10]; DMB SY; STR W9,[X11]', '1:X0=1 /\\ 1:X1=0'],
    writes: ['LDR W0,[X10]; DMB SY; STR W9,[X11]', '1:X0=1 /\\ 0:X0=1'],
  },
  RISCV: {
    initial: '0:a3=1; 1:a3=1; 0:a0=x; 1:a0=x; 0:a1=y; 1:a1=y; 1:a2=z;',
    reads: ['sw a3,0(a0); fence rw,rw; sw a3,0(a1)', '1:t0=1 /\\ 1:t1=0'],
    writes: ['lw t0,0(a0); fence rw,rw; sw a3,0(a1)', '1:t0=1 /\\ 0:t0=1'],
  },
  PPC: {
    initial: '0:r9=1; 1:r9=1; 0:r10=x; 1:r10=x; 0:r11=y; 1:r11=y; 1:r12=z;',
    writes: ['lwz r1,0(r10); sync; stw r9,0(r11)', '1:r1=1 /\\ 0:r1=1'],
  },
  ARM: {
    initial: '0:R9=1; 1:R9=1; 0:R10=x; 1:R10=x; 0:R11=y; 1:R11=y; 1:R12=z;',
    writes: ['LDR R0,[R10]; DMB; STR R9,[R11]', '1:R0=1 /\\ 0:R0=1'],
  },
};

function cases(architecture, shape, rows) {
  const {
    initial,
    [shape]: [first, cycle],
  } = SHAPES[architecture];
  describe(`${architecture}, where P1 ${shape} last`, () => {
    it.each(rows)('%s: %s', (expected, code) => {
      const { observation } = check(litmus(architecture, initial, [first, code], `exists (${cycle})`));
      expect(observation.toLowerCase()).toBe(expected === 'ordered' ? 'never' : 'sometimes');
    });
  });
}

cases('AArch64', 'reads', [
  ['ordered', 'LDR W0,[X11]; AND W2,W0,#8; LDR W1,[X10,W2,SXTW]'],
  ['unordered', 'LDR W0,[X11]; MOV W2,W0; MOV W2,#0; LDR W1,[X10,W2,SXTW]'],
  ['ordered', 'LDR W0,[X11]; STR W0,[X12]; LDR W2,[X12]; EOR W2,W2,W2; LDR W1,[X10,W2,SXTW]'],
  ['unordered', 'LDR W0,[X11]; CMP W0,#1; CSEL W2,WZR,WZR,EQ; LDR W1,[X10,W2,SXTW]'],
  ['unordered', 'LDR W0,[X11]; CBNZ W0,L; L: LDR W1,[X10]'],
  ['ordered', 'LDR W0,[X11]; CBNZ W0,L; L: ISB; LDR W1,[X10]'],
  ['ordered', 'LDR W0,[X11]; DMB LD; LDR W1,[X10]'],
  ['unordered', 'LDR W0,[X11]; DMB ST; LDR W1,[X10]'],
  ['ordered', 'LDAPR W0,[X11]; LDR W1,[X10]'],
  ['ordered', 'LDADDA WZR,W0,[X11]; LDR W1,[X10]'],
  ['unordered', 'LDADDL WZR,W0,[X11]; LDR W1,[X10]'],
  ['ordered', 'CASA W0,W9,[X11]; LDR W1,[X10]'],
  ['ordered', 'LDR W0,[X11]; SWPAL W9,W2,[X12]; LDR W1,[X10]'],
  ['unordered', 'LDR W0,[X11]; SWPAL W9,WZR,[X12]; LDR W1,[X10]'],
]);

cases('AArch64', 'writes', [
  ['ordered', 'LDR W0,[X11]; CMP W0,#1; CSEL W2,W9,W9,EQ; STR W2,[X10]'],
  ['unordered', 'LDR W0,[X11]; CMP W9,#1; CSEL W2,W9,W0,EQ; STR W2,[X10]'],
  ['ordered', 'LDR W0,[X11]; CMP W9,#1; CSEL W2,W0,W9,EQ; STR W2,[X10]'],
  ['unordered', 'LDR W0,[X11]; CMP W0,#1; CSEL W2,W9,W9,EQ; STR W9,[X10]'],
  ['ordered', 'LDR W0,[X11]; TBZ W0,#3,L; L: STR W9,[X10]'],
  ['ordered', 'LDR W0,[X11]; EOR W2,W0,W0; LDR W3,[X12,W2,SXTW]; STR W9,[X10]'],
  ['ordered', 'LDR W0,[X11]; LDXR W2,[X10]; STXR W3,W0,[X10]'],
]);

cases('RISCV', 'reads', [
  ['unordered', 'lw t0,0(a1); bne t0,zero,L; L: fence.i; lw t1,0(a0)'],
  ['ordered', 'lw t0,0(a1); fence.tso; lw t1,0(a0)'],
  ['unordered', 'lw t0,0(a1); fence r,w; lw t1,0(a0)'],
  ['ordered', 'lr.w.aq t0,0(a1); lw t1,0(a0)'],
  ['ordered', 'lw t0,0(a1); amoswap.w.aq.rl zero,a3,(a2); lw t1,0(a0)'],
  ['ordered', 'lw t0,0(a1); sw t0,0(a2); lw t2,0(a2); xor t2,t2,t2; add t2,t2,a0; lw t1,0(t2)'],
  ['unordered', 'lw t0,0(a1); mv zero,t0; add t2,zero,a0; lw t1,0(t2)'],
]);

cases('RISCV', 'writes', [
  ['unordered', 'lw t0,0(a1); amoadd.w zero,t0,(a2); sw a3,0(a0)'],
  ['ordered', 'lw t0,0(a1); xor t1,t0,t0; add t1,t1,a2; amoadd.w zero,a3,(t1); sw a3,0(a0)'],
]);

cases('PPC', 'writes', [
  ['unordered', 'lwz r1,0(r11); lwarx r2,r0,r12; stwcx. r9,r0,r12; bne L; L: stw r9,0(r10)'],
  ['ordered', 'lwz r1,0(r11); lwarx r2,r0,r12; stwcx. r1,r0,r12; bne L; L: stw r9,0(r10)'],
  ['unordered', 'lwz r1,0(r11); eieio; stw r9,0(r10)'],
]);

cases('ARM', 'writes', [
  ['ordered', 'LDR R0,[R11]; DMB OSH; STR R9,[R10]'],
  ['ordered', 'LDR R0,[R11]; DSB ISH; STR R9,[R10]'],
  ['unordered', 'LDR R0,[R11]; DMB NSH; STR R9,[R10]'],
  ['unordered', 'LDR R0,[R11]; DMB ISHST; STR R9,[R10]'],
  ['unordered', 'LDR R0,[R11]; CMP R0,#1; STREQ R9,[R10]'],
  ['unordered', 'LDR R0,[R11]; CMP R0,#1; MOVEQ R2,#1; STR R9,[R10]'],
  ['ordered', 'LDR R0,[R11]; LDREX R2,[R12]; STREX R3,R0,[R12]; CMP R3,#0; BNE L; L: STR R9,[R10]'],
]);

describe('CASP gives each half the dependencies of both', () => {
  const initial = 'int p[2]; 0:X9=1; 1:X9=1; 0:X10=x; 1:X10=x; 0:X11=p; 1:X11=p;';
  const observed = (threads, cycle) =>
    check(litmus('AArch64', initial, threads, `exists (${cycle})`)).observation;

  it('in what it stores', () => {
    const threads = [
      'MOV W2,#2; LDR W3,[X10]; CASP W0,W1,W2,W3,[X11]',
      'STR WZR,[X11]; DMB SY; STR W9,[X10]',
    ];
    expect(observed(threads, '0:X3=1 /\\ p[0]=0 /\\ p[1]=1')).toBe('never');
  });

  it('in what it reads', () => {
    const threads = [
      'CASP W0,W1,W2,W3,[X11]; EOR W4,W0,W0; LDR W5,[X10,W4,SXTW]',
      'STR W9,[X10]; DMB SY; STR W9,[X11,#4]',
    ];
    expect(observed(threads, '0:X1=1 /\\ 0:X5=0')).toBe('never');
  });
});

it('keeps the two halves of an x86 update without LOCK in coherence order', () => {
  const text = litmus('X86', '', ['INC [x]', 'MOV [x],$3', 'MOV EAX,[x]'], 'exists (2:EAX=4 /\\ x=3)');
  expect(check(text).observation).toBe('never');
});
