import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from './run.js';

const DAMAGES = {
  'a zeroed page': (bytes) => bytes.fill(0, bytes.length >> 2, (bytes.length >> 2) + 4096),
  'a lost end': (bytes) => bytes.subarray(0, bytes.length - 4096),
  'only zeros': (bytes) => bytes.fill(0),
};

test.each(Object.entries(DAMAGES))(
  'a code cache with %s changes no answer, and is made anew',
  (_, damage) => {
    const folder = folderWith();
    const installed = readdirSync(join(ROOT, 'dist/cli'));
    const run = () => folder.run('check SB --model tso', { env: { XDG_CACHE_HOME: folder.path } });
    const first = run();
    expect(first.stdout).toContain('the outcome is allowed');
    const cache = folder.at(join('fencepost', ...readdirSync(folder.at('fencepost'))));
    const damaged = damage(readFileSync(cache));
    writeFileSync(cache, damaged);
    expect(run()).toEqual(first);
    expect(readFileSync(cache).equals(damaged)).toBe(false);
    expect(readdirSync(join(ROOT, 'dist/cli'))).toEqual(installed);
  },
);
