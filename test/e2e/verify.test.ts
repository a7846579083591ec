import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { root } from '../support/environment.ts';
import {
  button,
  expectClass,
  net,
  openApp,
  openFiles,
  openPanel,
  seriousViolations,
  settled,
  shareLink,
  shot,
} from './support.ts';

async function openSample(options = {}) {
  const page = await openApp('#sample=misr', options);
  const panel = page.getByRole('tabpanel', { name: 'Verify', exact: true });
  const outcome = (verdict) => panel.locator(`[data-outcome=${verdict}]`).waitFor();
  await outcome('fail');
  await settled(page);
  return { page, panel, outcome };
}

it('goes from fail, through the counterexample and isolation, to pass, and back', async () => {
  const { page, panel, outcome } = await openSample();
  const row = panel.getByRole('row', { name: /^m2/ });
  expect(await row.getByRole('cell').allTextContents()).toEqual(['m2', 'fail(4)', 'fail(4)', 'adc']);
  expect(await panel.getByRole('row', { name: /^echo/ }).textContent()).toMatch(/fail\(1\)passfalse alarm: key/);
  await row.click();
  await page.getByText('An X corrupts m2 in frame 4').waitFor();
  await expectClass(page, 'm2', 'rex');
  await shot(page, 'verify-trace');
  expect(await seriousViolations(page)).toEqual([]);

  const link = await openApp(await shareLink(page));
  await link.getByText('An X corrupts m2 in frame 4').waitFor();
  await expectClass(link, 'm2', 'rex');
  await link.close();

  await button(panel, 'Apply').click();
  await outcome('pass');
  await net(page, 'adc_isolated').waitFor({ state: 'attached' });
  await settled(page);
  expect(await net(page, 'm2').getAttribute('data-class')).toMatch(/^[01]$/);
  await shot(page, 'verify-isolated');
  await panel.getByText('test_mode=1').first().click();
  const [saved] = await Promise.all([page.waitForEvent('download'), button(panel, 'Save netlist').click()]);
  expect(readFileSync(await saved.path(), 'utf8')).toContain('adc_isolated = MUX2(test_mode, adc, adc_safe)');

  await page.keyboard.press('Control+z');
  await outcome('fail');
});

it('isolates the inputs of a register', async () => {
  const { page, panel } = await openSample();
  await button(panel, 'sources').click();
  await panel.getByRole('cell', { name: 'key', exact: true }).click();
  await shot(page, 'verify-register');
  await button(panel, 'Isolate inputs').click();
  await page.getByText('Applied: isolate the inputs of key.').waitFor();
  await panel.getByText('test_mode=1').first().click();
  const [saved] = await Promise.all([page.waitForEvent('download'), button(panel, 'Save netlist').click()]);
  expect(readFileSync(await saved.path(), 'utf8')).toContain('key_held = MUX2(test_mode, key, key)');
});

it('traces one source from the matrix, and takes waivers and constraints', async () => {
  const { page, panel, outcome } = await openSample({ colorScheme: 'dark' });
  await button(panel, 'matrix').click();
  await button(panel, 'key to echo: false alarm').click();
  await page.getByText('key raises a false alarm at echo in frame 1').waitFor();
  await settled(page);
  await shot(page, 'verify-matrix');

  await button(panel, 'sources').click();
  await shot(page, 'verify-sources');
  await panel.getByLabel('Waive').click();
  await outcome('pass');
  await page.keyboard.press('Control+z');
  await outcome('fail');

  await panel.getByText('Constraints, set-up and export').click();
  const constraints = panel.getByLabel('Tie inputs and flip-flops to constants');
  await constraints.fill('sense=0, sense=1');
  expect(await panel.getByRole('alert').textContent()).toMatch(/another constraint ties it to 0/);
  await constraints.fill('sense=0');
  await outcome('pass');
  await page.setViewportSize({ width: 390, height: 800 });
  await panel.scrollIntoViewIfNeeded();
  await shot(page, 'verify-phone');
});

it('takes watches and a set-up by name, and says that all passes once the last source is cured', async () => {
  const page = await openApp();
  await openFiles(page, join(root, 'samples/benches/stream_fifo.sv'));
  await page.locator('[data-bus=out_data]').waitFor({ state: 'attached' });
  const panel = await openPanel(page, 'Verify');
  await panel.getByText(/^Constraints/).click();
  await panel.getByLabel(/^Frames to run first/).fill('rst=1');
  await panel.getByText('No X gets out while it is watched').waitFor();
  await shot(page, 'verify-sign-off');
  await panel.getByLabel('Watch', { exact: true }).fill('out_data');
  await panel.locator('[data-outcome=fail]').waitFor();

  const buffer = Buffer.from('INPUT(a)\nOUTPUT(q)\nq = DFF(a)\n');
  await openFiles(page, { name: 'one.bench', mimeType: 'text/plain', buffer });
  await net(page, 'q').waitFor({ state: 'attached' });
  await button(await openPanel(page, 'Verify'), 'Apply').click();
  await expect.poll(() => panel.textContent()).toContain('Every point passes.');
});
