import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { fencepost, folderWith, ROOT } from '../cli/run.js';
import { startServer } from './server.js';

const FILES = ['index.html', 'licenses.txt', 'playground.css', 'playground.js'];
const built = (name) => readFileSync(join(ROOT, 'dist', name), 'utf8');

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

/** `fetch` would tidy the path first. */
const statusOf = (path, method) =>
  new Promise((resolve, reject) => {
    const options = { host: '127.0.0.1', port: server.port, path, method, agent: false };
    request(options, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });

test('it serves the page on loopback', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await fetch(server.url)).text()).toBe(built('playground/index.html'));
  expect(built('playground/index.html')).toMatch(/Content-Security-Policy"\s+content="default-src 'none';/);
  const script = await fetch(`${server.url}playground.js?1`, { method: 'HEAD' });
  expect(script.headers.get('content-type')).toBe('text/javascript; charset=utf-8');
});

test('it serves nothing else', async () => {
  for (const path of ['/../index.js', '/%2e%2e/cli/all.js', '/..\\index.js', '/%', '//', '/constructor'])
    expect(await statusOf(path), path).toBe(404);
  expect(await statusOf('/', 'POST')).toBe(405);
});

test.each([
  [() => `--port ${server.port}`, /port \d+ is in use; name another with --port/],
  [() => '--port 70000', /up to 65535/],
  [() => '--port 1 --output site', /does not go with it/],
  [() => 'SB.litmus', /takes no file/],
  [() => '--output taken', /taken is a file, not a folder/],
])('a mistake gets a message: %#', (words, message) => {
  const { status, stderr } = folderWith({ taken: 'mine' }).run(`playground ${words()}`);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});

test('--output copies the page, and overwrites only with --force', () => {
  const folder = folderWith({ 'site/index.html': 'mine', 'site/notes.txt': 'kept' });
  expect(folder.run('playground --output site').stderr).toMatch(/index\.html exists; --force/);
  expect(readdirSync(folder.at('site')).sort()).toEqual(['index.html', 'notes.txt']);
  expect(folder.read('site/index.html')).toBe('mine');

  expect(folder.run('playground --output site --force').status).toBe(0);
  for (const name of FILES)
    expect(folder.read(`site/${name}`) === built(`playground/${name}`), name).toBe(true);
  expect(folder.read('site/notes.txt')).toBe('kept');

  expect(folder.run('playground --output new/class').status).toBe(0);
  expect(readdirSync(folder.at('new/class')).sort()).toEqual(FILES);
});

test("the page is no part of the command line's bundle", () => {
  expect(built('playground/playground.js').includes('cm-editor')).toBe(true);
  expect(built('cli/all.js').includes('cm-editor')).toBe(false);
  expect(fencepost('--help').stdout).toContain('playground');
});
