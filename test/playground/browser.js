// Drives the built page in headless Chromium.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { startServer } from './server.js';

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const found =
    process.env.CHROMIUM ?? names.flatMap((name) => folders.map((f) => join(f, name))).find(existsSync);
  if (!found) throw new Error('These tests need Chromium: put it on the PATH, or name it in CHROMIUM.');
  return found;
}

/** Gives the function that opens the page. Any error on the page, or breach of its policy, fails the test. */
export function useBrowser() {
  let browser, server;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium() });
    server = await startServer();
  });
  afterAll(async () => {
    server?.stop();
    await browser?.close();
  });
  return async function open(address = '', options = {}) {
    const context = await browser.newContext({ viewport: { width: 1400, height: 900 }, ...options });
    context.setDefaultTimeout(60_000);
    const page = await context.newPage();
    const [errors, requests] = [[], []];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    context.on('request', (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
    onTestFinished(async () => {
      await context.close();
      expect(errors).toEqual([]);
    });
    await page.goto(new URL(address, server.url).href);
    return { ...partsOf(page), requests };
  };
}

function partsOf(page) {
  const panel = page.getByRole('tabpanel');
  const editor = (name) => page.getByRole('textbox', { name, exact: true });
  const settled = () => page.locator('.status:not([data-state=running])').waitFor();
  return {
    page,
    panel,
    editor,
    settled,
    cell: (model) => panel.locator(`.models [data-key="${model}"]`),
    press: (name) => page.getByRole('button', { name, exact: true }).click(),
    tab: (name) => page.getByRole('tab', { name }).click(),
    example: (path) => page.getByLabel('Example').selectOption(path),
    /** The text of the tab in view, once its work is done. */
    async answer() {
      await settled();
      return (await panel.innerText()).replace(/\s+/g, ' ');
    },
    async write(text, name = 'Program') {
      await editor(name).click();
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.insertText(text);
    },
  };
}
