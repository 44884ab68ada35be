// Builds dist/. With --fast, only the command line, which is all that bin/fencepost.js needs;
// --page adds the playground to that.
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildCommandLine } from './build/command-line.js';
import { buildLibrary } from './build/library.js';
import { generatedModules } from './build/modules.js';
import { buildPlayground } from './build/playground.js';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));
const fast = process.argv.includes('--fast');

if (!fast) rmSync('dist', { recursive: true, force: true });
await buildCommandLine();
if (!fast) await buildLibrary();
if (!fast || process.argv.includes('--page')) await buildPlayground([generatedModules]);
