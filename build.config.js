// Builds dist/. With --fast, only the command line, which is all that bin/fencepost.js needs;
// --page adds the playground to that.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { grammarModule, virtualModules } from './modules.config.js';
import { buildPlayground } from './playground.config.js';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));
const fast = process.argv.includes('--fast');
const { version, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Every run needs these, so they are bundled. Other packages are loaded where they are imported. */
const ALWAYS_NEEDED = ['fastest-levenshtein'];

const generatedModules = {
  name: 'generated-modules',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ohm$/ }, ({ path }) => ({ contents: grammarModule(path) }));
    bundler.onResolve({ filter: /^virtual:/ }, ({ path }) => ({ path, namespace: 'virtual' }));
    bundler.onLoad({ filter: /^/, namespace: 'virtual' }, async ({ path }) => ({
      contents: await virtualModules[path](),
    }));
  },
};

const common = { bundle: true, target: 'node20', plugins: [generatedModules], logLevel: 'warning' };

/** Only a syntax error needs Ohm's own matcher. */
const lazyOhm = {
  name: 'lazy-ohm',
  setup(bundler) {
    const contents = "export const loadOhm = () => require('ohm-js');";
    bundler.onLoad({ filter: /load-ohm\.ts$/ }, () => ({ contents }));
  },
};

/** A dialect's modules run when its function is first called, so that a test pays for its own alone. */
const lazyDialects = {
  name: 'lazy-dialects',
  setup(bundler) {
    bundler.onLoad({ filter: /parse-test\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: readFileSync(path, 'utf8').replace(
        /^import \{ (\w+) \} from ('\.\/(?!assembly|litmus).*');/gm,
        'const $1 = (...values) => require($2).$1(...values);',
      ),
    }));
  },
};

/** Scripts start these once for each test, so each has a small bundle: no other command, and short names. */
const LEAN_COMMANDS = ['check', 'herd'];

const onlyCommand = (name) => ({
  name: 'only-command',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/commands\// }, ({ path }) =>
      name === 'all' || path === `./commands/${name}.js` ? undefined : { path, external: true },
    );
  },
});

const onNode = { ...common, platform: 'node', format: 'cjs' };

async function buildBundle(name) {
  const { outputFiles } = await build({
    ...onNode,
    entryPoints: ['src/cli/main.ts'],
    plugins: [generatedModules, lazyOhm, lazyDialects, onlyCommand(name)],
    minifyWhitespace: true,
    minifySyntax: true,
    minifyIdentifiers: name !== 'all',
    lineLimit: 200,
    legalComments: 'none',
    external: Object.keys(dependencies).filter((name) => !ALWAYS_NEEDED.includes(name)),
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

async function buildCommandLine() {
  const bundles = await Promise.all(['all', ...LEAN_COMMANDS].map(buildBundle));
  const hash = createHash('sha256').update(bundles.join()).digest('hex').slice(0, 16);
  await build({
    ...onNode,
    entryPoints: ['src/cli/launch.ts'],
    outfile: 'dist/cli/launch.cjs',
    define: { BUNDLE_HASH: JSON.stringify(hash), LEAN_COMMANDS: JSON.stringify(LEAN_COMMANDS) },
  });
}

async function buildLibrary() {
  await build({
    ...common,
    entryPoints: ['src/index.ts'],
    outdir: 'dist',
    platform: 'neutral',
    packages: 'external',
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
  });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', 'tsconfig.build.json'], { stdio: 'inherit' });
}

rmSync(fast ? 'dist/cli' : 'dist', { recursive: true, force: true });
mkdirSync('dist/cli', { recursive: true });
await buildCommandLine();
if (!fast) await buildLibrary();
if (!fast || process.argv.includes('--page')) await buildPlayground([generatedModules]);
