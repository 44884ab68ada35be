// npm runs this after `npm install` in a checkout, and before it packs or installs one. It sees to it
// that the build's tools are there, which npm does not do under --global or --omit=dev.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const { env } = process;

function installTools() {
  const here = ['--global=false', '--location=project', `--prefix=${root}`];
  const words = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--no-dry-run'];
  execFileSync(process.execPath, [env.npm_execpath, ...words, ...here], { stdio: ['ignore', 2, 2] });
}

/**
 * Under `npm install --global GIT_URL`, npm replaces the package's folder, dependencies and all, by a
 * link to its temporary clone, and later deletes the clone. This puts a real folder back.
 */
function undoLinkToClone() {
  const lib = process.platform === 'win32' ? '' : 'lib';
  const installed = join(env.npm_config_global_prefix ?? '', lib, 'node_modules', env.npm_package_name);
  if (!existsSync(installed) || realpathSync(installed) !== root) return;
  unlinkSync(installed);
  mkdirSync(installed);
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  for (const [path, { dev }] of Object.entries(packages)) {
    if (path !== '' && !dev) cpSync(join(root, path), join(installed, path), { recursive: true });
  }
}

if (!existsSync(join(root, 'node_modules', 'esbuild'))) installTools();
// npm sets this while it prepares a package that comes from git.
if (env._PACOTE_NO_PREPARE_) undoLinkToClone();
// The first `npx fencepost` in a checkout links it into npx's cache, and so comes here after the install has.
const isBuiltForNpx = env.npm_command === 'exec' && existsSync(join(root, 'dist/cli/launch.cjs'));
if (!isBuiltForNpx) await import('../build.config.js');
