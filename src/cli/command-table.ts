import type { Command } from './command.js';

/** Every command, in the order of the help. Each is loaded only when it is used. */
export const COMMANDS = new Map<string, () => Promise<Command>>([
  ['herd', async () => (await import('./commands/herd.js')).herd],
  ['completion', async () => (await import('./commands/completion.js')).completion],
]);
