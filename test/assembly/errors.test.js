import { describe, expect, it } from 'vitest';
import { errorIn, litmus } from './support.js';

/** Each row has the architecture, the initial state, one thread's code, the error, and any condition. */
function errors(kind, rows) {
  it.each(rows)('%s {%s} %s', (architecture, initial, code, message, tail = '') =>
    expect(errorIn(litmus(architecture, initial, [code], tail))).toBe(`${kind} ${message}`),
  );
}

describe('a syntax error has its place', () => {
  errors('syntax', [
    ['AArch64', '', 'LDR W0,[X1', "4:8 this '[' is never closed"],
    ['AArch64', '', 'LDR W0', "4:7 expected an address, as in '[X1]': 'LDR' needs more operands"],
    ['AArch64', '', 'L: NOP; L: NOP', "5:1 P0 already has a label 'L'"],
    [
      'AArch64',
      '',
      'NOP',
      "5:1 unexpected 'exist': a condition begins with 'exists', '~exists' or 'forall'",
      'exist (0:X0=1)',
    ],
    ['AArch64', '', 'NOP', "5:19 expected a comparison such as 'x=1', but found ')'", 'exists (0:X0=1 /\\ )'],
    ['RISCV', '', 'fence wr,r', "4:7 expected some of 'iorw', in that order"],
    ['RISCV', '', 'lw a0,a1', "4:7 expected an address, as in '0(x6)'"],
  ]);
});

describe('a test that means nothing is refused with the cause', () => {
  errors('invalid', [
    ['AArch64', '', 'LDRR W0,[X1]', "4:1 unknown instruction 'LDRR' for AArch64; did you mean 'LDR'?"],
    ['AArch64', '', 'LDR W32,[X1]', "4:5 AArch64 has no register 'W32'; did you mean 'W2'?"],
    ['AArch64', '', 'LDR W0,[W1]', "4:9 a base register has 64 bits; did you mean 'X1'?"],
    ['AArch64', '', 'DMB ISHH', "4:5 'ISHH' is not an option of DMB; did you mean 'ish'?"],
    ['AArch64', '', 'CBZ W0,ends; end:', "4:8 P0 has no label 'ends'; did you mean 'end'?"],
    ['AArch64', '', 'LDR W0,[X1]', '4:1 this accesses memory at the integer 0, which is not an address'],
    ['AArch64', 'int a[2]; 0:X1=a;', 'LDR W0,[X1,#8]', "4:1 this access at offset 8 is outside 'a'"],
    ['AArch64', '0:X1=x;', 'NOP', "5:9 the test has no variable 'z'; did you mean 'x'?", 'exists (z=1)'],
    ['AArch64', '', 'NOP', '5:9 there is no thread 1: the test has only P0', 'exists (1:X0=1)'],
    ['AArch64', '', 'NOP', "5:9 AArch64 has no register 'Y0'; did you mean 'X0'?", 'exists (0:Y0=1)'],
    ['AArch64', '2:X0=1;', 'NOP', '2:3 there is no thread 2'],
    ['AArch64', 'x=1; x=2;', 'NOP', "2:8 'x' is given an initial value twice"],
    ['AArch64', 'int a[2]={1};', 'NOP', "2:3 'a' has length 2, but its list of values has length 1"],
    ['X86', '', 'MOV [x],[y]', '4:9 only one operand can be in memory'],
    ['X86', '', 'LOCK MOV [x],$1', "4:1 'mov' cannot take a LOCK prefix"],
    ['X86', '', 'MOV $1,EAX', '4:5 an immediate cannot be written; X86 tests put the destination first'],
    ['X86_64', '', 'movl $1,%eaxx', "4:9 X86_64 has no register '%eaxx'; did you mean '%eax'?"],
    ['X86_64', '', 'movl $1,(%rsii)', "4:10 X86_64 has no register '%rsii'; did you mean '%rsi'?"],
    ['PPC', '', 'lwsnc', "4:1 unknown instruction 'lwsnc' for PPC; did you mean 'lwsync'?"],
    ['PPC', '', 'divw r1,r2,r3', '4:1 this divides by zero, and Power leaves the result undefined'],
    ['ARM', '', 'MOV R16,#1', "4:5 ARM has no register 'R16'; did you mean 'R1'?"],
  ]);
});

describe('what is not modelled is refused by name', () => {
  const NO_MIXED = 'mixed-size accesses are supported only on AArch64, x86, RISC-V and BPF';
  errors('unsupported', [
    [
      'PPC',
      '0:r1=x;',
      'stw r2,0(r1); lbz r2,0(r1)',
      `5:1 'x' is accessed in parts or at two sizes: ${NO_MIXED}`,
    ],
    ['ARM', 'x=256; 0:R1=x;', 'STRB R0,[R1]', `4:1 this writes only a part of 'x': ${NO_MIXED}`],
    ['MIPS', 'int a[2]; 0:$1=a;', 'ld $2,0($1)', `4:1 'a' is accessed in parts or at two sizes: ${NO_MIXED}`],
    ['AArch64', '', 'LDR Q0,[X1]', "4:5 'Q0': floating-point and vector registers are not modelled"],
    ['AArch64', '0:X1=PTE(x);', 'NOP', '2:8 virtual memory is not modelled'],
    ['AArch64', 'x=1; 0:X1=pte_x;', 'LDR X0,[X1]', "2:8 'pte_x': virtual memory is not modelled"],
    ['AArch64', '', 'TLBI VMALLE1', "4:1 'TLBI': virtual memory is not modelled"],
    ['AArch64', '0:X1=x:red;', 'NOP', '2:9 memory tags are not modelled'],
    ['AArch64', '', 'STG X0,[X1]', "4:1 'STG': memory tags are not modelled"],
    [
      'AArch64',
      '0:X1=P0:L;',
      'L: STR W0,[X1]',
      "4:4 an access to the code at 'P0:L': self-modifying code is not supported",
    ],
    ['AArch64', '', 'SVC #0', "4:1 'SVC': faults and exceptions are not modelled"],
    ['AArch64', '', 'NOP', '5:9 faults and exceptions are not modelled', 'exists (fault(P0,x))'],
    ['X86_64', '', 'movnti %eax,(x)', "4:1 'movnti': non-temporal accesses are not modelled"],
    ['X86_64', '', 'pushq %rax', "4:1 'pushq': the stack is not modelled"],
    ['X86_64', '', 'divq %rbx', '4:1 this divides by zero, and faults are not modelled'],
    ['X86_64', '0:rdx=2; 0:rbx=1;', 'divl %ebx', '4:1 this quotient overflows, and faults are not modelled'],
    [
      'X86_64',
      '0:rax=0x8000000000000000; 0:rbx=-1;',
      'cqto; idivq %rbx',
      '5:1 this quotient overflows, and faults are not modelled',
    ],
    ['X86_64', '0:rdx=1; 0:rbx=4;', 'divq %rbx', '4:1 a dividend of more than 64 bits is not modelled'],
    ['PPC', '', 'tbegin.', "4:1 'tbegin.': transactions in assembly are not modelled"],
    ['ARM', '', 'VLDR D0,[R1]', "4:1 'VLDR': floating-point and vector registers are not modelled"],
    ['RISCV', '', 'sfence.vma', "4:1 'sfence.vma': virtual memory is not modelled"],
  ]);

  it('a variant', () => {
    const text = litmus('AArch64', '', ['NOP']).replace('\n', '\nVariant=vmsa\n');
    expect(errorIn(text)).toBe("unsupported 2:1 the variant 'vmsa' (virtual memory) is not modelled");
  });
});

describe('the table of threads', () => {
  it('has a cell for each thread', () =>
    expect(errorIn(litmus('PPC', '', ['nop | nop']))).toBe(
      "syntax 4:1 this row has 2 cells, but there is 1 thread; '|' separates cells",
    ));

  it('does not let a hint swallow the next line', () =>
    expect(errorIn('AArch64 t\n{}\nP0;\nNOP\nMOV W0,#1;\n')).toBe(
      "syntax 4:4 expected ';' at the end of this row",
    ));

  it('comes after only so many unclosed notes', () =>
    expect(errorIn(`PPC t\n${'(*\n'.repeat(200)}{}\nP0;\n`)).toBe(
      'syntax 102:1 this comment is never closed',
    ));

  it('ends each row', () =>
    expect(errorIn('PPC t\n{}\nP0 | P1;\nsync | sync\nsync | sync;\n')).toBe(
      "syntax 4:12 expected ';' at the end of this row",
    ));
});

describe('a limit is named', () => {
  it.each([
    [litmus('RISCV', 'int a[2000];', ['nop']), 'limit 2:3 an array has at most 1024 cells'],
    [litmus('RISCV', '', Array(257).fill('nop')), 'limit 3:1 a test has at most 256 threads'],
    [
      litmus('RISCV', '', ['nop'], `exists ${'('.repeat(5000)}0:a0=1${')'.repeat(5000)}`),
      'limit 5:109 the condition nests over 100 deep',
    ],
  ])('%#', (text, message) => expect(errorIn(text)).toBe(message));
});
