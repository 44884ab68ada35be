import type { HerdSpelling } from '../herd-hash/spelling.js';

const OPERATION = '(?:add|eor|set|clr|[su]max|[su]min)';
const CONDITIONS = 'eq/ne/ge/gt/le/lt';
const OPTIONS = 'sy/ld/st/ish/ishld/ishst/osh/oshld/oshst/nsh/nshld/nshst';

export const aarch64Spelling = (): HerdSpelling => ({
  capitals: true,
  register: (word) => (/^[wx](?:\d|[12]\d|30|zr)$/i.test(word) ? word.toUpperCase() : undefined),
  forms: [
    ['(?:ldr|str)[bh]?', 'R,[R,#0]', '@m @1,[@2]'],
    ['(?:ldr|str)[bh]?', 'R,[R,R,sxtw #0]', '@m @1,[@2,@3,@4]'],
    ['(?:ldr|str)[bh]?', 'R,[R,R,lsl #0]', '@m @1,[@2,@3]'],
    ['(?:ldr|str)[bh]?', 'R,[R,R,lsl/sxtw #N]', '@m @1,[@2,@3,@4 #@5]'],
    ['(?:ldr|str)[bh]?', 'R,[R] | R,[R,#N] | R,[R,R] | R,[R,R,sxtw]'],
    ['(?:ldar|ldapr|lda?xr|stlr)[bh]?', 'R,[R]'],
    [`(?:stl?xr|(?:cas|swp|ld${OPERATION})a?l?)[bh]?`, 'R,R,[R]'],
    [`st${OPERATION}l?[bh]?`, 'R,[R]'],
    ['mov|cmp', 'R,#N | R,R'],
    ['add|sub|and|orr|eor', 'R,R,#N | R,R,R'],
    ['add', 'R,R,R,sxtw'],
    ['csel', `R,R,R,${CONDITIONS}`],
    [`b|b\\.(?:${CONDITIONS.replaceAll('/', '|')})`, 'L'],
    ['cbn?z', 'R,L'],
    ['dmb|dsb', OPTIONS],
    ['isb|nop', ''],
  ],
});
