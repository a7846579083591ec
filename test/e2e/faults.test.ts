import { expect, test } from 'vitest';
import { button, net, openApp, seriousViolations, settled, shareLink, shot } from './support.ts';

const panelOf = (page) => page.getByRole('tabpanel', { name: 'Faults', exact: true });
const detected = (page) => panelOf(page).locator('[data-detected]').getAttribute('data-detected');

test('strategies add coverage, and an injected fault shows its pairs and travels in the link', async () => {
  const page = await openApp('#sample=divider');
  const panel = panelOf(page);
  const card = (of) => of.getByRole('region', { name: 'Injected fault' });
  await card(page).getByText('under MOT').waitFor();
  await settled(page);
  await shot(page, 'faults-mot');
  expect(await seriousViolations(page)).toEqual([]);
  const underMot = Number(await detected(page));
  await panel.getByLabel('under the strategy').selectOption('SOT');
  await card(page).getByText('Not detected').waitFor();
  expect(Number(await detected(page))).toBeLessThan(underMot);

  await panel.getByRole('row', { name: /^blink\/1/ }).click();
  await card(page).getByText('Possibly detected', { exact: true }).waitFor();
  await page.locator('.canvas').getByText('0/X').first().waitFor();
  await shot(page, 'faults-possible');

  const copy = await openApp(await shareLink(page));
  await card(copy).getByText('lamp is 0/X').waitFor();
  await net(copy, 'lamp').dispatchEvent('click');
  await card(copy).getByText('lamp is 0/1').waitFor();
  await button(copy, 'Remove').click();
  await settled(copy);
  await shot(copy, 'faults-heat');
});

test('without state there is no strategy and no zero, and counts and verdicts that differ say why', async () => {
  const page = await openApp('#sample=odds');
  const panel = panelOf(page);
  await panel.getByText('1 of these becomes undetected. That leaves 4 possibly detected.').waitFor();
  await panel.getByText('read/1', { exact: true }).click();
  await panel.getByText(/an output always differs. It is still only possibly detected, because/).waitFor();
  await button(panel, 'Back to coverage').click();
  await expect.poll(() => panel.locator('.chart-key li').last().textContent()).toBe('possibly 4');
  expect(await panel.locator('.chart-key b').allTextContents()).not.toContain('0');
  expect(await panel.textContent()).not.toMatch(/MOT/);
});

test('a response is evaluated as it is typed, and a chip with the fault never passes', async () => {
  const page = await openApp('#sample=divider');
  const panel = panelOf(page);
  await button(panel, 'Evaluate a response').click();
  await panel.getByLabel('Response').fill('10\n00\n1X');
  await panel.getByText('starting from half = 1').waitFor();
  await panel.getByLabel('Response').fill('10\n0\n10');
  await panel.getByText('Line 2: The line has 1 value').waitFor();
  await button(panel, 'a chip with the injected fault').click();
  await panel.getByText('The chip is faulty.').waitFor();
  expect(await panel.getByLabel('Response').inputValue()).toMatch(/^(00\n00\n00|10\n10\n10)$/);
  await shot(page, 'faults-evaluate');
});
