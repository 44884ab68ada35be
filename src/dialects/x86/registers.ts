import type { Bits } from '../assembly/integers.js';
import type { RegisterName } from '../assembly/register-file.js';

/** The eight oldest registers, in the order that states list them. */
const STEMS = ['ax', 'bx', 'cx', 'dx', 'si', 'di', 'bp', 'sp'];

/** Each name is known with and without AT&T's `%`. */
export function x86Registers(word: 32 | 64): Map<string, RegisterName> {
  const registers = new Map<string, RegisterName>();
  const add = (key: string, name: string, index: number, bits: Bits, shift?: number): void => {
    const register = { name, index, bits, shift };
    registers.set(key, register).set(`%${key}`, register);
  };
  STEMS.forEach((stem, index) => {
    const name = word === 64 ? `r${stem}` : `E${stem.toUpperCase()}`;
    if (word === 64) add(name, name, index, 64);
    add(`e${stem}`, name, index, 32);
    add(stem, name, index, 16);
    if (index < 4) add(`${stem[0]}h`, name, index, 8, 8);
    if (index < 4 || word === 64) add(`${index < 4 ? stem[0] : stem}l`, name, index, 8);
  });
  if (word === 32) return registers;
  for (let index = 8; index < 16; index++) {
    for (const [suffix, bits] of [
      ['', 64],
      ['d', 32],
      ['w', 16],
      ['b', 8],
    ] as const)
      add(`r${index}${suffix}`, `r${index}`, index, bits);
  }
  // Both hold 0, so that `x(%rip)` is the address of x.
  add('rip', 'rip', 16, 64);
  add('cs', 'cs', 17, 64);
  return registers;
}
