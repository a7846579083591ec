import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { command, scratch } from '../support/cli.ts';
import { dumpOfColumns, icarus } from '../support/dumps.ts';
import { root, sweep, tool } from '../support/environment.ts';
import {
  button,
  expectClass,
  openApp,
  openFiles,
  openPanel,
  seriousViolations,
  settled,
  shareLink,
  shot,
} from './support.ts';

const design = join(root, 'samples/sender.v');

const recordedByIcarus = () =>
  readFileSync(icarus(join(root, 'samples/benches/sender_tb.v'), design)().path('sender.vcd'));

/** The sender's inputs over many cycles, of which one alone sends the word that was never written. */
function longDump(cycles, bad, clock = 'clk') {
  const names = [clock, 'rst', 'write', 'send', 'addr'];
  const lines = [
    '$timescale 1ns $end $scope module dut $end',
    ...names.map((name, i) => `$var wire 1 ${i} ${name} $end`),
  ];
  lines.push('$var wire 2 w wdata [1:0] $end $upscope $end $enddefinitions $end', 'b1 w');
  for (let cycle = 1; cycle <= cycles; cycle++) {
    const values = [false, cycle < 3, cycle === 1, cycle === 2 || cycle === bad || cycle % 7 === 0, cycle === bad];
    lines.push(`#${10 * cycle - 10}`, ...values.map((value, i) => `${Number(value)}${i}`), `#${10 * cycle - 5}`, '10');
  }
  return `${lines.join('\n')}\n`;
}

async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle(
    (all) => {
      const transfer = new DataTransfer();
      for (const [name, bytes] of all) transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    Object.entries(files).map(([name, bytes]) => [name, [...bytes]]),
  );
  await page.dispatchEvent('body', 'drop', { dataTransfer });
}

const headline = (page) => expect.poll(() => page.locator('[data-triage]').textContent());
const position = (page) => expect.poll(() => page.locator('.transport output').textContent());

test.skipIf(!tool('iverilog'))(
  'two dropped files lead to the cause, its story, a link to it and its cure',
  async () => {
    const page = await openApp();
    await settled(page);
    await drop(page, { 'sender.vcd': recordedByIcarus(), 'sender.v': readFileSync(design) });
    await headline(page).toBe(
      "busy is really unknown from 85 ns, because words[1] is read before it is written. 10 other X's are false.",
    );
    await settled(page);
    await shot(page, 'triage-report');
    expect(await seriousViolations(page)).toEqual([]);
    await button(page, 'Next real X').click();
    await position(page).toBe('frame 3 of 12 · 25 ns');

    const cause = page.locator('[data-cause]').first();
    await button(cause, 'Show its story').click();
    await position(page).toBe('frame 9 of 12 · 85 ns');
    await expect.poll(() => page.locator('[data-why]').textContent()).toContain('words[1][1]');
    await shot(page, 'triage-story');

    const report = await openPanel(page, 'X report');
    await button(cause, 'Share this cause').click();
    const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
    await shot(page, 'triage-share');
    await page.keyboard.press('Escape');
    const shared = await openApp(link);
    await expectClass(shared, 'busy', 'rex');
    await shot(shared, 'triage-shared');

    await button(report, 'Try both').click();
    await headline(page).toBe('No watched net is X from 25 ns on.');
    await expectClass(page, 'busy', '0');
  },
);

test('a dump waits for a project that lacks a file, and the schematic shows a reset that is tried', async () => {
  const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  const page = await openApp();
  await openFiles(
    page,
    file('sender.v', `\`include "defs.vh"\n\`NETS\n${readFileSync(design)}`),
    file('empty.v', 'module empty; endmodule'),
    file('run.vcd', longDump(2000, 1500)),
  );
  await page.locator('.project input[type=file]').setInputFiles(file('defs.vh', '`define NETS'));
  await page.getByRole('checkbox', { name: 'defs.vh' }).waitFor();
  await button(page, 'Apply').click();
  await headline(page).toContain('busy is really unknown from 15,005 ns');
  await expectClass(page, 'busy', 'rex');
  await button(page.locator('[data-cause]').first(), 'Try a reset').click();
  await expectClass(page, 'busy', '0');
  await shot(page, 'triage-tried');
  await button(page, 'Stop trying').click();
  await expectClass(page, 'busy', 'rex');
});

test('a long run is kept beside the document, and its far frames are exact', async () => {
  const page = await openApp('', { colorScheme: 'dark' });
  await openFiles(
    page,
    { name: 'sender.v', mimeType: 'text/plain', buffer: readFileSync(design) },
    { name: 'long.vcd.gz', mimeType: 'application/gzip', buffer: gzipSync(longDump(30_000, 25_000, 'tick')) },
  );
  await page.getByRole('heading', { name: 'Which signal is the clock?' }).waitFor();
  await button(page, 'tick').click();
  await headline(page).toContain('busy is really unknown from 250,005 ns, because words[1]');
  await position(page).toBe('frame 25,001 of 30,000 · 250,005 ns');
  await expectClass(page, 'busy', 'rex');
  // It has toggled once for each send since the reset: 3,571 regular ones, and the bad one.
  await expectClass(page, 'phase', 'fex0');
  await shot(page, 'triage-long');
  await page.keyboard.press('ArrowLeft');
  await expectClass(page, 'busy', '0');
  await expectClass(page, 'phase', 'fex1');

  // Only the columns in view are drawn, and the frame on show stays when it is scrolled away.
  const columns = () => page.locator('.wave-head > button').allTextContents();
  await expect.poll(async () => (await columns()).length).toBeLessThan(32);
  await page.locator('.waves').evaluate((waves) => waves.scrollTo({ left: 0 }));
  await expect.poll(columns).toEqual(expect.arrayContaining(['24961', '24968', '25000']));

  await page.waitForFunction(() => history.state?.work);
  await page.waitForTimeout(600);
  await page.reload();
  await position(page).toBe('frame 25,000 of 30,000 · 249,995 ns');
  await button(page.locator('[data-cause]').first(), 'Show its story').click();
  await page.getByText('The part of the run that matters, from 249,995 ns to 250,005 ns').waitFor();
  await expect.poll(() => page.locator('[data-why]').textContent()).toContain('words[1][1]');
  await shot(page, 'triage-far-story');
});

test.skipIf(!tool('iverilog'))("a dropped FST shows the bench's echo, and the values that settle it", async () => {
  const [fetch, bench] = ['fetch.v', 'fetch_tb.v'].map((name) => join(root, 'samples/benches', name));
  const page = await openApp();
  await settled(page);
  await drop(page, {
    'fetch.fst': readFileSync(icarus(bench, fetch)('-fst').path('fetch.vcd')),
    'fetch.v': readFileSync(fetch),
  });
  await headline(page).toContain('may be only its answer to the false X on addr');
  await expect.poll(() => page.locator('.waves').textContent()).toMatch(/addr.*sum.*rst/);
  await shot(page, 'triage-echo');
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Save initial values').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toContain("fetch_tb.dut.addr = 1'b0;");
  await page.getByText('Why is this net X at this time?').click();
  await page.getByRole('textbox', { name: 'Net', exact: true }).fill('addr');
  await page.getByRole('textbox', { name: 'Time or frame' }).fill('41ns');
  await shot(page, 'triage-ask');
  await button(page, 'Explain').click();
  await position(page).toBe('frame 5 of 6 · 45 ns');
  await expect.poll(() => page.locator('[data-why]').textContent()).toContain('false X');
});

test.skipIf(!sweep)(
  'served files open with the whole run and are followed, and a link to them says what it covers',
  async () => {
    const text =
      'module m(input clk, go, output reg q = 0); wire o; box u(.in(go), .out(o)); reg s; always @(posedge clk) begin q <= o | go & s; s <= s; end endmodule';
    const dumpWith = (bad) => dumpOfColumns({ go: `${'0'.repeat(bad)}100`, o: '0'.repeat(bad + 3) });
    const [file, dump] = [scratch('m.v', text), scratch('run.vcd', dumpWith(1500))];
    const server = spawn(process.execPath, [command, 'serve', file, '--patterns', dump, '--port', '0']);
    onTestFinished(() => server.kill());
    const [line] = await once(server.stdout, 'data');
    const page = await openApp(/http\S+/.exec(line)[0]);
    await headline(page).toContain('q is really unknown from 15,015 ns, because s is not reset');
    await expectClass(page, 'o', '0');
    await shot(page, 'triage-served');

    const linked = await openApp(await shareLink(page));
    await headline(linked).toMatch(/^This covers only the first 1,000 frames of run.vcd.* No watched net is X/);
    await openPanel(linked, 'Nets');
    await linked.locator('[data-partial]').waitFor();
    await shot(linked, 'triage-partial');

    writeFileSync(dump, dumpWith(1200));
    await headline(page).toContain('from 12,015 ns');
    writeFileSync(file, text.replace('reg s;', 'reg s = 0;'));
    await headline(page).toBe('No watched net is X from 5 ns on.');
  },
);

test.skipIf(!sweep)('a recording survives a rename and a new port', async () => {
  const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  const page = await openApp();
  await openFiles(
    page,
    file('m.bench', 'INPUT(go)\nOUTPUT(y)\ns = DFF(s)\ny = AND(go, s)\n'),
    file('run.vcd', dumpOfColumns({ go: `${'0'.repeat(1500)}10` })),
  );
  await headline(page).toContain('y is really unknown from 15,005 ns');
  await button(page, 'Edit').click();
  await page.locator('.cm-content').fill('INPUT(other)\nINPUT(start)\nOUTPUT(y)\ns = DFF(s)\ny = AND(start, s)\n');
  await expect.poll(() => page.locator('[data-changes]').textContent()).toContain('no values for other and start');
  await page.getByLabel('New name of go').fill('start');
  await button(page, 'Use that').click();
  await expect.poll(() => page.locator('[data-changes]').textContent()).toContain('no values for other,');
  await headline(page).toContain('y is really unknown from 15,005 ns');
  await position(page).toBe('frame 1,501 of 1,502 · 15,005 ns');
});
