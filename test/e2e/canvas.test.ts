import { expect, test } from 'vitest';
import { button, classes, expectClass, net, openApp, settled, shareLink, testInBoth } from './support.ts';

const boxOf = (page, name) => net(page, name).boundingBox();

testInBoth('works by keyboard, and values never move the drawing', async () => {
  const page = await openApp('#sample=multiplexer');
  await settled(page);
  const before = await boxOf(page, 'y');
  expect(await page.locator('.canvas-surface [tabindex="0"]').count()).toBe(1);
  await net(page, 's').focus();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expectClass(page, 's', '0');
  expect(await boxOf(page, 'y')).toEqual(before);
  for (const key of [']', ']', ']', 'Enter']) await page.keyboard.press(key);
  await expect.poll(() => net(page, 'y').getAttribute('aria-pressed')).toBe('true');
});

testInBoth('pans, zooms and fits', async () => {
  const page = await openApp('#sample=multiplexer');
  await settled(page);
  const fitted = await boxOf(page, 'y');
  await page.mouse.move(fitted.x + 20, fitted.y + 20);
  await page.mouse.down();
  await page.mouse.move(fitted.x - 30, fitted.y + 50, { steps: 2 });
  await page.mouse.up();
  expect((await boxOf(page, 'y')).x).toBeCloseTo(fitted.x - 50, -0.5);
  await button(page, 'Zoom in').click();
  expect((await boxOf(page, 'y')).width).toBeGreaterThan(1.3 * fitted.width);
  await button(page, 'Fit to view').click();
  expect(await boxOf(page, 'y')).toEqual(fitted);
});

test('replaces a layout worker that crashes, and marks one unrolled frame as on show', async () => {
  const crashOnce = (context) =>
    context.route('**/layout-*.js', (route) => route.fulfill({ contentType: 'text/javascript', body: '(' }), {
      times: 1,
    });
  const page = await openApp('#sample=folded-reset', { before: crashOnce });
  await expectClass(page, 'q', 'rex');
  await page.keyboard.press('u');
  await page.getByText('Frame 2', { exact: true }).first().waitFor();
  await page.keyboard.press('ArrowRight');
  await expectClass(page, 'q', 'fex0');
  expect(await page.locator('[data-frame="0"] [data-unrolled-net="q"]').getAttribute('data-unrolled-class')).toBe(
    'rex',
  );
});

test('draws only the cone of the selected net on request, and the link keeps that', async () => {
  const page = await openApp('#sample=multiplier');
  await button(page, 'Blocks').click();
  await button(page, 'Open all').click();
  await net(page, 't33').waitFor();
  await settled(page);
  const whole = await classes(page);
  await page.getByLabel('Find a net').fill('p1');
  await page.keyboard.press('Enter');
  await button(page, 'Cone only').click();
  const cone = ['a0', 'a0b1', 'a1', 'a1b0', 'b0', 'b1', 'p1'];
  const expected = Object.fromEntries(cone.map((name) => [name, whole[name]]));
  await expect.poll(() => classes(page)).toEqual(expected);
  const other = await openApp(await shareLink(page));
  await expect.poll(() => classes(other)).toEqual(expected);
  await button(other, 'Cone only').click();
  await expect.poll(() => classes(other)).toEqual(whole);
});

test('offers the cone while presenting, even if Draw was on', async () => {
  const page = await openApp('#sample=multiplier');
  await page.getByLabel('Find a net').fill('p0');
  await page.keyboard.press('Enter');
  await button(page, 'Draw').click();
  await expect.poll(() => button(page, 'Cone only').count()).toBe(0);
  await button(page, 'Present').click();
  await button(page, 'Cone only').click();
  await expect.poll(async () => Object.keys(await classes(page)).sort()).toEqual(['a0', 'b0', 'p0']);
});
