import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { randomTests } from '../../src/circuit/random-tests.ts';
import { writePatternFile } from '../../src/formats/patterns/patterns.ts';
import { bench } from '../support/circuits.ts';
import { hasShared, shared } from '../support/environment.ts';
import { button, openApp, openFiles, openPanel, seriousViolations, settled, shot } from './support.ts';

const fractions = (page) => page.$$eval('[data-probability]', (cells) => cells.map((cell) => cell.dataset.probability));

test('the histogram filters the table, and an injected fault shows its assignments and its CNF', async () => {
  const page = await openApp('#sample=odds');
  await page.waitForSelector('[data-probabilities="5"]');
  await settled(page);
  await shot(page, 'probability-sample');
  await button(page, '10–25: 2').click();
  await expect.poll(() => fractions(page)).toEqual(['1/8', '1/8']);

  await page.getByText('read->full/1', { exact: true }).click();
  const detecting = page.locator('[data-detects=true]');
  expect(await detecting.getAttribute('title')).toBe('a = 1, b = 1, c = 1: detected');
  expect(await page.locator('[data-detects]').count()).toBe(8);
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, 'Download CNF').click()]);
  expect(readFileSync(await file.path(), 'utf8')).toMatch(/"read->full\/1".*models \/ 2\^3\n.*p cnf/s);
  await shot(page, 'probability-injected');
  expect(await seriousViolations(page)).toEqual([]);
  if (!process.env.XLENS_SHOTS) return;
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 390, height: 844 });
  await page.locator('.coverages').scrollIntoViewIfNeeded();
  await shot(page, 'probability-phone');
});

test.skipIf(!hasShared())('probabilities stream in for c880 while the canvas pans, and stay after Stop', async () => {
  const circuit = readFileSync(shared('circuits/iscas85/c880.bench'), 'utf8');
  const netlist = bench(circuit);
  // Far more work than the test waits for.
  const patterns = writePatternFile(netlist, randomTests(netlist, { tests: 100, frames: 1, xInputs: 50, seed: 1 }));
  const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  const page = await openApp();
  await settled(page);
  await openFiles(page, file('c880.bench', circuit), file('c880.pat', patterns));
  const wire = page.locator('[data-net="880"]');
  await wire.waitFor({ state: 'attached' });
  await settled(page);
  await button(await openPanel(page, 'Faults'), 'Detection probability').click();

  const section = page.getByRole('region', { name: 'Detection probability' });
  const streamed = async () => Number(await section.getAttribute('data-probabilities'));
  const left = () => wire.evaluate((element) => element.getBoundingClientRect().x);
  const patiently = { timeout: 90_000 };
  await expect.poll(streamed, patiently).toBeGreaterThan(0);
  const { x, y, width, height } = await page.locator('.canvas').boundingBox();
  const start = await left();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  const panBy = async (shift) => {
    await page.mouse.move(x + width / 2 + shift, y + height / 2, { steps: 2 });
    await expect.poll(left).toBeCloseTo(start + shift, -0.5);
  };
  const before = await streamed();
  await panBy(30);
  await expect.poll(streamed, patiently).toBeGreaterThan(before);
  await panBy(60);
  await page.mouse.up();
  await shot(page, 'probability-streaming');

  const kept = await streamed();
  await button(section, 'Stop').click();
  await section.getByText('these results are partial').waitFor();
  expect(await streamed()).toBeGreaterThanOrEqual(kept);
});
