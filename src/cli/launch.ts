// Runs the bundle from V8's code cache, which spares each run the parsing and compiling of it.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { WORKER_ARGUMENT } from '../suite/worker-messages.js';

const words = process.argv.slice(2);
const isWorker = words[0] === WORKER_ARGUMENT;
/** Each command has a cache of its own, since a cache holds only the code that the run which made it used. */
const command = isWorker ? words[1] : words[0];

/** Only the full bundle has the names that a stack or a profile should show. */
const bundleName = LEAN_COMMANDS.includes(command) && !process.env.FENCEPOST_DEBUG ? command : 'all';

// V8 compares only the length of the source, so the name must tell one bundle from another.
const CACHE_NAME = `${BUNDLE_HASH}-${bundleName}-${process.arch}-${process.versions.v8}-${command}.cache`;

/** Beside the bundle, or for an installation that cannot be written to, in the user's own cache. */
function cachePaths(): string[] {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const own = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, '.cache'));
  return [__dirname, ...(own ? [join(own, 'fencepost')] : [])].map((folder) => join(folder, CACHE_NAME));
}

function readCache(): Buffer | undefined {
  for (const path of cachePaths()) {
    try {
      return readFileSync(path);
    } catch {
      // No cache here; without any, the run is only slower.
    }
  }
  return undefined;
}

function writeCache(script: Script): void {
  for (const path of cachePaths()) {
    const draft = `${path}.${process.pid}`;
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(draft, '');
    } catch {
      continue;
    }
    try {
      writeFileSync(draft, script.createCachedData());
      renameSync(draft, path);
    } catch {
      rmSync(draft, { force: true });
    }
    return;
  }
}

const filename = join(__dirname, `${bundleName}.js`);
const cachedData = /^[a-z]+$/.test(command ?? '-') ? readCache() : undefined;
const script = new Script(readFileSync(filename).toString('latin1'), { filename, cachedData });
const bundle = { exports: {} as typeof import('./main.js') };
(script.runInThisContext() as (...parameters: unknown[]) => void)(bundle, require, __dirname);

void bundle.exports.main(words).then((wasTypical) => {
  // By now the script holds every function that this run has compiled.
  if (wasTypical && script.cachedDataRejected !== false) writeCache(script);
});
