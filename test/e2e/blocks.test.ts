import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shareLink as linkTo, readCircuit, simulate } from '../../src/index.ts';
import { hasShared, root, shared } from '../support/environment.ts';
import {
  button,
  classes,
  expectClass,
  net,
  openApp,
  seriousViolations,
  settled,
  shareLink,
  shot,
  siteAddress,
  testInBoth,
} from './support.ts';

const block = (page, path) => page.locator(`[data-block=${JSON.stringify(path)}]`);
const bus = (page, name) => page.locator(`[data-bus=${JSON.stringify(name)}]`);
const wave = (page, name) => page.locator(`[data-wave=${JSON.stringify(name)}]`);
const expectValue = (page, name, value) => expect.poll(() => bus(page, name).getAttribute('data-value')).toBe(value);
const all = (page, attribute) =>
  page.$$eval(`[${attribute}]`, (found, name) => found.map((one) => one.getAttribute(name)), attribute);

async function type(page, name, value) {
  await bus(page, name).click();
  await page.getByLabel(`Value of ${name}`).fill(value);
  await page.keyboard.press('Enter');
}

testInBoth('takes numbers into the adder, and opens a block in place', async () => {
  const page = await openApp('#sample=unprotected-adder');
  await expectValue(page, 's', '1000');
  await type(page, 'a', '9');
  await expectValue(page, 's', '1010');
  await type(page, 'b', '00X1');
  await expectValue(page, 's', '1XX0');
  expect(await block(page, 'bit1').getAttribute('aria-label')).toContain("It holds 4 real X's.");
  expect(await net(page, 'p1').count()).toBe(0);
  await block(page, 'bit1').click();
  await expectClass(page, 'p1', 'rex');
  await expectClass(page, 'g1', '0');
  await shot(page, 'blocks-open');
  expect((await all(page, 'data-block')).sort()).toEqual(['bit0', 'bit2', 'bit3']);
});

test('works by keyboard, passes axe, and the link keeps what is open and split', async () => {
  const page = await openApp('#sample=multiplier', { colorScheme: 'dark' });
  await settled(page);
  const focused = () => page.evaluate(() => document.activeElement.getAttribute('aria-label'));
  await block(page, 'row2').focus();
  expect(await focused()).toBe("Block row2. It holds 13 real X's and 5 false X's. An X cancels in it.");
  await page.keyboard.press('Shift+Enter');
  await page.locator('.block-bar [aria-current=location]', { hasText: 'row2' }).waitFor();
  await block(page, 'row2.add22').focus();
  await shot(page, 'blocks-inside');
  await page.keyboard.press('Backspace');
  await expect.poll(focused).toMatch(/^Block row2\. /);
  await page.keyboard.press('Enter');
  await expect.poll(focused).toBe('Block row2.');
  await page.keyboard.press('Home');
  await expect.poll(focused).toMatch(/^Bus [ab]\[3:0\], 4 bits: 11X1, with 1 real X$/);
  await bus(page, 'a').focus();
  await page.keyboard.press('Enter');
  await button(page, 'Blocks').click();
  await button(page, 'Split into bits').waitFor();
  await shot(page, 'blocks-tree');
  expect(await seriousViolations(page)).toEqual([]);
  await button(page, 'Split into bits').click();
  await expect.poll(() => bus(page, 'a').count()).toBe(0);
  await settled(page);
  const other = await openApp(await shareLink(page));
  await expect.poll(() => classes(other)).toEqual(await classes(page));
  expect(await all(other, 'data-open-block')).toEqual(['row2']);
  await button(other, 'Join a').click();
  await expectValue(other, 'a', '11X1');
});

test('opens the blocks around a net that is searched for, and shows the classes of the flat circuit', async () => {
  const page = await openApp('#sample=multiplier');
  await page.getByLabel('Find a net').fill('t32');
  await page.keyboard.press('Enter');
  await expect.poll(() => net(page, 't32').getAttribute('aria-pressed')).toBe('true');
  await button(page, 'Blocks').click();
  await button(page, 'Open all').click();
  const read = (ending) => readFileSync(join(root, `samples/multiplier.${ending}`), 'utf8');
  const { tests } = simulate(await readCircuit(read('bench')), read('pat'));
  await expect.poll(() => classes(page)).toEqual(tests[0].frames[0]);
});

test.skipIf(!hasShared())('reads, types and arranges the buses of the gcd', async () => {
  const name = 'openroad_sky130_gcd.v';
  const circuit = await readCircuit(readFileSync(shared('circuits/wild', name), 'utf8'), { name });
  const request = (0x0030_0012).toString(2).padStart(32, '0');
  const columns = Array.from({ length: 32 }, (_, i) => `req_msg[${31 - i}]`).join(' ');
  const patterns = `inputs reset req_val resp_rdy ${columns}\n100${request}\n010${request}\n000${request}`;
  const page = await openApp(linkTo(circuit, patterns, await siteAddress()));
  await expectValue(page, 'resp_msg', '0xXXXX');
  await expectValue(page, 'req_msg', '0x00300012');
  await settled(page);
  await shot(page, 'blocks-gcd');
  await button(page, 'Last frame').click({ force: true });
  await expectValue(page, 'resp_msg', '0x001E');

  expect((await all(page, 'data-wave')).length).toBeLessThan(12);
  await page.getByLabel('Add a net or bus').fill('resp_msg');
  await page.keyboard.press('Enter');
  await wave(page, 'resp_msg').locator('.wave-name').hover();
  await page.getByLabel('Radix of resp_msg').selectOption('decimal');
  await wave(page, 'req_msg').locator('.cell').nth(1).click();
  await page.keyboard.type('0x00640001\n');
  await expect.poll(() => wave(page, 'resp_msg').locator('.cell').allTextContents()).toEqual(['X', 'X', '99']);
  await wave(page, 'resp_msg').locator('.wave-name').hover();
  await button(page, 'Move resp_msg[15:0] down').click();
  expect((await all(page, 'data-wave'))[1]).toBe('resp_msg');
  await button(page, 'The bits of resp_msg[15:0]').click();
  await wave(page, 'resp_msg[15]').waitFor();
  await block(page, 'dpath').click();
  await expectValue(page, 'dpath.a_lt_b$in0', '0xXXXX');
  await shot(page, 'blocks-gcd-open');
  expect(await seriousViolations(page)).toEqual([]);
  await wave(page, 'resp_msg').locator('.wave-name').hover();
  await button(page, 'Remove resp_msg[15:0]').click();
  expect(await wave(page, 'resp_msg').count()).toBe(0);
});

test("on a phone, a lesson's circuit is above the fold", async () => {
  const page = await openApp('#lesson=reconvergence', { viewport: { width: 390, height: 664 } });
  await settled(page);
  await page.getByRole('region', { name: 'Lesson', exact: true }).waitFor();
  await shot(page, 'blocks-phone');
  const { y, height } = await page.locator('.canvas').boundingBox();
  expect([y >= 0, y + height <= 664]).toEqual([true, true]);
});
