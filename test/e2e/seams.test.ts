// Features that meet: a rename, Undo, a reload, a link, a bus.
import { expect, test } from 'vitest';
import { newDocument, storedDocument } from '../../src/document/document.ts';
import { packFragment } from '../../src/document/link.ts';
import { button, expectClass, net, openApp, openFiles, openPanel, settled, shareLink, shot } from './support.ts';

const linkOf = (text, rest, name = 'design.bench') => {
  const blank = newDocument({ name, text });
  return `#${packFragment(storedDocument({ ...blank, ...rest, view: { ...blank.view, ...rest.view } }))}`;
};
const block = (page, path) => page.locator(`[data-block=${JSON.stringify(path)}]`);
const wave = (page, name) => page.locator(`[data-wave=${JSON.stringify(name)}]`);
const expectValue = (page, name, value) =>
  expect.poll(() => page.locator(`[data-bus=${name}]`).getAttribute('data-value')).toBe(value);
const checkLine = (page) => expect.poll(() => page.locator('.check-line').textContent());

test('a wrong circuit stays wrong through a rename, Undo and a reload, and a lost name is shown and mended', async () => {
  const sequences = [{ frames: ['00', '01', '11'], expected: { nets: ['y'], frames: ['0', '1', '0'] } }];
  const stimulus = { inputs: ['a', 'b'], flipFlops: [], sequences };
  const page = await openApp(linkOf('INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = OR(a, b)\n', { stimulus }));
  await checkLine(page).toMatch(/2 pass and 1 fails/);
  await button(page, 'Draw').click();
  await settled(page);
  await net(page, 'y').click();
  await page.getByLabel('Name', { exact: true }).fill('sum');
  await page.keyboard.press('Enter');
  await checkLine(page).toMatch(/1 fails.*sum is 1, not 0/);
  await button(page, 'Undo').click();
  await checkLine(page).toMatch(/1 fails.*y is 1, not 0/);
  await button(page, 'Redo').click();
  await page.waitForFunction(() => history.state?.work);
  await checkLine(page).toMatch(/sum is 1/);

  await page.goto(new URL(linkOf('INPUT(a)\nINPUT(b)\nOUTPUT(z)\nz = OR(a, b)\n', { stimulus }), page.url()).href);
  await checkLine(page).toMatch(/No row passes.* y, which the circuit lacks/);
  const lost = page.getByRole('region', { name: 'Lost names' });
  expect(await lost.textContent()).toMatch(/no y, which is named in the expected values/);
  await shot(page, 'lost-name');
  await lost.getByLabel('New name of y').fill('z');
  await button(lost, 'Use that').click();
  await checkLine(page).toMatch(/z is 1, not 0/);
  expect(await page.evaluate(() => document.activeElement === document.body)).toBe(false);
});

test('a lost X source gives no verdict until it is forgotten, and cut lists unfold', async () => {
  const xSources = Array.from({ length: 11 }, (_, i) => `n${i}`);
  const page = await openApp(linkOf('INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n', { xSources, view: { panel: 'verify' } }));
  const alert = page.getByRole('tabpanel').getByRole('alert');
  await button(alert, '3 more').click();
  expect(await alert.textContent()).toMatch(/no verdict.*n9 and n10 as X/);
  await page.getByText(/lacks 11 names/).click();
  await button(page, 'Forget them all').click();
  await alert.waitFor({ state: 'detached' });
});

test('a panel gives no verdict while one of its own choices is lost', async () => {
  const settings = { panels: { tests: { xInputs: ['gone'] } }, view: { panel: 'tests' } };
  const page = await openApp(linkOf('INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n', settings));
  const alert = page.getByRole('tabpanel').getByRole('alert');
  expect(await alert.textContent()).toMatch(/no verdict.*set to use gone/);
  await button(page.getByRole('region', { name: 'Lost names' }), /Forget/).click();
  await alert.waitFor({ state: 'detached' });
});

test('Reload, Back, Undo and a link keep the view, and the note goes with an edit', async () => {
  const page = await openApp('#sample=unprotected-adder');
  await block(page, 'bit1').click();
  await net(page, 'p1').click();
  await page.locator('[data-stop="block bit1"]').first().focus();
  await page.keyboard.press('Enter');
  await block(page, 'bit1').waitFor();
  await block(page, 'bit2').click();
  const isAsLeft = async (shown) => {
    await net(shown, 'p2').waitFor({ state: 'attached' });
    await settled(shown);
    expect(await block(shown, 'bit1').count()).toBe(1);
  };
  await isAsLeft(page);
  await page.reload();
  await isAsLeft(page);
  await page.evaluate(() => location.assign('#sample=multiplexer'));
  await expectClass(page, 'y', 'fex1');
  await page.goBack();
  await isAsLeft(page);

  const note = await page.locator('.document-note').textContent();
  await button(page, 'Waveforms').click();
  await wave(page, 'a').locator('.cell').first().click();
  await page.keyboard.type('9');
  await page.keyboard.press('Tab');
  await page.getByText('This example has been changed.').waitFor();
  await shot(page, 'stale-note');
  await page.getByLabel('Add a net or bus to the waveforms').fill('a[5:0]');
  await page.keyboard.press('Enter');
  await page
    .getByRole('alert')
    .getByText(/no net or bus "a\[5:0\]"/)
    .waitFor();
  await shot(page, 'lasting-notice');
  await page.getByLabel('Add a net or bus to the waveforms').fill('g2');
  await page.keyboard.press('Enter');
  await button(page, 'Change it back').click();
  await expect.poll(() => page.locator('.document-note').textContent()).toBe(note);
  expect([await wave(page, 'g2').count(), await page.getByRole('alert').count()]).toEqual([1, 0]);
  await isAsLeft(await openApp(await shareLink(page)));
});

test('typed numbers: What if shows on a bus, and a digit changes only its own bits', async () => {
  const text = 'module t(input [11:0] a, input e, output [11:0] y); assign y = ~a; endmodule';
  const inputs = [...Array.from({ length: 12 }, (_, i) => `a[${11 - i}]`), 'e'];
  const stimulus = { inputs, flipFlops: [], sequences: [{ frames: ['000010XXXXXX0'] }] };
  const page = await openApp(linkOf(text, { stimulus }, 't.v'));
  await expectValue(page, 'y', '0xFXX');
  await button(page, 'Waveforms').click();
  await wave(page, 'a').locator('.cell').click();
  await page.getByLabel(/^Value of a/).fill('0x5XX');
  await page.keyboard.press('Tab');
  await expectValue(page, 'y', '0xAXX');
  await wave(page, 'e').locator('.cell').focus();
  await page.keyboard.press('u');
  await expectClass(page, 'e', '0');
  const pins = page.getByRole('region', { name: 'What if' }).getByRole('textbox');
  await pins.fill('12');
  await expectValue(page, 'y', '0xA73');
  await shot(page, 'what-if-bus');
  await pins.fill('64');
  await page.getByText('"64" does not fit in 6 bits.').waitFor();
  await expectValue(page, 'y', '0xAXX');
});

test("Protect opens a copy of the user's Verilog, and Back returns to it", async () => {
  const page = await openApp();
  const text = 'module t(input a, b, c, output x, y); wire n = a & b; assign x = n | c, y = n ^ c; endmodule';
  await openFiles(page, { name: 'mine.v', mimeType: 'text/plain', buffer: Buffer.from(text) });
  await net(page, 'n').waitFor({ state: 'attached' });
  const panel = await openPanel(page, 'Self-check');
  await button(panel, 'Add parity to this one').click();
  await button(panel, 'Open protected circuit').click();
  await page.getByText('This is a copy, and mine.v is as it was.').waitFor();
  await page.goBack();
  await expect.poll(() => page.locator('.header-title').textContent()).toBe('mine.v');
});

test("preparing a lesson's second step leaves its first alone, and the QR code gives what is on show", async () => {
  const page = await openApp('#sample=multiplexer');
  await expectClass(page, 'y', 'fex1');
  await button(page, 'Share').click();
  await button(page, 'Make a lesson or exercise of this').click();
  await button(page, /^Change a\b/).click();
  await button(page, 'Use the page for this step').waitFor();
  await shot(page, 'author-differs');
  await button(page, 'Add the page as a step').click();
  await button(page, 'Step 1').click();
  await expectClass(page, 'y', 'fex1');
  await button(page, 'Try it').click();
  await page.getByRole('region', { name: 'Lesson', exact: true }).waitFor();
  await button(page, /^Change b\b/).click();
  await button(page, 'Present').click();
  await button(page, 'QR code').click();
  await shot(page, 'qr');
  const audience = await openApp(await page.getByLabel('Link', { exact: true }).inputValue());
  await audience.getByRole('region', { name: 'Lesson', exact: true }).waitFor();
  await expectClass(audience, 'b', 'rex');
});
