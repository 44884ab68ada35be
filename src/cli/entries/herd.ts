// The entry of a small bundle for `herd` alone, which scripts start once for each test.
import { herd } from '../commands/herd.js';
import { runCommandLine } from '../main.js';

export const main = (words: readonly string[]): Promise<boolean> =>
  runCommandLine(words, new Map([['herd', () => Promise.resolve(herd)]]));
