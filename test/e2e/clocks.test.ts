import { expect, test } from 'vitest';
import { button, classes, expectClass, net, openApp, seriousViolations, settled, shot } from './support.ts';

test('the latch powers up unknown, is set, and races', async () => {
  const page = await openApp('#sample=sr-latch');
  await settled(page);
  expect(await classes(page)).toMatchObject({ q: 'rex', q_n: 'rex', differ: 'fex1' });
  await shot(page, 'latch');
  await page.keyboard.press('ArrowRight');
  await expectClass(page, 'q', '1');
  for (let frame = 2; frame < 7; frame++) await page.keyboard.press('ArrowRight');
  await expectClass(page, 'q', 'rex');
  await net(page, 'q_n').click();
  await page.getByText('were released together in frame 7, so either side may win').first().waitFor();
  await settled(page);
  await button(page, /Tell its story/).click();
  await page.getByText('race, frame 7').waitFor();
  await shot(page, 'race');
  expect(await seriousViolations(page)).toEqual([]);
});

test('the switch in the timeline makes the clock an input, and back', async () => {
  const page = await openApp('#sample=ripple-counter', { colorScheme: 'dark' });
  for (let frame = 2; frame < 6; frame++) await button(page, 'Next frame').click();
  await expectClass(page, 'q1', '1');
  await settled(page);
  const before = await classes(page);
  await shot(page, 'ripple');
  await button(page, 'Clock edges').click();
  await page.getByText(/frame 11 of 22/).waitFor();
  await settled(page);
  await expect.poll(() => classes(page)).toEqual(before);
  await page.keyboard.press('ArrowRight');
  await expectClass(page, 'q2', '1');
  await expectClass(page, 'clock', '1');
  await shot(page, 'edges');
  expect(await seriousViolations(page)).toEqual([]);
  await button(page, 'Clock edges').click();
  await page.getByText(/frame 6 of 11/).waitFor();
  await expectClass(page, 'q2', '0');
});
