// Builds dist/index.js, the library, and its types.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { generatedModules } from './modules.js';

export async function buildLibrary() {
  await build({
    entryPoints: ['src/index.ts'],
    outdir: 'dist',
    bundle: true,
    target: 'node20',
    platform: 'neutral',
    packages: 'external',
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    plugins: [generatedModules],
    logLevel: 'warning',
  });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', 'build/tsconfig.json'], { stdio: 'inherit' });
}
