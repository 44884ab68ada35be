// The entry of the bundle that has every command.
import { COMMANDS } from '../command-table.js';
import { runCommandLine } from '../main.js';

export const main = (words: readonly string[]): Promise<boolean> => runCommandLine(words, COMMANDS);
