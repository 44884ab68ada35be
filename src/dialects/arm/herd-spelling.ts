import { symbolicRegister, type HerdSpelling } from '../herd-hash/spelling.js';

export const armSpelling = (): HerdSpelling => ({
  capitals: true,
  register: (word) => (/^r(?:\d|1[012])$/i.test(word) ? word.toUpperCase() : symbolicRegister(word)),
  forms: [
    ['(?:ldr|str)(?:eq|ne)?', 'R,[R] | R,[R,R]'],
    ['(?:ldr|str)(?:eq|ne)?|ldrex', 'R,R', '@m @1,[@2]'],
    ['ldrex|ldaex|lda|stl', 'R,[R]'],
    ['strex|stlex', 'R,R,[R]'],
    ['mov(?:eq|ne)?|cmp', 'R,#N | R,N', '@m @1,#@2'],
    ['mov(?:eq|ne)?|cmp', 'R,R'],
    ['adds?|subs?|ands?|orr', 'R,R,#N | R,R,N', '@m @1,@2,#@3'],
    ['adds?|subs?|eors?', 'R,R,R'],
    ['b|beq|bne', 'L'],
    ['cbn?z', 'R,L'],
    ['dmb|dsb', ' | sy', '@m'],
    ['dmb|dsb', 'st/ish/ishst/nsh/nshst/osh/oshst'],
    ['isb', ''],
  ],
});
