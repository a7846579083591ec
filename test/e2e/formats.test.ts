import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch, xlensJson } from '../support/cli.ts';
import { hasShared, shared } from '../support/environment.ts';
import { button, expectClass, openApp, openFiles, openPanel, settled, shot } from './support.ts';

async function drop(page, name, text) {
  await page.evaluate(
    ([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent('drop', { bubbles: true, cancelable: true, dataTransfer }));
    },
    [name, text],
  );
}

test.skipIf(!hasShared())(
  'a routed netlist with reset held shows which registers are truly unknown in each frame',
  async () => {
    const path = shared('circuits/wild/openroad_sky130_gcd.v');
    const { inputs, flipFlops } = xlensJson('info', path);
    const row = inputs.map((name) => (name === 'reset' ? 1 : 0)).join('');
    const patterns = `init X\n${`${row}\n`.repeat(3)}`;
    const { frames } = xlensJson('sim', path, '--patterns', scratch('reset.pat', patterns)).tests[0];
    const unknown = frames.map((frame) => flipFlops.filter((name) => frame[name] === 'rex'));
    // Reset clears the control state at the first edge, and the idle state then loads the data registers.
    expect(unknown.map((names) => names.length)).toEqual([35, 32, 0]);

    const page = await openApp();
    await settled(page);
    await drop(page, 'gcd.v', readFileSync(path, 'utf8'));
    await page.getByText('gcd.v', { exact: true }).waitFor();
    await drop(page, 'reset.pat', patterns);
    const panel = await openPanel(page, 'Nets');
    await panel.getByLabel('Show').selectOption({ label: 'flip-flops' });
    for (const [frame, names] of unknown.entries()) {
      await expect.poll(() => page.getByText(new RegExp(`frame ${frame + 1} of 3`, 'i')).count()).toBeGreaterThan(0);
      await settled(page);
      const saving = page.waitForEvent('download');
      await button(panel, 'Save nets as CSV').click();
      const rows = readFileSync(await (await saving).path(), 'utf8').split('\r\n');
      expect(rows.filter((line) => /real/i.test(line)).map((line) => line.split(',')[0])).toEqual(names);
      await shot(page, `gcd-${frame + 1}`);
      await page.keyboard.press('ArrowRight');
    }
  },
);

test('RTL needs no large download, keeps its X sources, and shows its errors at their lines', async () => {
  const fetched = [];
  const before = (context) => context.on('request', (request) => fetched.push(request.url()));
  const page = await openApp('#sample=tri-state-bus', { before });
  await expectClass(page, 'bus', 'rex');

  await button(page, 'Samples').click();
  await button(page, /^RTL with an incomplete case/).click();
  await expectClass(page, 'result', 'rex');
  await expectClass(page, 'carry', 'rex');
  expect(fetched.filter((url) => /yosys/.test(url))).toEqual([]);
  await shot(page, 'rtl');
  await page.keyboard.press('ArrowRight');
  await expectClass(page, 'carry', '1');

  const text = 'module m (input a, output reg y);\n  always @* case (a)\n    0: y = = 1;\n  endcase\nendmodule';
  await openFiles(page, { name: 'broken.v', mimeType: 'text/plain', buffer: Buffer.from(text) });
  await expect
    .poll(() => page.getByRole('alert').textContent())
    .toMatch(/broken\.v:3: Expected a signal or an expression/);
});

test('the editor highlights Verilog, and a document opens though a generated name in it is gone', async () => {
  const text = 'module share (input [1:0] a, b, output [1:0] y);\n  assign y = a / b; // X while b is 0\nendmodule\n';
  const view = { selected: 'n11', roots: ['n11'], pins: [['n11@0', 1]] };
  const stimulus = { inputs: ['a[0]', 'n7'], sequences: [{ frames: ['10'] }] };
  const panels = { verify: { waived: ['n11'] } };
  const stored = { xlens: 1, circuit: { name: 'share.v', text }, stimulus, xSources: ['n11'], view, panels };
  const page = await openApp('#sample=tri-state-bus');
  await openFiles(page, {
    name: 'old.xlens.json',
    mimeType: 'text/plain',
    buffer: Buffer.from(JSON.stringify(stored)),
  });
  await page.locator('[data-block="divide$1"], [data-net="y[0]"]').first().waitFor();
  await button(page, 'Edit').click();
  await expect.poll(() => page.locator('.cm-line span').allTextContents()).toContain('endmodule');
  await shot(page, 'verilog-editor');
});
