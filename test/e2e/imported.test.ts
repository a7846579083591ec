import { expect, test } from 'vitest';
import { COUNTER, FULL_ADDER, HALF_ADDER, PULSED } from '../formats/drawings/support.ts';
import { button, openApp, openFiles, seriousViolations, settled, shareLink, shot } from './support.ts';

const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
const ticks = (page) => page.locator('.ticks button').allTextContents();
const expectTicks = (page, signs) => expect.poll(async () => (await ticks(page)).join('')).toBe(signs);

test("a drawing opens on its own tests, and one click gives Digital's view", async () => {
  const page = await openApp();
  await openFiles(page, file('counter.dig', COUNTER));
  await expectTicks(page, '???✓✓');
  await page.getByText('Row 1 passes only if count happens to start at 0.').waitFor();
  await button(page, 'Show it').click();
  await settled(page);
  await shot(page, 'drawing-unknown');
  expect(await seriousViolations(page)).toEqual([]);
  await button(page, 'Start at 0').click();
  await expectTicks(page, '✓✓✓✓✓');
  await expectTicks(await openApp(await shareLink(page)), '✓✓✓✓✓');
  await button(page, 'Start unknown').click();
  await expectTicks(page, '???✓✓');
});

test('sub-circuits may come with their drawing, in any order, or after it', async () => {
  const page = await openApp();
  await openFiles(page, file('half.dig', HALF_ADDER), file('full.dig', FULL_ADDER));
  await page.getByText('All 8 rows pass.').waitFor();
  await openFiles(page, file('full.dig', FULL_ADDER));
  await page.getByText('This drawing uses half.dig.').waitFor();
  await openFiles(page, file('half.dig', HALF_ADDER.replace('XOr', 'Or')));
  await expectTicks(page, '✓✓✓✗✓✗✗✓');
  await openFiles(page, file('pulsed.dig', PULSED));
  await page.locator('.caption', { hasText: 'works only by gate delays' }).waitFor();
});

test("the author's layout can be left and chosen again, and the choice travels in the link", async () => {
  const page = await openApp();
  await openFiles(page, file('half.dig', HALF_ADDER));
  const isKept = (of) => expect.poll(() => button(of, "Author's layout").getAttribute('aria-pressed'));
  await isKept(page).toBe('true');
  await button(page, "Author's layout").click();
  await isKept(page).toBe('false');
  await page.goto(await shareLink(page));
  await page.reload();
  await settled(page);
  await isKept(page).toBe('false');
  await button(page, "Author's layout").click();
  await isKept(page).toBe('true');
});

test('of several circuits one can be chosen, and a file that is opened again is listed once', async () => {
  const page = await openApp();
  await openFiles(page, file('counter.dig', COUNTER), file('half.dig', HALF_ADDER), file('full.dig', FULL_ADDER));
  await page.getByText('All 8 rows pass.').waitFor();
  await button(page, 'Choose another').click();
  for (const name of ['counter.dig', 'full.dig', 'counter.dig']) {
    await button(page.getByRole('region', { name: 'Drawings' }), name).click();
    await page.getByRole('banner').getByText(name).waitFor();
    await button(page, 'Open').click();
  }
  expect(await page.getByText('does not use all the others').count()).toBe(0);
  await expect.poll(() => page.locator('.work .clipped').allTextContents()).toEqual(['counter.dig', 'full.dig']);
  await shot(page, 'drawing-folder');
});

test("a table's output column gives ticks that follow edits of the frames", async () => {
  const page = await openApp();
  const circuit = file('and.bench', 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)\n');
  await openFiles(page, circuit, file('rows.csv', 'a,b,y\n1,1,1\n0,1,1\nX,1,0\n'));
  await expectTicks(page, '✓✗?');
  await page.locator('.net:has([data-net=a]) .setting').first().click();
  await page.getByText('You have changed a row of the test.').waitFor();
  await expectTicks(page, '?✗?');
  await page.keyboard.press('Control+z');
  await button(page, 'Remove this pattern').click();
  await expectTicks(page, '✗?');
});
