import { expect, test } from 'vitest';
import { circ, circuit, comp } from '../formats/drawings/support.ts';
import { scratch } from '../support/cli.ts';
import { sweep } from '../support/environment.ts';
import { button, openApp, openFiles, openPanel, panelTitles, seriousViolations, shot } from './support.ts';

const ramOf = (lines) => `module store(input clk, input we, input [${lines - 1}:0] a, input [7:0] d, output [7:0] q);
  reg [7:0] mem [0:${2 ** lines - 1}];
  always @(posedge clk) if (we) mem[a] <= d;
  assign q = mem[a];
endmodule`;

const rowsOf = (lines, rows) =>
  ['inputs we a d', ...rows.map(([we, a, d]) => we + a.padStart(lines, a[0]) + d)].join('\n');

const word = (page, address) => page.locator(`[data-word="${address}"]`);
const expectWord = (page, address, text) => expect.poll(() => word(page, address).textContent()).toBe(text);

test('a memory of 16 million words opens as a table of its touched words, frame by frame', async () => {
  const page = await openApp();
  expect(await panelTitles(page)).not.toContain('Memory');
  const rows = [
    ['1', '1', '10100101'],
    ['1', '01', '0000XX11'],
    ['0', '010', '00000000'],
    ['0', 'X', '00000000'],
    ['0', '1', '00000000'],
  ];
  await openFiles(page, scratch('store.v', ramOf(24)), scratch('store.pat', rowsOf(24, rows)));
  await page.getByText('frame 1 of 5').waitFor();
  await button(page.getByRole('tabpanel'), 'q[7:0]').click();
  await button(page, 'Open the memory').click();
  await expectWord(page, 2 ** 24 - 1, 'XXXXXXXX');
  await page.keyboard.press('ArrowRight');
  await expectWord(page, 2 ** 24 - 1, '10100101');
  for (const _ of [3, 4]) await page.keyboard.press('ArrowRight');
  await expectWord(page, 1, '0000XX11');
  await expectWord(page, '?4', 'XXXXXXXX');
  expect(await word(page, 1).locator('.rex').count()).toBe(2);
  await shot(page, 'memory');
  expect(await seriousViolations(page, '.side')).toEqual([]);

  // Other tests touch other words, and Undo brings back the first ones.
  await openFiles(
    page,
    scratch(
      'other.pat',
      rowsOf(24, [
        ['1', '011', '11110000'],
        ['0', '011', '00000000'],
      ]),
    ),
  );
  await expect.poll(() => page.locator('[data-word]').count()).toBe(1);
  await page.keyboard.press('Control+z');
  await expectWord(page, 2, 'XXXXXXXX');

  await openPanel(page, 'Verify');
  await expect.poll(() => page.getByRole('tabpanel').textContent()).toContain('limit of 1,048,576 bits');
});

test.runIf(sweep)("a drawing's RAM starts at 0 on request, and a panel that needs every bit gets them", async () => {
  const pin = (label, x, y, width = 1) => comp('Pin', x, y, { label, width });
  const parts = [
    comp('RAM', 0, 0, { addrWidth: 10, dataWidth: 9, bus: 'separate' }),
    [pin('a', -140, 0, 10), pin('d', -140, 20, 9), pin('we', -110, 40), pin('clock', -70, 40)],
    comp('Pin', 0, 0, { label: 'q', width: 9, output: true }),
  ];
  const page = await openApp();
  const drawing = scratch('store.circ', circ('2.7.1', circuit('main', ...parts.flat())));
  await openFiles(page, drawing, scratch('store.pat', `inputs we a d\n0${'1'.repeat(19)}`));
  await openPanel(page, 'Memory');
  await expectWord(page, 1023, 'XXXXXXXXX');
  await button(page, 'Start at 0').first().click();
  await expectWord(page, 1023, '000000000');
  await page.locator('[data-panels*=Faults]').click();
  await expect.poll(() => page.getByRole('tabpanel').textContent(), { timeout: 120_000 }).toMatch(/detected/);
  expect(await page.getByRole('tabpanel').textContent()).not.toContain('every bit');
});
