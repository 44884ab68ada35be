import type { HerdSpelling } from '../herd-hash/spelling.js';

const PLACES = ['R', '[V]', '[R]'];
const pairs = (firsts: readonly string[], seconds: readonly string[]): string =>
  firsts.flatMap((first) => seconds.map((second) => `${first},${second}`)).join('|');

export const x86Spelling = (): HerdSpelling => ({
  capitals: true,
  register: (word) => (/^e(?:[a-d]x|[sd]i)$/i.test(word) ? word.toUpperCase() : undefined),
  forms: [
    ['mov|add|or|xor', pairs(PLACES, [...PLACES, '$N'])],
    ['mov|add|or|xor', 'R,N', '@m @1,$@2'],
    ['mov|add|or|xor', '[V],N | [R],N', '@m [@1],$@2'],
    ['xchg', pairs(PLACES, PLACES)],
    ['cmp', pairs(PLACES, [...PLACES, '$N']), '@m  @o'],
    ['inc|dec', PLACES.join('|'), '@m  @o'],
    ['jmp|je|jne', 'L'],
    ['[mls]fence', ''],
  ],
});

const PLACES_64 = ['R', '(V)', '(R)', 'N(R)'];

export const x86_64Spelling = (): HerdSpelling => ({
  capitals: false,
  register: (word) =>
    /^%(?:[er](?:[a-d]x|[sd]i)|[a-d][xl]|r(?:[89]|1[0-5])d?)$/.test(word) ? word : undefined,
  forms: [
    // An offset of 0 is not printed.
    ['mov[bwlq]', 'R,0(R)', '@m @1,(@3)'],
    ['mov[bwlq]', '$N,0(R)', '@m $@1,(@3)'],
    ['mov[bwlq]', '0(R),R', '@m (@2),@3'],
    ['mov[bwlq]', `${pairs(['R', '$N'], PLACES_64)}|${pairs(PLACES_64, ['R'])}`],
    ['(?:add|or|xor|cmp)[bwlq]', pairs(['R', '$N'], ['R', '(V)', '(R)'])],
    ['xchg[bwlq]', 'R,(V) | R,(R) | (V),R | (R),R'],
    ['(?:inc|dec)[bwlq]', 'R | (V) | (R)'],
    ['jmp|je|jne', 'L'],
    ['[mls]fence', ''],
  ],
});
