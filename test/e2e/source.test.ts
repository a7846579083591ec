import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/cli.ts';
import { root } from '../support/environment.ts';
import { button, expectClass, net, openApp, openFiles, settled, shot } from './support.ts';

const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

const TOP =
  'module house (input clk, rst, arm, door, output siren);\n  alarm front (clk, rst, arm, door, siren);\nendmodule\n';
const ALARM = readFileSync(join(root, 'samples/alarm.v'), 'utf8');
const PATTERNS = readFileSync(join(root, 'samples/alarm.pat'), 'utf8');

const textOf = (page, selector) => expect.poll(() => page.locator(selector).allTextContents());
const shownFile = (page) =>
  expect.poll(() => page.getByLabel('File').evaluate((select) => select.selectedOptions[0].text));

test("an error in a project's second file is mended there, and a hidden X leads to its line", async () => {
  const page = await openApp();
  await settled(page);
  await openFiles(
    page,
    file('house.v', TOP),
    file('alarm.v', ALARM.replace('armed <= 1', 'armed <= <= 1')),
    file('run.pat', PATTERNS),
  );
  await button(page.getByRole('dialog'), 'alarm.v:8').click();
  await shownFile(page).toBe('alarm.v');
  await textOf(page, '.cm-activeLine').toEqual(['    if (arm) armed <= <= 1;']);
  await textOf(page, '.cm-lintRange-error').toEqual(['<=']);
  await shot(page, 'source-error');
  await page.locator('.cm-lintRange-error').click();
  await page.keyboard.press('End');
  for (let key = 0; key < 5; key++) await page.keyboard.press('Backspace');
  await page.keyboard.type('1;');
  await page.getByText('frame 1 of 6').waitFor();

  await page.getByLabel('File').selectOption('house.v');
  await page.locator('[data-engine=verilog]').click();
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('ArrowRight');
  await expectClass(page, 'siren', '0');
  await page.locator('.hidden-x').first().waitFor({ state: 'attached' });
  const siren = page.locator('.cm-name[data-name=siren][data-tint=hidden]').first();
  await siren.hover();
  await textOf(page, '.cm-value').toEqual(['siren: a simulator shows 0, really X']);
  await siren.click();
  const why = page.locator('[data-why]');
  await expect.poll(() => why.textContent()).toContain('in frame 2 the if at alarm.v:12 met an X on front.armed');
  await button(why, 'alarm.v:12').click();
  await shownFile(page).toBe('alarm.v');
  await textOf(page, '.cm-activeLine').toEqual(['    else if (armed && door)']);
  await page.keyboard.press('ArrowLeft');
  await textOf(page, '.cm-on-x').toEqual(['    else if (armed && door)']);
  await textOf(page, '[data-tint=pex]').toContain('armed');
  await shot(page, 'source-hidden');

  await openFiles(page, file('alarm.v', ALARM.replace('reg armed;', 'reg armed = 0;')));
  await page.getByText('Replaced alarm.v in the project.').waitFor();
  await textOf(page, '.cm-on-x').toEqual([]);
  await page.keyboard.press('Home');
  await textOf(page, '.cm-taken').toContain('siren <= 0;');
  expect(await page.getByLabel('File').locator('option').count()).toBe(2);
});

test('a folder with two dumps offers both', async () => {
  const folder = scratch('two-dumps');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'buffer.v'), 'module buffer (input a, output y); assign y = a; endmodule');
  for (const value of '01')
    writeFileSync(
      join(folder, `all${value}.vcd`),
      `$scope module dut $end $var wire 1 ! a $end $upscope $end $enddefinitions $end\n#0\n${value}!\n#5\n`,
    );
  const page = await openApp();
  await button(page, 'Open').click();
  const choosing = page.waitForEvent('filechooser');
  await button(page, 'Choose a folder').click();
  await (await choosing).setFiles(folder);
  await button(page, 'Open all1.vcd').click();
  await net(page, 'y').waitFor({ state: 'attached' });
  await expectClass(page, 'y', '1');
  await button(page, 'Open').click();
  await button(page.getByRole('region', { name: 'Waveforms' }), 'all0.vcd').click();
  await expectClass(page, 'y', '0');
});

test('a presented lesson shows the line that it speaks of, and Share gives its step', async () => {
  const page = await openApp('#lesson=passed-by-mistake&step=2');
  await page.setViewportSize({ width: 1024, height: 768 });
  await button(page, 'Share').click();
  expect(await page.getByLabel('Lesson link').inputValue()).toMatch(/#lesson=passed-by-mistake&step=2$/);
  await shot(page, 'share-lesson');
  await page.keyboard.press('Escape');
  await button(page, 'Present').click();
  await button(page, 'alarm.v:12').click();
  await expect
    .poll(() => page.getByRole('region', { name: 'Circuit editor' }).textContent())
    .toContain('armed && door');
  await settled(page);
  await shot(page, 'present-source');
});

test("the ladder says how many X's Verilog hides", async () => {
  const page = await openApp('#sample=lost-machine');
  await expect.poll(() => page.locator('[data-engine=verilog]').textContent()).toMatch(/^Verilog \d+ \(hides \d+\)$/);
  await shot(page, 'ladder-hidden');
});
