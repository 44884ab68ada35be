// Runs the built command line as a user would.
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin', 'fencepost.js');

/** Certificates take longer to load than a test takes to run, and colour would change the output. */
export const ENVIRONMENT = {
  ...process.env,
  NODE_EXTRA_CA_CERTS: undefined,
  FORCE_COLOR: undefined,
  NO_COLOR: undefined,
};

const wordsOf = (line) => (Array.isArray(line) ? line : line.split(' ').filter(Boolean));

/** `line` is the arguments, as a list or separated by spaces. */
export function fencepost(line, { env, ...options } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...wordsOf(line)], {
    cwd: ROOT,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 100_000,
    env: { ...ENVIRONMENT, ...env },
    ...options,
  });
  return { status, stdout, stderr };
}

export const records = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** A folder that holds `files`, and lasts for one test. */
export function folderWith(files = {}) {
  const path = mkdtempSync(join(tmpdir(), 'fencepost-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  const folder = {
    path,
    at: (name) => join(path, name),
    read: (name) => readFileSync(join(path, name), 'utf8'),
    write(name, data) {
      mkdirSync(dirname(join(path, name)), { recursive: true });
      writeFileSync(join(path, name), data);
    },
    run: (line, options) => fencepost(line, { cwd: path, ...options }),
    start: (line, env) =>
      spawn(process.execPath, [BIN, ...wordsOf(line)], { cwd: path, env: { ...ENVIRONMENT, ...env } }),
  };
  for (const [name, data] of Object.entries(files)) folder.write(name, data);
  return folder;
}
