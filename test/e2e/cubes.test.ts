import { expect, test } from 'vitest';
import { button, openApp, openPanel, seriousViolations, settled, shot } from './support.ts';

const texts = (scope, selector) => expect.poll(() => scope.locator(selector).allTextContents());

test('the Cubes panel steps through the consensus problem, and takes a typed function', async () => {
  const page = await openApp('#sample=consensus-problem');
  const panel = await openPanel(page, 'Cubes');
  await texts(panel, '[data-method]').toEqual(['X', '1', '1', '1']);
  expect(await panel.locator('.cubes-missing').textContent()).toMatch(/^a\sb\snot c$/);
  expect(await panel.locator('.karnaugh .missing rect').count()).toBe(1);
  await settled(page);
  await shot(page, 'cubes');
  expect(await seriousViolations(page)).toEqual([]);

  await button(panel, 'Before the first row').click();
  await button(panel, 'Next row').click();
  await button(panel, 'Next row').click();
  await texts(panel, '.cube-mark').toEqual(['∅', '∩ meets', '']);
  await button(panel, 'd is X: change it').click();
  await texts(panel, '[data-method]').toEqual(['1', '1', '1', '1']);

  await button(panel, 'Typed').click();
  await panel.getByLabel('Expression').fill('a +');
  await panel.getByText('The expression needs a variable').waitFor();
  await panel.getByLabel('Expression').fill(Array.from({ length: 30 }, (_, i) => `x${i}`).join(' ^ '));
  await panel.getByText('has no cover within the limit of 10,000 cubes').waitFor();
});

test('the Protocol panel fills its grid frame by frame', async () => {
  const page = await openApp('#sample=embedded-ram');
  const panel = await openPanel(page, 'Protocol');
  await texts(panel, '[data-cell] span').toEqual([...'XXXXXXXX']);
  await panel.locator('[data-protocol=pass]').waitFor();
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('ArrowRight');
  await texts(panel, '[data-cell] span').toEqual(['a', '¬b', 'c', '¬d', ...'XXXX']);
  await settled(page);
  await shot(page, 'protocol');
  expect(await seriousViolations(page)).toEqual([]);
  await button(panel, 'Hold').click();
  await panel.getByText('The protocol fails: 8 cells lose their values.').waitFor();
});
