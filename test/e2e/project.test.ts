import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/cli.ts';
import { button, net, openApp, openFiles, seriousViolations, settled, shareLink, shot } from './support.ts';

function designFolder() {
  const folder = scratch('design');
  const files = {
    'rtl/part.v': 'module part (input a, b, output both);\n`include "body.vh"\nendmodule',
    'rtl/top.v': 'module top (input p, q, output y); wire n; part u (p, q, n); not (y, n); endmodule',
    'include/body.vh': '`GATE (both, a, b);',
    'doc/picture.png': '\x89PNG\0',
    '.git/old.v': 'nonsense',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

test('a dropped folder asks for its missing define, and its link is whole', async () => {
  const page = await openApp();
  await settled(page);
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: [designFolder()], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await browser.send('Input.dispatchDragEvent', { type, x: 400, y: 300, data });
  const dialog = page.getByRole('dialog', { name: 'Project' });
  await dialog.getByText(/body\.vh:1: .*"`GATE" is not defined/).waitFor();
  expect(await dialog.getByRole('checkbox').count()).toBe(3);
  await dialog.getByLabel('Defines').fill('GATE=and');
  await shot(page, 'project');
  expect(await seriousViolations(page, 'dialog')).toEqual([]);
  await button(dialog, 'Apply').click();
  await net(page, 'y').waitFor({ state: 'attached' });

  const other = await openApp(await shareLink(page));
  await net(other, 'y').waitFor({ state: 'attached' });
  await button(other, 'Open').click();
  await shot(other, 'open');
  await button(other, 'Project…').click();
  await other.getByLabel('Top module').selectOption('part');
  await button(other, 'Apply').click();
  await net(other, 'both').waitFor({ state: 'attached' });
});

test('a folder can be chosen, and a file of another kind is named', async () => {
  const page = await openApp();
  await openFiles(page, { name: 'adder.vhd', mimeType: 'text/plain', buffer: Buffer.from('library ieee;\n1\n') });
  await page.getByText('adder.vhd: This is VHDL').waitFor();
  const folder = designFolder();
  writeFileSync(join(folder, 'settings.v'), '`define GATE or');
  await button(page, 'Open').click();
  const choosing = page.waitForEvent('filechooser');
  await button(page, 'Choose a folder').click();
  await (await choosing).setFiles(folder);
  expect(await page.getByText(/^Opened/).textContent()).toBe('Opened 4 files, with top as the top module.');
  await net(page, 'y').waitFor({ state: 'attached' });
});
