import { symbolicRegister, type HerdSpelling } from '../herd-hash/spelling.js';

export const ppcSpelling = (): HerdSpelling => ({
  capitals: false,
  register: (word) => (/^r(?:\d|[12]\d|3[01])$/i.test(word) ? word.toLowerCase() : symbolicRegister(word)),
  forms: [
    ['lbz|lhz|lwz|stb|sth|stw|lwzu|stwu', 'R,N(R) | R,N,R', '@m @1,@2(@3)'],
    // A doubleword access hashes as a word does.
    ['ld', 'R,N(R) | R,N,R', 'lwz @1,@2(@3)'],
    ['std', 'R,N(R) | R,N,R', 'stw @1,@2(@3)'],
    ['ldx', 'R,R,R', 'lwzx @o'],
    ['stdx', 'R,R,R', 'stwx @o'],
    ['l[bhw]zx|st[bhw]x|lwarx|stwcx\\.|(?:add|sub|subf|and|or|xor|mullw|divw)\\.?', 'R,R,R'],
    ['addi|ori|xori|andi\\.|mulli', 'R,R,N'],
    ['li|cmpwi', 'R,N'],
    ['mr|cmpw', 'R,R'],
    ['b', 'L', 'b   '],
    ['b(?:eq|ne|lt|le|gt|ge)', 'L', '@m  '],
    ['sync|lwsync|isync|eieio|nop', ''],
    ['hwsync', '', 'sync'],
  ],
});
