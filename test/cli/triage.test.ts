import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { command, scratch, xlens, xlensJson } from '../support/cli.ts';
import { dumpOfColumns } from '../support/dumps.ts';
import { root } from '../support/environment.ts';

const SENDER = ['samples/sender.v', '--patterns', 'samples/sender.pat'];

test('the report opens with the cause, and the exit status says whether an X is real', () => {
  const { status, stdout } = xlens('triage', ...SENDER);
  expect([status, stdout.split('\n')[0]]).toEqual([
    1,
    "busy is really unknown from frame 9, because words[1] is read before it is written. 10 other X's are false.",
  ]);
  expect(stdout).toContain('from frame 3, where rst ends the reset');
  expect(xlens('triage', ...SENDER, '--watch', 'outputs,data if valid', '--reset', 'words[1]').status).toBe(0);
  expect(xlensJson('triage', ...SENDER, '--ignore', 'd*,busy', '--engine', 'ternary')).toMatchObject({
    watched: { valid: { verdict: 'clean' }, phase: { verdict: 'undecided', frame: 3 } },
    resets: ['phase'],
  });
  expect(xlensJson('triage', ...SENDER, '--share', '1').link.length).toBeLessThan(2000);
  expect(xlens('triage', ...SENDER, '--from', '13')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('has 12 frames'),
  });
});

const DESIGN =
  'module m(input clk, d, output reg q, output y); reg s; assign y = ~q; always @(posedge clk) q <= d ? s : 0; always @(posedge clk) s <= s; endmodule';

/** Three frames, of which the second has d = 1. Each of the others gives a variable's value in each frame. */
const dump = (others) => dumpOfColumns({ d: '010', ...others });

test.each([
  [{ q: 'x00', y: 'x11' }, 'q', 3, 'optimism', 'hid a real one'],
  [{ q: 'xxx', y: 'xxx' }, 'q', 2, 'timing-check', 'timing check'],
  [{ q: 'xxx', VPWR: 'zzz' }, 'q', 2, 'unpowered', 'VPWR'],
  [{ q: 'x0x', y: 'zzz' }, 'y', 2, 'cell-model', 'missing, broken'],
  [{ q: 'x0x', y: 'x0x' }, 'y', 2, 'different-logic', 'another version'],
  [{ q: '000', y: '111' }, 'q', 1, 'two-state', 'Verilator'],
])('a dump of %j disagrees', (columns, net, frame, kind, words) => {
  const { mismatch } = xlensJson('triage', scratch('m.v', DESIGN), '--patterns', scratch('run.vcd', dump(columns)));
  expect(mismatch).toMatchObject({ net, frame, kind, sentence: expect.stringContaining(words) });
});

test('a dump chooses among modules that could be the top one, but a missing input stays an error', () => {
  const wrapper = 'module wrapper(input clk, other, output y); m inner(clk, other, , y); endmodule';
  const run = (...modules) =>
    xlens('triage', scratch('m.v', modules.join('\n')), '--patterns', scratch('run.vcd', dump({})));
  const rival = 'module rival(input a, output b); assign b = a; endmodule';
  expect(run(DESIGN, wrapper, rival)).toMatchObject({ status: 1, stderr: expect.stringContaining('fits module "m"') });
  expect(run(DESIGN, wrapper)).toMatchObject({ status: 2, stderr: expect.stringContaining('lacks the input other') });
});

test('a dump may be gzipped, piped, or given to the library by its URL', async () => {
  const text = dump({ q: 'x0x', y: 'x1x' });
  const [design, packed] = [scratch('m.v', DESIGN), scratch('run.vcd.gz', gzipSync(text))];
  const report = xlensJson('triage', design, '--patterns', packed, '--from', '2');
  expect([report.watched.q, report.mismatch, report.resets]).toEqual([
    { verdict: 'real', frame: 3, time: '25 ns' },
    undefined,
    ['s'],
  ]);
  const line = 'cat "$3" | "$0" "$1" triage "$2" --patterns /dev/stdin --from 2 --json';
  expect(
    JSON.parse(spawnSync('sh', ['-c', line, process.execPath, command, design, packed], { encoding: 'utf8' }).stdout),
  ).toEqual(report);
  const library = await import(join(root, 'dist/node/index.js'));
  const circuit = await library.readCircuit(DESIGN, { name: 'm.v' });
  for (const patterns of [text, readFileSync(packed), pathToFileURL(packed)])
    expect(await library.triage(circuit, { patterns, from: 2 })).toStrictEqual(report);
  expect(library.simulate(circuit, text).tests[0].frames.map(({ q }) => q)).toEqual(['rex', '0', 'rex']);
  expect(xlensJson('faults', design, '--patterns', packed, '--scope', 'dut').summary.detected).toBeGreaterThan(0);
});
