import { describe, expect, it } from 'vitest';
import { check, explain, fences } from '../../src/index.js';
import { errorIn, litmus, valueOf } from './support.js';

describe('a numbered label', () => {
  it.each([
    ['RISCV', 'li t1,3; 1: addi t0,t0,2; addi t1,t1,-1; bnez t1,1b', '0:t0', 6],
    ['RISCV', '1: j 1f; li t0,1; 1: addi t0,t0,2; j 1f; li t0,1; 1:', '0:t0', 2],
    ['AArch64', '1: ADD W0,W0,#9; 1: ADD W0,W0,#1; CMP W0,#12; B.LT 1b', '0:X0', 12],
    ['X86_64', 'jmp 10f; 0: movl $4,%eax; jmp 2f; 10: jmp 0b; 2:', '0:rax', 4],
    ['PPC', 'li r1,1; cmpwi r1,1; beq 1f; li r1,5; 1:', '0:r1', 1],
    ['ARM', 'B 1f; MOV R0,#1; 1:', '0:R0', 0],
  ])('%s: %s', (architecture, code, place, value) =>
    expect(valueOf(architecture, '', code, place)).toBe(value),
  );

  it.each([
    ['1: nop; j 1f', "invalid 5:3 P0 has no label '1' after this instruction"],
    ['j 1b; 1:', "invalid 4:3 P0 has no label '1' before this instruction"],
    ['1: j 1', "invalid 4:6 write '1b' for the label '1' before this"],
  ])('%s is refused', (code, error) => expect(errorIn(litmus('RISCV', '', [code]))).toContain(error));

  it('survives a repair', () => {
    const threads = ['li t0,1; sw t0,0(%x); sw t0,0(%y)', '1: lw t0,0(%y); beqz t0,1b; 1: lw t1,0(%x)'];
    const { repaired } = fences(litmus('RISCV', '%x=x; %y=y;', threads, 'exists (1:t1=0)'));
    expect(check(repaired).observation).toBe('never');
  });
});

describe('a locked instruction that adds nothing to the stack', () => {
  const buffering = (fence) => {
    const half = (a, b) => `movl $1,(${a}); FENCE; movl (${b}),%eax`;
    const text = litmus('X86_64', '', [half('x', 'y'), half('y', 'x')], 'exists (0:rax=0 /\\ 1:rax=0)');
    return text.replaceAll('FENCE', fence);
  };

  it.each([
    'lock orq $0,(%rsp)',
    'lock orl $0,-64(%rsp)',
    'lock; addl $0,-4(%rsp)',
    'lock addl $0x0,0(%esp)',
  ])('%s is a full fence', (fence) => expect(check(buffering(fence)).observation).toBe('never'));

  it("is one in Intel's syntax too", () => {
    const half = (a, b) => `MOV [${a}],$1; LOCK OR DWORD PTR [ESP-4],0; MOV EAX,[${b}]`;
    expect(
      check(litmus('X86', '', [half('x', 'y'), half('y', 'x')], 'exists (0:EAX=0 /\\ 1:EAX=0)')).observation,
    ).toBe('never');
  });

  it('is an access where the test gives the stack pointer a value', () =>
    expect(valueOf('X86_64', '0:rsp=x; x=5;', 'lock andl $0,(%rsp)', 'x')).toBe(0));

  it.each(['orl $0,(%rsp)', 'lock orl $1,(%rsp)', 'lock orl $0,(%rbx)'])('%s is no fence', (other) =>
    expect(errorIn(buffering(other))).toContain('not an address'),
  );
});

it('LOCK in a cell of its own is told where it belongs', () =>
  expect(errorIn(litmus('X86', '', ['LOCK']))).toContain('4:1 LOCK is a prefix'));

it('a variable that is only listed is 0', () => expect(valueOf('X86', '', 'NOP', 'spare')).toBe(0));

it.each([
  ['AArch64', 'FOO X0,X1', 'FADD D0,D1,D2'],
  ['PPC', 'fence', 'fadd 1,2,3'],
  ['RISCV', 'fance.tso', 'fadd.s ft0,ft1,ft2'],
  ['ARM', 'VERY R0', 'VADD.F32 S0,S1,S2'],
])('%s: %s is unknown, and %s floating point', (architecture, unknown, floating) => {
  expect(errorIn(litmus(architecture, '', [unknown]))).toContain('unknown instruction');
  expect(errorIn(litmus(architecture, '', [floating]))).toContain('floating-point');
});

describe('LDA and STL', () => {
  const threads = ['MOV R0,#1; STR R0,[%x]; STL R0,[%y]', 'LDA R0,[%y]; LDR R1,[%x]'];
  const text = litmus('ARM', '%x=x; %y=y;', threads, 'exists (1:R0=1 /\\ 1:R1=0)');

  it('order under aarch32', () =>
    expect(check(text, { model: 'aarch32' })).toMatchObject({ observation: 'never', notes: [] }));

  it.each([explain, fences])('get a note from %o', (ask) =>
    expect(ask(text).notes).toEqual([expect.stringContaining("'aarch32'")]),
  );

  it('get a note under arm', () => {
    expect(check(text)).toMatchObject({
      observation: 'sometimes',
      notes: [expect.stringContaining("'aarch32'")],
    });
    expect(check(text.replace('STL', 'STR').replace('LDA', 'LDR')).notes).toEqual([]);
  });
});
