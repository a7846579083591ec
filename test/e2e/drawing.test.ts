import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packFragment, unpackFragment } from '../../src/document/link.ts';
import { drag, drawn, pinAt } from './drawing-support.ts';
import {
  button,
  expectClass,
  net,
  openApp,
  openFiles,
  seriousViolations,
  settled,
  shareLink,
  shot,
} from './support.ts';

async function save(page, label) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(page.getByRole('dialog'), label).click()]);
  return readFileSync(await file.path());
}

async function circuitText(page) {
  await button(page, 'Export').click();
  const text = String(await save(page, 'As it is'));
  await page.keyboard.press('Escape');
  return text;
}

test('draws the multiplexer from an empty page, and finds its false X', async () => {
  const page = await openApp();
  await button(page, 'Open').click();
  await button(page, 'Draw a circuit').click();
  await button(page, 'Add Input').waitFor();
  await shot(page, 'drawing-empty');
  for (const part of ['Input', 'Input', 'Input', 'NOT', 'AND', 'AND', 'OR', 'Output'])
    await button(page, `Add ${part}`).click();
  await expectClass(page, 'y', 'rex');
  await expectClass(page, 'g4', 'rex');
  await shot(page, 'drawing-parts');

  await drag(page, 'from c', 'to g1 1');
  await drag(page, 'from a', 'to g2 1');
  await drag(page, 'to g2 2', 'from g1');
  await drag(page, 'from c', 'to g3 1');
  await drawn(page);
  for (const pin of ['from b', 'to g3 2']) await page.mouse.click(...(await pinAt(page, pin)));
  await drawn(page);
  await net(page, 'g4').press('Enter');
  await page.getByLabel('In 1').selectOption('g2');
  await page.getByLabel('In 2').selectOption('g3');
  await drag(page, 'from g4', 'to output y');
  await expectClass(page, 'y', '0');

  for (const [input, netClass] of [
    ['a', '1'],
    ['b', '1'],
    ['c', '1'],
    ['c', 'rex'],
  ]) {
    await button(page, new RegExp(`^Change ${input},`)).click();
    await expectClass(page, input, netClass);
  }
  await expectClass(page, 'y', 'fex1');

  await net(page, 'c').click();
  await page.getByLabel('Name', { exact: true }).fill('s');
  await page.keyboard.press('Enter');
  await expectClass(page, 's', 'rex');
  expect(await page.evaluate(() => document.activeElement.value)).toBe('s');
  await expectClass(page, 'y', 'fex1');
  await shot(page, 'drawing-done');
  expect(await seriousViolations(page)).toEqual([]);
  expect((await circuitText(page)).split('\n').slice(4)).toEqual([
    'g1 = NOT(s)',
    'g2 = AND(a, g1)',
    'g3 = AND(s, b)',
    'y = OR(g2, g3)',
    '',
  ]);
});

test('closes a loop, and undoes a deletion', async () => {
  const page = await openApp('#sample=multiplexer');
  await button(page, 'Draw').click();
  await drag(page, 'from y', 'to not_s 1');
  await expectClass(page, 'y', 'rex');
  await page.keyboard.press('Control+z');
  await expectClass(page, 'y', 'fex1');
  await net(page, 'not_s').click();
  await page.keyboard.press('Delete');
  await expectClass(page, 'y', 'rex');
  await page.keyboard.press('Control+z');
  await expectClass(page, 'y', 'fex1');
});

test('offers to convert a circuit in another format', async () => {
  const page = await openApp();
  const buffer = Buffer.from('aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n');
  await openFiles(page, { name: 'and.aag', mimeType: 'text/plain', buffer });
  await net(page, 'x0').waitFor();
  await button(page, 'Draw').click();
  await button(page, 'Convert to .bench').click();
  await button(page, 'Add NOT').click();
  expect(await circuitText(page)).toMatch(/AND\(x\d, x\d\)[\s\S]*g1 = NOT\(\?1\)/);
});

test('exports the picture and the waveforms', async () => {
  const page = await openApp('#sample=folded-reset');
  await settled(page);
  await button(page, 'Export').click();
  expect(String(await save(page, 'SVG'))).toContain('data-net="q" data-class="rex"');
  const png = await save(page, 'PNG');
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16) > 1000]).toEqual(['PNG', true]);
  expect(JSON.parse(await save(page, 'WaveDrom')).signal.find(({ name }) => name === 'q').wave).toMatch(/^x5\.5/);
  expect(String(await save(page, 'VCD'))).toContain('q_is_false_x');
  expect(String(await save(page, 'Pattern file'))).toContain('inputs');
  expect(String(await save(page, 'Verilog'))).toContain('endmodule');
  await shot(page, 'export');
});

test('a renamed flip-flop stays in the scan set', async () => {
  const circuit = { name: 'one.bench', text: 'INPUT(d)\nOUTPUT(y)\nq = DFF(d)\ny = NOT(q)\n' };
  const page = await openApp(`#${packFragment({ xlens: 1, circuit, panels: { faults: { scan: ['q'] } } })}`);
  await button(page, 'Draw').click();
  await drawn(page);
  await net(page, 'q').click();
  await page.getByLabel('Name', { exact: true }).fill('kept');
  await page.keyboard.press('Enter');
  await net(page, 'kept').waitFor();
  expect(unpackFragment(new URL(await shareLink(page)).hash).panels.faults.scan).toEqual(['kept']);
});
