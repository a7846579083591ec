import { expect, test } from 'vitest';
import {
  button,
  expectClass,
  net,
  openApp,
  openFiles,
  openPanel,
  panelTitles,
  settled,
  shareLink,
  shot,
} from './support.ts';

test('on the first sample no panel contradicts the picture, and each that does not apply offers its sample', async () => {
  const page = await openApp();
  await expectClass(page, 'y', 'fex1');
  expect(await page.getByRole('tab').allTextContents()).toEqual(['Why', 'Where', 'Testing', 'Proofs', 'Cubes']);
  await shot(page, 'calm-first');
  for (const title of await panelTitles(page)) {
    const panel = await openPanel(page, title);
    await panel.locator('p, h2, dl').first().waitFor();
    await settled(page);
    await shot(page, `calm-${title}`);
    // The false X is a hazard. Verify takes the X on the select as a source, and with a ≠ b that reaches y.
    expect((await panel.locator('[role=status] .bad, [role=status].bad, [role=alert]').count()) > 0, title).toBe(
      title === 'Verify' || title === 'Hazards',
    );
  }
  await button(await openPanel(page, 'Protocol'), 'See it on a scan chain').click();
  await page.locator('[data-protocol=pass]').waitFor();
  await button(await openPanel(page, 'Self-check'), /^See it on/).click();
  await page.getByText('Click a fault to see it on the schematic.').waitFor();
});

test("Verify starts from the X's on show, and follows them", async () => {
  const page = await openApp();
  await expectClass(page, 'y', 'fex1');
  const panel = await openPanel(page, 'Verify');
  const outcome = () => expect.poll(() => panel.locator('[data-outcome]').textContent());
  await outcome().toMatch(/^1 of 1 point fails/);
  await panel.getByRole('row', { name: /^y/ }).click();
  await page.getByText(/corrupts y in frame 1/).waitFor();
  await button(page, 'Back to my patterns').click();
  await panel.getByLabel("Start from the X's on show: s").uncheck();
  await panel.getByText("Only the patterns bring X's here.").waitFor();
  const other = await openApp(await shareLink(page));
  await other.getByText("Only the patterns bring X's here.").waitFor();
});

test('a document that was stored with Verify open keeps its answer', async () => {
  const circuit = { name: 'or.bench', text: 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = OR(a, b)' };
  const stimulus = { inputs: ['a', 'b'], sequences: [{ frames: ['X0'] }] };
  const buffer = Buffer.from(JSON.stringify({ xlens: 1, circuit, stimulus, view: { panel: 'verify' } }));
  const page = await openApp();
  await expectClass(page, 'y', 'fex1');
  await openFiles(page, { name: 'or.xlens.json', mimeType: 'application/json', buffer });
  await expectClass(page, 'y', 'rex');
  await openPanel(page, 'Why');
  const panel = await openPanel(page, 'Verify');
  await panel.getByText("Only the patterns bring X's here.").waitFor();
  expect(await panel.getByLabel("Start from the X's on show: a").isChecked()).toBe(false);
});

test('the ladder opens on request or for a sample about it, and stays open under a click', async () => {
  const page = await openApp('#sample=mixed-select');
  const rungs = () => expect.poll(() => page.locator('.rungs button').count());
  await rungs().toBe(6);
  await page.locator('.rungs [data-engine=exact]').click();
  await button(page, 'Fewer engines').click();
  await rungs().toBe(2);
  await page.keyboard.press('4');
  await rungs().toBe(3);
});

test('a sample is found by its words or its group, and has a picture in its colours', async () => {
  const page = await openApp();
  await button(page, 'Samples').click();
  await button(page, /^ISCAS benchmarks/).click();
  await expect.poll(() => page.locator('.tile').count()).toBe(2);
  await page.getByLabel('Search the samples').fill('nand C17');
  await expect.poll(() => page.locator('.tile').count()).toBe(1);
  expect(decodeURIComponent(await page.locator('.tile img').getAttribute('src'))).toContain(
    'data-net="N22" data-class="fex1"',
  );
  await page.keyboard.press('Enter');
  await expectClass(page, 'N22', 'fex1');
});

test('on a phone the toolbars are low, and the answer is in view below its net', async () => {
  const page = await openApp('#sample=arbiter', {
    viewport: { width: 390, height: 664 },
    hasTouch: true,
    isMobile: true,
  });
  await expectClass(page, 'busy', 'fex1');
  await settled(page);
  const foot = async (selector) => {
    const { y, height } = await page.locator(selector).boundingBox();
    return y + height;
  };
  expect(await foot('.ladder')).toBeLessThan(100);
  await net(page, 'busy').dispatchEvent('click');
  await page.locator('[data-why]').getByText('is a false X').waitFor();
  expect(await foot('[data-why]')).toBeLessThan(664);
  expect(await foot('[data-net=busy]')).toBeLessThan((await page.locator('.side').boundingBox()).y);
  await button(page, 'Close the answer').tap();
  await page.getByText('Click a wire to ask why').waitFor();
  await button(page, 'All tools').tap();
  await button(page, 'Export').waitFor();
});

test('"Start here" leads to the first lesson', async () => {
  const page = await openApp();
  await page.getByRole('link', { name: 'Start here' }).click();
  await expect
    .poll(() => page.getByRole('region', { name: 'Lesson', exact: true }).textContent())
    .toContain('What X means');
});
