import { expect, test } from 'vitest';
import { useBrowser } from './browser.js';
import { linkTo } from './links.js';

const open = useBrowser();

const SB = {
  portable: `test SB
shared x, y;
thread { x = 1; let r = y; }
thread { y = 1; let r = x; }
~exists (0:r == 0 && 1:r == 0)`,
  C: `C SB
{}
P0(atomic_int *x, atomic_int *y) {
  atomic_store_explicit(x, 1, memory_order_relaxed);
  int r = atomic_load_explicit(y, memory_order_relaxed);
}
P1(atomic_int *x, atomic_int *y) {
  atomic_store_explicit(y, 1, memory_order_relaxed);
  int r = atomic_load_explicit(x, memory_order_relaxed);
}
~exists (0:r=0 /\\ 1:r=0)`,
  X86: `X86 SB
{}
 P0          | P1          ;
 MOV [x],$1  | MOV [y],$1  ;
 MOV EAX,[y] | MOV EAX,[x] ;
~exists (0:EAX=0 /\\ 1:EAX=0)`,
};

test.each([
  ['portable', 'racy', 'lock correct'],
  ['C', 'race-free', 'This test is in C, which has no atomic blocks'],
  ['X86', 'racy', 'This test is in X86, which has no atomic blocks'],
])('every tab answers for a test in %s', async (dialect, races, transactions) => {
  const { page, tab, press, answer } = await open(linkTo({ program: SB[dialect], model: 'tso' }));
  expect(await answer()).toMatch(/sc forbidden 3 states tso allowed 4 states/);
  const expected = {
    Races: `tso: ${races}`,
    Verify: 'tso: violated',
    Transactions: transactions,
    Fences: '2 changes',
  };
  for (const [title, text] of Object.entries(expected)) {
    await tab(title);
    expect(await answer()).toContain(text);
    expect(await page.locator('.cm-lint-marker').count()).toBe(0);
  }
  await press('Apply the repair');
  expect(await answer()).toContain('no change is needed');
  await tab('Models');
  expect(await answer()).toContain('tso forbidden');

  await page.getByRole('textbox', { name: 'Program' }).press('ControlOrMeta+z');
  expect(await answer()).toContain('tso allowed');
});

test('a race is shown in the program, and goes once its flag synchronizes', async () => {
  const { page, example, answer } = await open();
  await example('races/flag-regular');
  expect(await answer()).toContain('under sc: racy');
  expect(await page.locator('.cm-line.highlighted').first().innerText()).toContain('result = 57');
  await page.getByLabel('Count as synchronization').fill('done');
  expect(await answer()).toContain('race-free');
  expect(await page.locator('.cm-line.highlighted').count()).toBe(0);
});

test('a trace is stepped through, with the state of the machine', async () => {
  const { page, panel, example, press, answer } = await open();
  const valueOf = (name) => panel.locator(`.machine tr:has(th:text-is("${name}")) td`).innerText();
  await example('transactions/zombie');
  expect(await answer()).toMatch(/lazy violated .* Step 0 of/);
  expect(await valueOf('x')).toBe('0');
  await press('Next step');
  expect(await panel.locator('.steps .chosen').innerText()).toContain('begin');
  expect(await page.locator('.cm-line.highlighted').innerText()).toContain('atomic');
  await page.getByRole('slider').press('End');
  expect(await panel.locator('.steps .chosen').innerText()).toContain('assertion failed');
  expect([await valueOf('x'), await valueOf('y')]).toEqual(['10', '0']);
  await page.getByRole('slider').press('Home');
  expect(await valueOf('x')).toBe('0');

  await press('htm');
  expect(await answer()).toMatch(/Livelock .* From here on, for ever/);
});

test('a kernel test is told where its model is', async () => {
  const { answer } = await open(
    linkTo({ program: 'C k\n{}\nP0(int *x) { WRITE_ONCE(*x, 1); }\nexists (x=1)' }),
  );
  expect(await answer()).toMatch(/kernel's model, which this page lacks/);
});

test('Distinguish finds the test that an edit of a shipped model lets through', async () => {
  const { page, tab, press, write, editor, answer } = await open(
    linkTo({ program: SB.portable, accesses: 4 }),
  );
  await tab('Distinguish');
  expect(await answer()).toContain('There is no model of yours yet');
  await page.getByText('Your own model my.cat').click();
  await page.getByLabel('The model to copy').selectOption('sc');
  await press('Start from');
  const copied = await answer();
  expect(copied).toContain(
    'No test of up to 4 accesses was found with an outcome that my.cat allows and sc forbids',
  );
  expect(copied).toContain('may still tell the models apart');

  await write(
    'acyclic po-loc | rf | co | fr\nempty rmw & (fre; coe)\nacyclic po \\ (W * R) | rf | co | fr',
    'Your own model',
  );
  expect(await answer()).toMatch(
    /SB, with 4 accesses, .* SB under my.cat: allowed .* SB under sc: forbidden/,
  );
  await press('Open the test');
  expect(await answer()).toMatch(/sc forbidden 3 states .* my.cat allowed 4 states/);
  expect(await editor('Program').innerText()).toContain('Cycle: PodWR Fre PodWR Fre');
});
