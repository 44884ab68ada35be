// Runs a bundle from V8's code cache, which spares each run the parsing and compiling of it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { WORKER_ARGUMENT } from '../suite/worker-messages.js';
import { readCodeCache, writeCodeCache } from './code-cache.js';

const words = process.argv.slice(2);
/** Each command has a cache of its own, since a cache holds only the code that the run which made it used. */
const command = words[0] === WORKER_ARGUMENT ? words[1] : words[0];

/** Only the full bundle has the names that a stack or a profile should show. */
const bundleName = command === 'herd' && !process.env.FENCEPOST_DEBUG ? 'herd' : 'all';

// V8 compares only the length of the source, so the name must tell one bundle from another.
const cacheName = `${BUNDLE_HASH}-${bundleName}-${process.arch}-${process.versions.v8}-${command}`;

const filename = join(__dirname, `${bundleName}.js`);
const cachedData = /^[a-z]+$/.test(command ?? '-') ? readCodeCache(cacheName) : undefined;
const script = new Script(readFileSync(filename).toString('latin1'), { filename, cachedData });
const bundle = { exports: {} as { main(words: readonly string[]): Promise<boolean> } };
(script.runInThisContext() as (...parameters: unknown[]) => void)(bundle, require, __dirname);

void bundle.exports.main(words).then((wasTypical) => {
  // By now the script holds every function that this run has compiled.
  if (wasTypical && script.cachedDataRejected !== false) writeCodeCache(cacheName, script);
});
