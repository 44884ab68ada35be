import { describe, expect, it } from 'vitest';
import { loadModel } from '../../src/index.js';
import { aarch64Mp, assembly, library, powerIriw, powerMp, repair, summary } from './support.js';

describe('known answers', () => {
  it.each([
    ['shapes/SB', 'tso', ['0:fence', '1:fence']],
    ['shapes/SB+fence+po', 'tso', ['1:fence']],
    ['shapes/MP', 'tso', []],
    ['shapes/MP', 'pso', ['0:release']],
    ['shapes/MP', 'power', ['0:release', '1:acquire']],
    ['shapes/IRIW', 'power', ['2:fence', '3:fence']],
    ['locks/peterson', 'tso', ['0:fence', '1:fence']],
  ])('%s under %s', (path, model, expected) => {
    expect(summary(repair(library(path), { model }))).toEqual(expected);
  });

  it.each([
    ['IRIW on Power', powerIriw(), ['1:sync', '3:sync']],
    ['MP on Power', powerMp([], []), ['0:lwsync', '1:lwsync']],
    ['MP on Power with a branch', powerMp(['lwsync'], ['cmpw r5,r5', 'beq L', 'L:']), ['1:isync']],
    ['MP on AArch64', aarch64Mp('X2', 'X2'), ['0:release', '1:acquire']],
    ['MP on AArch64 where no form fits', aarch64Mp('X2,XZR', 'X2,XZR'), ['0:DMB ST', '1:DMB LD']],
    [
      'SB on x86',
      assembly(
        'X86 t\n{ }',
        [
          ['MOV [x],$1', 'MOV EAX,[y]'],
          ['MOV [y],$1', 'MOV EAX,[x]'],
        ],
        '0:EAX=0 /\\ 1:EAX=0',
      ),
      ['0:MFENCE', '1:MFENCE'],
    ],
    [
      'SB on x86-64',
      assembly(
        'X86_64 t\n{ }',
        [
          ['movl $1,(x)', 'movl (y),%eax'],
          ['lock; incl (y)', 'movl (x),%eax'],
        ],
        '0:rax=0 /\\ 1:rax=0',
      ),
      ['0:mfence'],
    ],
    [
      'MP on ARM',
      assembly(
        'ARM t\n{ 0:R0=1; 0:R1=x; 0:R2=y; 1:R1=x; 1:R2=y; }',
        [
          ['STR R0,[R1]', 'STR R0,[R2]'],
          ['LDR R3,[R2]', 'LDR R4,[R1]'],
        ],
        '1:R3=1 /\\ 1:R4=0',
      ),
      ['0:DMB ST', '1:DMB'],
    ],
    [
      'MP on RISC-V',
      assembly(
        'RISCV t\n{ 0:x5=1; 0:x6=x; 0:x7=y; 1:x6=x; 1:x7=y; }',
        [
          ['sw x5,0(x6)', 'amoswap.w x0,x5,(x7)'],
          ['lw x8,0(x7)', 'lw x9,0(x6)'],
        ],
        '1:x8=1 /\\ 1:x9=0',
      ),
      ['0:release', '1:fence r,r'],
    ],
  ])('%s', (_, text, expected) => {
    expect(summary(repair(text))).toEqual(expected);
  });

  it('gives C its orders and fences', () => {
    const text = (reader, condition) => `C t\n{ }
P0(atomic_int *x, atomic_int *y) {
  atomic_store_explicit(x, 1, memory_order_relaxed);
  int r = atomic_exchange_explicit(y, 1, memory_order_relaxed);
}
P1(atomic_int *x, atomic_int *y) {
  int r = ${reader};
  int s = atomic_load_explicit(x, memory_order_relaxed);
}
exists (${condition})\n`;
    const mp = repair(text('atomic_load_explicit(y, memory_order_relaxed)', '1:r=1 /\\ 1:s=0'));
    expect(summary(mp)).toEqual(['0:release', '1:acquire']);
    expect(mp.repaired).toContain('atomic_exchange_explicit(y, 1, memory_order_release)');
    const r = repair(text('0; atomic_store_explicit(y, 2, memory_order_relaxed)', 'y=2 /\\ 1:s=0'));
    expect(r.fences[1]).toEqual({
      thread: 1,
      line: 9,
      column: 3,
      kind: 'atomic_thread_fence(memory_order_seq_cst)',
    });
  });

  it("asks a user's model, and offers only the primitives that its macros define", () => {
    const macros = {
      file: 'm.def',
      text: 'READ_ONCE(X) __load{once}(X)\nWRITE_ONCE(X,V) { __store{once}(X,V); }\nsmp_mb() { __fence{mb}; }\n',
    };
    const bell = { file: 'm.bell', text: '"b"\nenum Tags = \'once || \'mb\ninstructions F[Tags]\n' };
    const model = loadModel('"m"\nacyclic fencerel(Mb) | rfe | co | fr', { macros, bell });
    const text = `C t\n{ }\nP0(int *x, int *y) { WRITE_ONCE(*x, 1); WRITE_ONCE(*y, 1); }
P1(int *x, int *y) { int r = READ_ONCE(*y); int s = 0; if (r) s = READ_ONCE(*x); }\nexists (1:r=1 /\\ 1:s=0)\n`;
    expect(summary(repair(text, { model }))).toEqual(['0:smp_mb()', '1:smp_mb()']);
  });
});
