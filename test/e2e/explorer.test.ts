import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { xlens, xlensJson } from '../support/cli.ts';
import { hasShared, shared } from '../support/environment.ts';
import {
  button,
  classes,
  expectClass,
  net,
  openApp,
  openFiles,
  openPanel,
  settled,
  shareLink,
  shot,
  siteAddress,
  testInBoth,
} from './support.ts';

const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
const why = (page) => expect.poll(() => page.locator('[data-why]').textContent());
const rung = (page, engine) => page.locator(`[data-engine=${engine}]`);
const wires = (page) => page.$$eval('.canvas .wire', (paths) => paths.map((path) => path.getAttribute('d')));

testInBoth(
  'opens a sample, steps frames, asks why, and the link shows the same picture in a fresh profile',
  async () => {
    const page = await openApp();
    await expectClass(page, 'y', 'fex1');
    await button(page, 'Samples').click();
    await button(page, /^The reset that never clears/).click();
    await expectClass(page, 'q', 'rex');
    for (const expected of ['fex0', 'fex0', 'fex1']) {
      await page.keyboard.press('ArrowRight');
      await expectClass(page, 'q', expected);
    }
    await net(page, 'q').click();
    await why(page).toMatch(/q is a false X.*always 1.*q_next/s);
    expect(await page.locator('[data-why] code').allTextContents()).toContain('q_next');
    expect(await page.locator('.rungs button').allTextContents()).toEqual([
      expect.stringMatching(/^3-valued/),
      expect.stringMatching(/^exact/),
    ]);
    await button(page, 'More engines').click();
    await rung(page, 'rss').click();
    await settled(page);

    const other = await openApp(await shareLink(page));
    await why(other).toBe(await page.locator('[data-why]').textContent());
    await settled(other);
    expect(await classes(other)).toEqual(await classes(page));
    expect(await wires(other)).toEqual(await wires(page));
    expect(await rung(other, 'rss').getAttribute('aria-pressed')).toBe('true');

    await button(other, 'Follow it through the frames').click();
    await expect.poll(() => other.locator('[data-frame]').count()).toBe(4);
  },
);

testInBoth('values, engines and what-if recolour the drawing and never move it', async () => {
  const page = await openApp('#sample=mixed-select');
  await expectClass(page, 'y', 'fex1');
  await settled(page);
  const layout = await wires(page);
  expect(layout.length).toBeGreaterThan(5);
  expect(await page.locator('.rungs b').allTextContents()).toEqual(['7', '7', '7', '6', '6', '6']);
  expect(await page.locator('.canvas-surface').textContent()).toContain('¬X′');
  await rung(page, 'refined').click();
  await expectClass(page, 'y', 'pex');
  await page.getByLabel('Compare with').selectOption({ label: 'exact' });
  await expect.poll(() => page.locator('.canvas .differs').count()).toBe(1);

  await rung(page, 'exact').click();
  await net(page, 'y').click();
  await button(page.getByRole('group', { name: 'req', exact: true }), '0').click();
  await page.getByText('y stays 1.').waitFor();
  await expect.poll(() => page.locator('.canvas-surface').textContent()).toContain('X=0');
  await button(page, 'Free all').click();

  await button(page, /^Change a\b/).click();
  await expectClass(page, 'y', 'rex');
  await page.keyboard.press('Control+z');
  await expectClass(page, 'y', 'fex1');
  await net(page, 'wait').click();
  await button(page, 'Make it an X source').click();
  await expectClass(page, 'y', 'rex');
  expect(await wires(page)).toEqual(layout);
});

test('the BDD limit decides whether the comparator is resolved', async () => {
  const page = await openApp('#sample=comparator');
  await expectClass(page, 'both', 'fex0');
  await rung(page, 'bdd').click();
  await settled(page);
  await expectClass(page, 'both', 'pex');
  await page.getByLabel('BDD limit').press('End');
  await expectClass(page, 'both', 'fex0');
});

test('frames are added and removed, and edited in the waveforms and as a pattern file', async () => {
  const page = await openApp('#sample=xor-from-nands');
  await button(page, 'Add a pattern').click();
  await page.getByText('pattern 2 of 4').waitFor();
  await button(page, /^a, frame 2/).press('k');
  await button(page, /^b, frame 2/).press('Shift+K');
  await expectClass(page, 'y', 'fex1');
  await page.keyboard.press('Home');
  await button(page, 'Remove this pattern').click();
  await button(page, 'Patterns').click();
  const text = page.getByLabel('Pattern file');
  expect(await text.inputValue()).toBe('inputs a b\nk ~k\nu u\nu ~u\n');
  await text.fill('10\n1');
  await button(page, 'Apply').click();
  expect(await page.locator('dialog [role=alert]').textContent()).toMatch(/:2: .*1 value.*2 inputs/);
  await text.fill('11');
  await button(page, 'Apply').click();
  await expectClass(page, 'y', '0');
});

testInBoth('the editor marks an error in place and keeps the last good schematic', async () => {
  const page = await openApp();
  await button(page, 'Edit').click();
  await page.getByLabel('Circuit text').press('Control+End');
  await page.keyboard.type('z = NAN(y, s)');
  await expect.poll(() => page.getByRole('alert').textContent()).toMatch(/multiplexer\.bench:11: .*NAN/);
  expect(await page.locator('.cm-lintRange-error').allTextContents()).toEqual(['NAN']);
  await expectClass(page, 'y', 'fex1');
  for (let i = 0; i < '(y, s)'.length; i++) await page.keyboard.press('ArrowLeft');
  await page.keyboard.type('D');
  await expectClass(page, 'z', 'rex');
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('a circuit comes by drop or paste, and a bad one changes nothing', async () => {
  const page = await openApp();
  await expectClass(page, 'y', 'fex1');
  await openFiles(page, file('twice.bench', 'INPUT(a)\nOUTPUT(p)\np = NOT(a)\np = BUF(a)\n'));
  await expect.poll(() => page.getByRole('alert').textContent()).toMatch(/twice\.bench:4: .*driven twice/);
  await expectClass(page, 'y', 'fex1');
  const send = (type, text) =>
    page.evaluate(
      ([type, text]) => {
        const data = new DataTransfer();
        if (type === 'paste') data.setData('text/plain', text);
        else data.items.add(new File([text], 'dropped.bench'));
        const init = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
        document.body.dispatchEvent(new (type === 'paste' ? ClipboardEvent : DragEvent)(type, init));
      },
      [type, text],
    );
  await send('drop', 'INPUT(a)\nOUTPUT(dropped)\ndropped = XOR(a, a)');
  await expectClass(page, 'dropped', 'fex0');
  await send('paste', 'INPUT(a)\nOUTPUT(pasted)\npasted = XOR(a, loose)');
  await expectClass(page, 'pasted', 'rex');
  expect(await page.locator('.warnings').textContent()).toMatch(/Nothing drives net "loose"/);
});

test("the command line's link opens at frame 1, and the arrow keys work from the start", async () => {
  const args = ['samples/clock-enable.bench', '--patterns', 'samples/clock-enable.pat'];
  const page = await openApp(xlens('link', ...args, '--base', await siteAddress()).stdout.trim());
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowLeft']) await page.keyboard.press(key);
  await expect.poll(() => classes(page)).toEqual(xlensJson('sim', ...args).tests[0].frames[1]);
});

test('a crashed worker is replaced', async () => {
  const page = await openApp();
  await settled(page);
  for (const worker of page.workers().filter((one) => /analysis/.test(one.url())))
    await worker.evaluate(() => {
      addEventListener('message', () => {
        throw new Error('simulated crash');
      });
    });
  page.context().removeAllListeners('weberror');
  const replaced = page.waitForEvent('worker');
  await button(page, /^Change a\b/).click();
  await replaced;
  await expectClass(page, 'y', 'rex');
});

describe.skipIf(!hasShared())('benchmark circuits', () => {
  test.for([
    ['iscas85/c432.bench', 'X inputs', '--random-x'],
    ['iscas85/c6288.bench', 'X inputs', '--random-x'],
    ['iscas89/s38417.bench', 'X flip-flops', '--random-state-x'],
  ])('%s is classified exactly with 16 unknowns', async ([path, field, flag]) => {
    const page = await openApp();
    await openFiles(page, shared('circuits', path));
    await page.getByText(path.split('/')[1], { exact: true }).waitFor();
    await button(page, 'Patterns').click();
    await page.getByRole('spinbutton', { name: /^(Frames|Patterns)$/ }).fill('1');
    await page.getByLabel(field).fill('16');
    await button(page, 'Generate').click();
    const { summary, tests } = xlensJson('sim', shared('circuits', path), '--random', '1', flag, '16');
    const panel = await openPanel(page, 'Nets');
    const figures = async () =>
      (await panel.locator('.figures dd').allTextContents()).slice(1).map((text) => +text.replace(',', ''));
    await expect.poll(figures).toEqual([summary.rex, summary.fex, 0]);

    const [name] = Object.entries(tests[0].frames[0]).findLast(([, netClass]) => netClass === 'rex');
    await page.getByLabel('Find a net').fill(name);
    await page.keyboard.press('Enter');
    await expectClass(page, name, 'rex');
    await shot(page, path.split('/')[1]);
    const saving = page.waitForEvent('download');
    await button(panel, 'Save nets as CSV').click();
    const rows = readFileSync(await (await saving).path(), 'utf8')
      .trim()
      .split('\r\n');
    expect(rows).toHaveLength(1 + Object.keys(tests[0].frames[0]).length);
  });
});
