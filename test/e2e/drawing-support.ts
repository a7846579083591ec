import { shot } from './support.ts';

/** Waits until the last edit has been read and laid out, so that pins hold still. */
export async function drawn(page) {
  await page.waitForFunction(() => !document.querySelector('.caption.late'));
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await page.waitForSelector('.canvas[aria-busy=false]');
}

export async function pinAt(page, id) {
  const { x, y, width, height } = await page.locator(`[data-pin="${id}"]`).boundingBox();
  return [x + width / 2, y + height / 2];
}

export async function drag(page, from, to) {
  await drawn(page);
  await page.mouse.move(...(await pinAt(page, from)));
  await page.mouse.down();
  await page.mouse.move(...(await pinAt(page, to)), { steps: 2 });
  await shot(page, 'drawing-drag');
  await page.mouse.up();
}
