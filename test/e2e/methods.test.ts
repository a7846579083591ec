import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cases } from '../support/environment.ts';
import { button, net, openApp, seriousViolations, settled, shareLink, shot } from './support.ts';

const stepper = (page) => page.getByRole('region', { name: 'How this was found' });
const expectSentence = (page, pattern) =>
  expect.poll(() => page.locator('[data-story-sentence]').textContent()).toMatch(pattern);

async function exported(page, format = 'SVG') {
  await button(page, 'Export').click();
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, format).click()]);
  await page.keyboard.press('Escape');
  return readFileSync(await download.path(), 'utf8');
}

test('the steps load on demand, and work by keyboard, in a link, in an export and in Present', async () => {
  const loaded = [];
  const page = await openApp('#sample=trichotomy', {
    before: (context) => context.on('request', (request) => loaded.push(request.url())),
  });
  await settled(page);
  expect(loaded.filter((url) => /methods/.test(url))).toEqual([]);
  await button(page, 'How was this found?').click();
  await expectSentence(page, /Each unknown wire gets a BDD/);
  await page.keyboard.press('End');
  await expectSentence(page, /So any is 1, a false X/);
  await page.getByRole('slider', { name: 'BDD limit' }).fill('0');
  await expectSentence(page, /So any stays unresolved/);
  await expect.poll(() => stepper(page).locator('.tag').allTextContents()).toContain('cut');
  expect(await seriousViolations(page, '.method')).toEqual([]);
  expect(await exported(page)).toMatch(/step 9 of 9.*>cut<.*stays unresolved/s);

  await page.goto(await shareLink(page));
  await page.reload();
  await expectSentence(page, /So any stays unresolved/);
  await page.keyboard.press('p');
  await page.keyboard.press('Home');
  await page.keyboard.press('PageDown');
  await button(page.getByRole('navigation', { name: 'Presenting' }), 'Next step').click();
  await stepper(page).getByText('3 of 9').waitFor();
  await page.keyboard.press('End');
  await expect
    .poll(() => button(page.getByRole('navigation', { name: 'Presenting' }), 'Next step').isDisabled())
    .toBe(true);
  await page.keyboard.press('Escape');
  await net(page, 'less').click();
  await stepper(page).getByText('1 of 5').waitFor();
  await page.keyboard.press('Escape');
  await page.getByRole('tabpanel', { name: 'Why' }).waitFor();
});

test("each panel's verdict leads to its method, and a gate of the miter to its clauses", async () => {
  const page = await openApp();
  for (const [sample, method, ending] of [
    ['scrambler', 'atpg', /is a test of 2 frames/],
    ['divider', 'strategies', /No pair is left under MOT/],
    ['divider', 'x-red', /Three-valued simulation tries/],
    ['paper-burchard', 'probability', /the chance is 37.5%/],
    ['misr', 'verify', /the point fails/],
    ['shared-gate', 'self-check', /not fault secure/],
  ].slice(cases(-1, 0))) {
    await page.evaluate((id) => location.assign(`#sample=${id}`), sample);
    if (sample.startsWith('paper-')) await button(stepper(page), 'Circuit').click();
    await page.locator(`[data-method=${method}]`).click();
    await stepper(page)
      .getByText(/^1 of \d+/)
      .waitFor();
    await page.keyboard.press('End');
    await expectSentence(page, ending);
    await shot(page, `method-${method}`);
    if (method !== 'self-check') await button(stepper(page), 'Circuit').click();
  }
  await net(page, 'silent').click();
  await expectSentence(page, /The AND that drives silent becomes 3 clauses/);
  expect(await stepper(page).locator('.insets').textContent()).toContain('¬silent ∨ wrong');
});

test('an exported story has its what-if values', async () => {
  const page = await openApp('#sample=multiplexer');
  await net(page, 'y').click();
  await button(page, 'try').first().click();
  await button(page, 'Tell its story, step by step').click();
  await page.locator('.story').getByText('X=0').first().waitFor();
  expect(await exported(page)).toContain('>X=0<');
});
