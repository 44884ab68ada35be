// Links, and the page away from its own server.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../cli/run.js';
import { useBrowser } from './browser.js';
import { linkTo, VERSION_1_LINK } from './links.js';

const open = useBrowser();

test('a copied link reopens the program, the model and the view', async () => {
  const first = await open('', { permissions: ['clipboard-read', 'clipboard-write'] });
  await first.example('transactions/zombie');
  await first.editor('Program').press('ControlOrMeta+End');
  await first.page.keyboard.insertText('// für später');
  await first.answer();
  for (const name of ['Not opaque', 'Next step', 'Next step', 'Copy link']) await first.press(name);
  await first.page.getByText('The link is copied').waitFor();
  const link = await first.page.evaluate(() => navigator.clipboard.readText());
  expect(link).toBe(first.page.url());

  const second = await open(link);
  expect(await second.answer()).toContain('Step 2 of');
  expect(await second.answer()).toBe(await first.answer());
  expect(await second.editor('Program').innerText()).toContain('// für später');
});

test('a link of version 1 opens', async () => {
  const { answer, editor } = await open(VERSION_1_LINK);
  expect(await answer()).toContain('kept under my.cat: 2 changes');
  expect(await editor('Your own model').innerText()).toContain('include "tso.cat"');
});

test.each([
  ['damaged', VERSION_1_LINK.slice(0, -20), 'This link is damaged'],
  ['future', linkTo({}, 2), 'This link comes from a newer playground'],
])('a %s link gets a message, and stays in the address', async (_, link, message) => {
  const { page, answer } = await open(link);
  expect(await answer()).toContain('SB under tso');
  expect(await page.getByRole('alert').innerText()).toContain(message);
  expect(new URL(page.url()).hash).toBe(link);
});

test('Back and a reload both keep an edit', async () => {
  const { page, write, example, answer } = await open();
  await write('test mine\nshared x;\nthread { x = 1; }\nexists (x == 1)');
  const before = await page.evaluate(() => history.length);
  await example('shapes/MP');
  await page.waitForFunction((length) => history.length > length, before);
  await page.goBack();
  await expect.poll(answer).toContain('mine under tso');
  await page.reload();
  expect(await answer()).toContain('mine under tso');
});

test('the copied folder runs under any path, and asks for nothing once it is loaded', async () => {
  const folder = folderWith();
  folder.run('playground --output class/week3');
  const types = { html: 'text/html', js: 'text/javascript; charset=iso-8859-1', css: 'text/css' };
  const host = createServer(({ url }, response) => {
    const path = url.split('?')[0].replace(/\/$/, '/index.html');
    response.setHeader('Content-Type', types[path.split('.').at(-1)]).end(folder.read(path));
  });
  onTestFinished(() => void host.close());
  await once(host.listen(0, '127.0.0.1'), 'listening');
  const base = `http://127.0.0.1:${host.address().port}/class/week3/`;

  const { page, tab, answer, requests } = await open(base);
  await page.context().setOffline(true);
  for (const title of ['Races', 'Verify', 'Transactions', 'Fences', 'Models']) {
    await tab(title);
    await answer();
  }
  expect(await answer()).toContain('Download SVG');
  const paths = requests.map((url) => url.split('?')[0]).sort();
  expect(paths).toEqual([base, `${base}playground.css`, `${base}playground.js`]);

  const fromDisk = await open(pathToFileURL(folder.at('class/week3/index.html')).href);
  expect(await fromDisk.answer()).toContain('SB under tso: allowed');
});
