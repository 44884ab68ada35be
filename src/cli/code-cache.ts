// V8's code caches, kept in the user's cache folder. Without one, a run is only slower.
//
// V8 does not check a cache for damage, and a damaged one kills the process. So a file holds the cache
// twice, and is used only if both copies agree. Comparing them is quicker than loading node:crypto.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Script } from 'node:vm';

/** Each version of Fencepost or of Node makes new files, so the oldest go once there are more than this. */
const MOST_FILES = 64;

const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
const userCache = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, '.cache'));
const folder = userCache && join(userCache, 'fencepost');

export function readCodeCache(name: string): Buffer | undefined {
  if (!folder) return undefined;
  try {
    const both = readFileSync(join(folder, `${name}.v8.cache`));
    const first = both.subarray(0, both.length >> 1);
    return first.length > 0 && first.equals(both.subarray(first.length)) ? first : undefined;
  } catch {
    return undefined;
  }
}

export function writeCodeCache(name: string, script: Script): void {
  if (!folder) return;
  const path = join(folder, `${name}.v8.cache`);
  const draft = `${path}.${process.pid}`;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // This fails before the cache is made, if the folder cannot be written to.
    writeFileSync(draft, '');
    try {
      const data = script.createCachedData();
      writeFileSync(draft, Buffer.concat([data, data]));
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
    removeOldest(folder);
  } catch {
    // The disk is full or read-only, or another run is tidying the folder.
  }
}

function removeOldest(folder: string): void {
  const files = readdirSync(folder)
    .filter((name) => name.includes('.cache'))
    .map((name) => ({ path: join(folder, name), written: statSync(join(folder, name)).mtimeMs }))
    .sort((a, b) => b.written - a.written);
  for (const { path } of files.slice(MOST_FILES)) rmSync(path, { force: true });
}
