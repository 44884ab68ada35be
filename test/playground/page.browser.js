// Editing, errors, stopping and the keyboard.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useBrowser } from './browser.js';
import { linkTo } from './links.js';

const open = useBrowser();

const ENDLESS = 'test long\nshared x;\nthread[8] { x++; x++; x++; x++; }\nexists (x == 1)';

test('an edit to an example changes its verdict, and the old one is never shown as current', async () => {
  const { page, panel, editor, example, cell, answer } = await open();
  await example('shapes/MP');
  expect(await answer()).toMatch(/tso forbidden 3 states .* pso allowed 4 states/);
  expect(await page.locator('.tok-keyword').first().innerText()).toBe('shared');

  await cell('pso').click();
  expect(await answer()).toMatch(/matches; SC lacks it .* MP under pso: allowed/);

  // The look is taken in the same task as the edit's, before any worker can answer.
  await page.evaluate(() => {
    const look = () => (window.seen ??= document.querySelector('.models').closest('.stale[inert]') !== null);
    new MutationObserver(look).observe(document.querySelector('.status'), { attributes: true });
  });
  await editor('Program').locator('.cm-line', { hasText: 'x = 1' }).click();
  await page.keyboard.press('Home');
  for (let i = 0; i < 'thread { x = 1;'.length; i++) await page.keyboard.press('ArrowRight');
  await page.keyboard.type(' fence;');
  expect(await answer()).toMatch(/pso forbidden 3 states .* MP under pso: forbidden/);
  expect(await page.evaluate(() => window.seen)).toBe(true);
  expect(await panel.locator('.stale').count()).toBe(0);
});

test('an error is marked in place, and takes the results away', async () => {
  const { page, write, answer } = await open();
  await answer();
  await write('test typo\nshared counter;\nthread { countr++; }');
  const text = await answer();
  expect(text).toContain("'countr' is not declared");
  expect(text).not.toContain('allowed');
  expect(await page.locator('.cm-lintRange-error').innerText()).toBe('countr');

  await page.getByRole('button', { name: 'Line 3, column 10 of the program' }).click();
  await page.keyboard.type('my');
  expect(await answer()).toContain("'mycountr' is not declared");
  await write('test typo\nshared counter;\nthread { counter = ; }');
  expect(await answer()).toMatch(/Expected .* Line 3/);
  await write('test typo\nshared counter;\nthread { counter++; }');
  expect(await answer()).toContain('sc 1 state');
  expect(await page.locator('.cm-lint-marker').count()).toBe(0);
});

test("the user's model joins the table, and its errors are marked in its own editor", async () => {
  const { page, write, press, tab, answer } = await open();
  await page.locator('summary').click();
  await press('Start from');
  expect(await answer()).toContain('SB under my.cat: allowed');
  await write('"Mine"\nacyclic po | rf | co | fr as mine', 'Your own model');
  expect(await answer()).toMatch(/SB under my\.cat: forbidden .* 'mine' \(my\.cat:2\)/);
  await write('"Mine"\nacyclic po | rff', 'Your own model');
  expect(await answer()).toMatch(/tso allowed .* my\.cat error .* Line 2, column 14 of your model/);
  await tab('Transactions');
  await answer();
  expect(await page.locator('details .cm-lintRange-error').innerText()).toBe('rff');
});

test.each(['models', 'races', 'transactions'])('a long run on %s can be stopped', async (tab) => {
  const { page, panel, press, example, answer } = await open(
    linkTo({ program: ENDLESS, tab, timeout: null }),
  );
  // The page's own clock runs meanwhile.
  await page.locator('.status', { hasText: /Running\s*[3-9] s/ }).waitFor();
  await press('Stop');
  expect(await page.getByRole('status').innerText()).toBe('Stopped');
  expect(await panel.innerText()).toMatch(/stopped/i);
  await expect.poll(() => page.workers().length).toBe(0);

  await press('Run again');
  expect(await page.getByRole('status').innerText()).toBe('Running');
  await example('shapes/SB');
  expect(await answer()).toContain('tso allowed');
});

test('a search that runs out of time is unknown', async () => {
  const { answer } = await open(
    linkTo({ program: ENDLESS.replace('exists', '~exists'), tab: 'verify', timeout: 1 }),
  );
  expect(await answer()).toMatch(/long under sc: unknown/);
});

test("markup in a test's name stays text", async () => {
  const name = '<b><img/src=x>&amp"</b>';
  const threads = 'thread { x = 1; let r = y; }\nthread { y = 1; let r = x; }';
  const program = `test ${name}\nshared x, y;\n${threads}\n~exists (0:r == 0 && 1:r == 0)`;
  const { page, panel, tab, answer } = await open(linkTo({ program, model: 'tso' }));
  for (const title of ['Races', 'Verify', 'Fences', 'Models']) {
    await tab(title);
    expect(await answer()).toContain(`${name} under tso`);
    expect(await page.locator('b, img[src=x]').count()).toBe(0);
  }
  await expect.poll(() => panel.locator('img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(100);

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    panel.getByText('Download SVG').click(),
  ]);
  expect(download.suggestedFilename()).toMatch(/^[\w-]+-tso\.svg$/);
  const svg = readFileSync(await download.path(), 'utf8');
  const text = await page.evaluate(
    (xml) => {
      const picture = new DOMParser().parseFromString(xml, 'image/svg+xml');
      return [...picture.querySelectorAll('text')].map((each) => each.textContent);
    },
    svg.replace(/<!DOCTYPE[^>]*>/, ''),
  );
  expect(text).toContain(`${name}: allowed under tso`);
});

test('the keyboard reaches the editor, the tabs and the cells', async () => {
  const { page, editor, answer } = await open();
  const { keyboard } = page;
  const focused = () => page.locator(':focus').innerText();
  await answer();
  await editor('Program').focus();
  for (let i = 0; i < 2; i++) await keyboard.press('Tab');
  expect(await focused()).toBe('Models');
  await keyboard.press('ArrowRight');
  expect(await answer()).toContain('racy');
  await keyboard.press('Home');
  for (let i = 0; i < 2; i++) await keyboard.press('Tab');
  expect(await focused()).toMatch(/^tso/);
  await keyboard.press('ArrowLeft');
  expect(await answer()).toContain('SB under sc: forbidden');
  expect(await focused()).toMatch(/^sc/);
});

test('every tab fits a narrow screen', async () => {
  const { page, example, tab, answer } = await open('', { viewport: { width: 320, height: 600 } });
  await example('transactions/privatization');
  for (const title of ['Models', 'Races', 'Verify', 'Transactions', 'Fences', 'Distinguish']) {
    await tab(title);
    await answer();
    expect(await page.evaluate(() => document.documentElement.scrollWidth), title).toBe(320);
  }
});

test("the theme is the system's, until the button changes it", async () => {
  const { page, press } = await open('', { colorScheme: 'dark' });
  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await paper()).toBe('rgb(22, 25, 31)');
  await press('Light theme');
  expect(await paper()).toBe('rgb(255, 255, 255)');
});

test('all four columns of an assembly test are in view', async () => {
  const { page, example, answer } = await open();
  await example('aarch64/IRIW+addrs');
  await answer();
  const hidden = await page
    .locator('.source > .cm-editor .cm-scroller')
    .evaluate((e) => e.scrollWidth - e.clientWidth);
  expect(hidden).toBe(0);
});

test('each verdict fits in its cell', async () => {
  const { page, answer } = await open();
  await answer();
  const hidden = await page
    .locator('.models button')
    .evaluateAll((all) => all.map((e) => e.scrollWidth - e.clientWidth));
  expect(new Set(hidden)).toEqual(new Set([0]));
});

test('an explanation is not cut off on a phone', async () => {
  const { page, example, answer } = await open('', { viewport: { width: 390, height: 800 } });
  for (const name of ['ppc/MP+lwsync+addr', 'c11/IRIW+acquire']) {
    await example(name);
    await answer();
    const hidden = await page
      .locator('.why :is(p, pre)')
      .evaluateAll((all) => all.map((e) => e.scrollWidth - e.clientWidth));
    expect(new Set(hidden), name).toEqual(new Set([0]));
  }
});

test.each([
  ['bpf/MP+rel+acq', 'bpf', 'forbidden'],
  ['mips/SB', 'mips', 'allowed'],
  ['lisa/MP+ctas+apart', 'lisa', 'allowed'],
  ['arm/SB+dmbs', 'aarch32', 'forbidden'],
  ['c11/IRIW+acquire', 'rc20', 'allowed'],
])('the example %s has a cell for %s', async (name, model, verdict) => {
  const { example, answer, cell } = await open();
  await example(name);
  await answer();
  expect(await cell(model).textContent()).toContain(verdict);
});

test('neither "allowed" nor "forbidden" has the colour of success or failure', async () => {
  const { cell, answer } = await open();
  await answer();
  for (const model of ['sc', 'tso']) expect(await cell(model).getAttribute('class')).not.toMatch(/red|green/);
});
