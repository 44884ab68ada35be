import type { Command } from './command.js';

/** Every command, in the order of the help. Each is loaded only when it is used. */
export const COMMANDS = new Map<string, () => Promise<Command>>([
  ['check', async () => (await import('./commands/check.js')).check],
  ['compare', async () => (await import('./commands/compare.js')).compare],
  ['races', async () => (await import('./commands/races.js')).races],
  ['verify', async () => (await import('./commands/verify.js')).verify],
  ['models', async () => (await import('./commands/models.js')).models],
  ['examples', async () => (await import('./commands/examples.js')).examples],
  ['explain', async () => (await import('./commands/explain.js')).explain],
  ['fences', async () => (await import('./commands/fences.js')).fences],
  ['generate', async () => (await import('./commands/generate.js')).generate],
  ['distinguish', async () => (await import('./commands/distinguish.js')).distinguish],
  ['tm', async () => (await import('./commands/tm.js')).tm],
  ['herd', async () => (await import('./commands/herd.js')).herd],
  ['test', async () => (await import('./commands/test.js')).test],
  ['diff', async () => (await import('./commands/diff.js')).diff],
  ['merge', async () => (await import('./commands/merge.js')).merge],
  ['playground', async () => (await import('./commands/playground.js')).playground],
  ['completion', async () => (await import('./commands/completion.js')).completion],
]);
