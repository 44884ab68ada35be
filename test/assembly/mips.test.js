import { expect, it } from 'vitest';
import { check } from '../../src/analysis/check/check.js';
import { errorIn, litmus, valueOf } from './support.js';

it.each([
  ['li $2,-5', -5],
  ['li $v0,0x7fffffff; addiu $v0,$v0,1', -2147483648],
  ['li $2,0x7fffffff; daddiu $2,$2,1', 2147483648],
  ['addiu $2,$zero,0xffff', -1],
  ['ori $2,$0,0xffff', 65535],
  ['lui $2,0x8000', -2147483648],
  ['li $3,-1; sltu $2,$0,$3', 1],
  ['li $3,-1; slt $2,$0,$3', 0],
  ['li $3,-16; srl $2,$3,28', 15],
  ['li $3,-16; sra $2,$3,2', -4],
  ['li $3,1; dsll32 $2,$3,1', 8589934592],
  ['li $3,0xabc; ext $2,$3,4,4', 11],
  ['li $2,-1; ins $2,$0,0,8', -256],
  ['nor $2,$0,$0', -1],
  ['li $0,7; move $2,$0', 0],
  ['li $2,3; li $3,4; movn $2,$3,$0', 3],
  ['li $2,3; li $3,4; movz $2,$3,$0', 4],
  ['li $3,4; li $2,9; selnez $2,$3,$0', 0],
  ['lw $2,4($4)', -2],
  ['lwu $2,4($a0)', 4294967294],
  ['li $2,1; sc $2,0($4)', 0],
  ['li $3,3; $L1: addiu $2,2; addiu $3,$3,-1; bgtz $3,$L1', 6],
  ['jal f; addiu $2,$2,1; b end; f: li $2,4; jr $ra; end:', 5],
  ['dla $3,a; lw $2,($3)', 1],
])('%s', (code, value) =>
  expect(valueOf('MIPS', 'int64_t 0:$2; int a[2]={1,-2}; 0:$a0=a;', code, '0:$v0')).toBe(value),
);

it.each([
  ['sync', 'never', 'never'],
  ['sync 0x10', 'never', 'never'],
  ['sync_wmb', 'never', 'sometimes'],
  ['sync 18', 'never', 'sometimes'],
  ['sync_rmb', 'sometimes', 'sometimes'],
])('%s orders the pairs that it should', (fence, writes, writeThenRead) => {
  const observe = (threads, condition) =>
    check(litmus('MIPS', '%x=x; %y=y; %one=1;', threads, `exists (${condition})`)).observation;
  const stores = `sw %one,0(%x); ${fence}; sw %one,0(%y)`;
  expect(observe([stores, 'lw $2,0(%y); lw $3,0(%x)'], '1:$2=1 /\\ 1:$3=0')).toBe(writes);
  const half = (a, b) => `sw %one,0(%${a}); ${fence}; lw $2,0(%${b})`;
  expect(observe([half('x', 'y'), half('y', 'x')], '0:$2=0 /\\ 1:$2=0')).toBe(writeThenRead);
});

it.each([
  ['move $2,$40', "invalid 4:9 MIPS has no register '$40'"],
  ['lw $2,$4', "syntax 4:7 expected an address, as in '0($4)'"],
  ['li $2,$3', 'syntax 4:7 expected a number'],
  ['sync 3', 'unsupported 4:6 the kinds of sync are'],
  ['lwc1 $f0,0($4)', "unsupported 4:1 'lwc1': floating-point"],
  ['.set noreorder', "unsupported 4:1 '.set': delay slots are not modelled"],
])('refuses %s', (code, error) => expect(errorIn(litmus('MIPS', '', [code]))).toContain(error));
