// Builds dist/cli: a bundle for each file of src/cli/entries, and the launcher that picks one.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { generatedModules } from './modules.js';

/** What every run of a bundle needs is part of it, and so of its code cache. Other packages are loaded where they are imported. */
const ALWAYS_NEEDED = { all: ['fastest-levenshtein', 'yargs'], herd: ['fastest-levenshtein'] };

const ON_NODE = { bundle: true, target: 'node20', platform: 'node', format: 'cjs', logLevel: 'warning' };

/** Only a syntax error needs Ohm's own matcher, and on Node it can be loaded at that moment. */
const ohmOnDemand = {
  name: 'ohm-on-demand',
  setup(bundler) {
    bundler.onResolve({ filter: /\/load-ohm\.js$/ }, () => ({ path: resolve('src/cli/require-ohm.ts') }));
  },
};

async function buildBundle(name) {
  const { version, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const { outputFiles } = await build({
    ...ON_NODE,
    entryPoints: [`src/cli/entries/${name}.ts`],
    plugins: [generatedModules, ohmOnDemand],
    minifyWhitespace: true,
    minifySyntax: true,
    minifyIdentifiers: name !== 'all',
    lineLimit: 200,
    legalComments: 'none',
    external: Object.keys(dependencies).filter((each) => !ALWAYS_NEEDED[name].includes(each)),
    // yargs as an ES module breaks the lines of the help in the middle of words.
    alias: name === 'all' ? { yargs: createRequire(import.meta.url).resolve('yargs') } : {},
    // A script that comes from the code cache has `require`, but no `import()`.
    supported: { 'dynamic-import': false },
    define: { VERSION: JSON.stringify(version) },
    banner: { js: '(function (module, require, __dirname) {"use strict";' },
    footer: { js: '})' },
    write: false,
  });
  // As ASCII, it is read with no decoding. esbuild leaves other characters only in regular expressions.
  const contents = outputFiles[0].text.replace(
    /[^\0-\x7f]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  writeFileSync(`dist/cli/${name}.js`, contents);
  return contents;
}

export async function buildCommandLine() {
  rmSync('dist/cli', { recursive: true, force: true });
  mkdirSync('dist/cli', { recursive: true });
  const bundles = await Promise.all(['all', 'herd'].map(buildBundle));
  const hash = createHash('sha256').update(bundles.join()).digest('hex').slice(0, 16);
  await build({
    ...ON_NODE,
    entryPoints: ['src/cli/launch.ts'],
    outfile: 'dist/cli/launch.cjs',
    define: { BUNDLE_HASH: JSON.stringify(hash) },
  });
}
