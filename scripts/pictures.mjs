// Takes the manual's pictures from the built page, by the steps that the tutorial gives.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { launchBrowser } from './browser.mjs';

const server = spawn(process.execPath, ['dist/node/xlens.js', 'serve', '--port', '0']);
const [address] = /http:\S+/.exec(await once(server.stdout, 'data'));
const browser = await launchBrowser();

async function visit(sample) {
  const page = await browser.newPage({
    viewport: { width: 1366, height: 768 },
    serviceWorkers: 'block',
    reducedMotion: 'reduce',
  });
  await page.goto(`${address}#sample=${sample}`);
  await page.waitForSelector('[data-class]');
  return page;
}

async function save(page, name) {
  await page.mouse.move(0, 0);
  await page.waitForTimeout(2500);
  await page.screenshot({ path: `docs/pictures/${name}.png` });
}

try {
  const multiplexer = await visit('multiplexer');
  await multiplexer.locator('[data-net=y]').click();
  await save(multiplexer, 'multiplexer');

  const reset = await visit('folded-reset');
  for (let frame = 1; frame < 4; frame++) await reset.keyboard.press('ArrowRight');
  await save(reset, 'reset');
  await reset.locator('[data-net=q]').click();
  await reset.getByRole('button', { name: /^Tell its story/ }).click();
  await save(reset, 'story');

  const adder = await visit('unprotected-adder');
  await adder.getByRole('button', { name: 'Side panel' }).click();
  await adder.waitForTimeout(1000);
  await adder.locator('[data-bus=b]').first().click();
  await adder.getByLabel('Value of b').fill('00X1');
  await adder.keyboard.press('Enter');
  await adder.locator('[data-block=bit1]').click();
  await save(adder, 'blocks');
} finally {
  await browser.close();
  server.kill();
}
