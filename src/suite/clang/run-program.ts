import type { spawnSync } from 'node:child_process';

/** node:child_process is loaded on first use, since it would add a tenth to the start of every command. */
export const runProgram = ((...parameters: Parameters<typeof spawnSync>) =>
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- compiling cannot wait for `import()`
  (require('node:child_process') as { spawnSync: typeof spawnSync }).spawnSync(
    ...parameters,
  )) as typeof spawnSync;
