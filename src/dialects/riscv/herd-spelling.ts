import { symbolicRegister, type Form, type HerdSpelling } from '../herd-hash/spelling.js';
import { ABI_NAMES } from './riscv.js';

const ACCESS = 'l[bhw]u?|ld|s[bhwd]';
const AMO = 'amo(?:swap|add|and|or|xor|maxu?|minu?)';
/** `.aq.rl` is printed as `.aqrl`. */
const ORDER = '(?:\\.aq|\\.rl)?';
const BOTH = '\\.aq\\.?rl';

function register(word: string): string | undefined {
  const number = ABI_NAMES.split(' ').indexOf(word === 'fp' ? 's0' : word);
  if (number >= 0) return `x${number}`;
  return /^x(?:\d|[12]\d|3[01])$/.test(word) ? word : symbolicRegister(word);
}

export const riscvSpelling = (): HerdSpelling => ({
  capitals: false,
  register,
  forms: [
    [`(?:${ACCESS})${ORDER}`, 'R,N(R)'],
    [`(?:${ACCESS})${ORDER}`, 'R,(R)', '@m @1,0(@2)'],
    [`(${ACCESS})${BOTH}`, 'R,N(R)', '@a.aqrl @o'],
    ...[ORDER, BOTH].flatMap((order): Form[] => {
      const mnemonic = order === BOTH ? '@a.aqrl' : '@m';
      return [
        [`(lr\\.[wd])${order}`, 'R,0(R)', `${mnemonic} @o`],
        [`(lr\\.[wd])${order}`, 'R,(R)', `${mnemonic} @1,0(@2)`],
        [`(sc\\.[wd])${order}`, 'R,R,0(R)', `${mnemonic} @o`],
        [`(sc\\.[wd])${order}`, 'R,R,(R)', `${mnemonic} @1,@2,0(@3)`],
        [`(${AMO}\\.[wd])${order}`, 'R,R,(R)', `${mnemonic} @o`],
        [`(${AMO}\\.[wd])${order}`, 'R,R,0(R)', `${mnemonic} @1,@2,(@4)`],
      ];
    }),
    ['addi', 'R,R,0', 'mv @1,@2'],
    ['addi|andi|ori|xori|addiw', 'R,R,N'],
    ['add|sub|and|or|xor|addw|subw', 'R,R,R'],
    ['li', 'R,N'],
    ['mv', 'R,R'],
    ['j', 'L'],
    ['beq|bne|bltu?|bgeu?', 'R,R,L'],
    ['fence', '', 'fence rw,rw'],
    ['fence', 'r/w/rw,r/w/rw'],
    ['fence\\.i|fence\\.tso|nop', ''],
  ],
});
