import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { newDocument, storedDocument } from '../../src/document/document.ts';
import { check, faults, info, readCircuit, sim, simulate, triage } from '../../src/index.ts';
import { processor } from '../bench/processor.mjs';
import { command, scratch, xlens, xlensJson } from '../support/cli.ts';
import { sweep, tool } from '../support/environment.ts';

const ram = (
  lines,
  more = '',
) => `module ram(input clk, input we, input [${lines - 1}:0] a, input [8:0] d, output [8:0] q);
  reg [8:0] mem [0:${2 ** lines - 1}];
  ${more}
  always @(posedge clk) if (we) mem[a] <= d;
  assign q = mem[a];
endmodule`;

const open = (lines, more) => readCircuit(ram(lines, more), { name: 'ram.v' });

/** A frame of `ram`. An address may be a number, or the name of an unknown word. */
function row(lines, a, d) {
  const bits = (value, width) =>
    Array.from({ length: width }, (_, at) =>
      typeof value === 'number' ? Math.floor(value / 2 ** (width - 1 - at)) % 2 : value === 'X' ? 'X' : `${value}${at}`,
    );
  return [Number(d !== undefined), ...bits(a, lines), ...bits(d ?? 0, 9)].join(' ');
}

const lowBits = ({ tests }) => tests[0].frames.map((frame) => frame['q[0]']);

test('a store to the top of 16 million words reads back, and an unknown address is exact', async () => {
  const top = 2 ** 24 - 1;
  const rows = [[top, 1], [top], ['p', 1], ['p'], [top], ['r'], [7, 0], ['p']].map((frame) => row(24, ...frame));
  const expected = ['rex', '1', 'rex', 'fex1', 'fex1', 'rex', 'rex', 'rex'];
  const circuit = await open(24);
  expect(lowBits(simulate(circuit, rows.join('\n')))).toEqual(expected);
  expect(
    lowBits(await sim(circuit, { pattern: rows, init: '1' }))
      .slice(0, 7)
      .join(),
  ).toBe('1,1,fex1,fex1,fex1,fex1,fex1');
  const { summary } = await check(circuit, { pattern: [rows[2], `${rows[3]} | 000000001`, `${rows[5]} | 000000001`] });
  expect(summary).toEqual({ rows: 2, passed: 1, failed: 0, unknown: 1 });
  expect(circuit.flipFlops).toEqual(['mem[*]']);
});

test('a loop that clears a large memory costs nothing, and keeps its place among the other first values', async () => {
  const start = (value) =>
    `integer i; initial begin mem[1] = 1; for (i = 0; i < 1 << 24; i = i + 1) mem[i] = ${value}; mem[2] = i >> 24; end`;
  const pattern = [1, 2, 2 ** 24 - 1].map((address) => row(24, address));
  expect(lowBits(await sim(await open(24, start('0')), { pattern }))).toEqual(['0', '1', '0']);
  const counted = 'integer i; initial for (i = 0; i < 1024; i = i + 1) mem[i] = i;';
  expect(lowBits(await sim(await open(10, counted), { pattern: [row(10, 2), row(10, 3)] }))).toEqual(['0', '1']);
});

test('triage names the word that was never written, and resets a word at an unknown address with its memory', async () => {
  const circuit = await open(20);
  const known = await triage(circuit, { pattern: [row(20, 70_000, 5), row(20, 70_000), row(20, 70_001)], from: 2 });
  expect(known.causes).toMatchObject([{ kind: 'memory', name: 'mem[70001]', frame: 3 }]);
  expect(known.resets).toHaveLength(9);
  const pattern = [row(20, 3), row(20, 'X')];
  expect((await triage(circuit, { pattern })).resets).toEqual(['mem[*]']);
  for (const reset of ['mem', 'mem[*]']) expect((await triage(circuit, { pattern, reset })).summary.real).toBe(0);
});

test('past the list of unknown addresses, an X is real only where two true runs differ', async () => {
  const pattern = [...Array.from({ length: 70 }, () => row(24, 'X', 0)), row(24, 'p', 1), row(24, 'p'), row(24, 'X')];
  const [before, again, other] = lowBits(await sim(await open(24), { pattern })).slice(70);
  expect([before, again, other]).toEqual(['rex', 'pex', 'rex']);
});

test.runIf(sweep)(
  'a processor without a reset is followed for many frames, and with one it runs its program',
  async () => {
    const circuit = await readCircuit(processor(), { name: 'processor.circ' });
    const run = async (pattern) =>
      (await sim(circuit, { pattern, nets: ['total[0]', 'total[1]'] })).tests[0].frames.at(-1);
    expect(await run(['1', ...Array(17).fill('0')])).toEqual({ 'total[0]': '1', 'total[1]': '1' });
    expect(await run(Array(20).fill('0'))).toEqual({ 'total[0]': 'rex', 'total[1]': 'rex' });
  },
);

test('an address that is a false X costs no place in that list', async () => {
  const text = ram(24)
    .replace('input we,', 'input we, input s, t,')
    .replaceAll('mem[a]', 'mem[a ^ {24{(s & t) ^ (t & s)}}]');
  const rows = Array.from({ length: 80 }, (_, at) => row(24, at >> 1, at % 2 ? undefined : 1).replace(' ', ' X X '));
  expect(lowBits(await sim(await readCircuit(text, { name: 'ram.v' }), { pattern: rows })).at(-1)).toBe('fex1');
});

test('what needs every bit gets them within its limit, and names the limit beyond it', async () => {
  const pattern = [row(10, 1000, 511), row(10, 1000)];
  const circuit = await open(10);
  expect((await info(circuit)).flipFlops.slice(8, 10)).toEqual(['mem[0][8]', 'mem[1][0]']);
  const found = await faults(circuit, { pattern, engine: 'ternary', fault: ['d[0]/0', 'd[0]/1'] });
  expect(found.summary.detected).toBe(1);
  await expect(faults(await open(20), { random: 1 })).rejects.toThrow('limit of 1,048,576 bits');
  const refused = xlens('convert', scratch('ram.v', ram(20)), '-o', scratch('ram.blif'));
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringMatching(/ram.v:2: .*limit of 1,048,576 bits/)]);
});

test('an initial state with a value for every bit still holds, in a pattern file and in a document', async () => {
  const circuit = await open(10, "initial mem[3] = 9'h1;");
  const pattern = [2, 3, 4, 1023].map((address) => row(10, address));
  const init = circuit.flipFlops
    .map((name) => ({ 'mem[2][0]': '1', 'mem[3][0]': '0', 'mem[1023][0]': '1' })[name] ?? 'X')
    .join('');
  const expected = ['1', '0', 'rex', '1'];
  expect(lowBits(await sim(circuit, { pattern, init }))).toEqual(expected);
  const sequences = [{ init, frames: pattern }];
  const stimulus = { inputs: circuit.inputs, flipFlops: circuit.flipFlops, sequences };
  const saved = JSON.stringify(
    storedDocument(newDocument({ name: 'ram.v', text: ram(10, "initial mem[3] = 9'h1;") }, { stimulus })),
  );
  expect(lowBits(xlensJson('sim', scratch('ram.xlens.json', saved)))).toEqual(expected);
});

test.skipIf(!sweep || !tool('iverilog'))(
  'a dump of a large memory agrees with Icarus, also through a pipe, and --write-init cures it',
  () => {
    const design = scratch('ram.v', ram(16));
    const bench = scratch(
      'tb.v',
      `module tb; reg clk = 0, we = 1; reg [15:0] a = 65535; reg [8:0] d = 3; wire [8:0] q; ram dut(clk, we, a, d, q);
      always #5 clk = ~clk;
      initial begin $dumpfile("run.vcd"); $dumpvars; #10 we = 0; #10 a = 'bx; #10 a = 9; #10 $finish; end
    endmodule`,
    );
    const folder = dirname(design);
    const [dump, init] = ['run.vcd', 'init.v'].map((name) => join(folder, name));
    const record = (...files) => {
      expect(spawnSync('iverilog', ['-o', 'run', bench, design, ...files], { cwd: folder }).status).toBe(0);
      spawnSync('vvp', ['run'], { cwd: folder });
    };
    record();
    const args = [command, 'triage', design, '--patterns', '-', '--from', '4', '--write-init', init, '--json'];
    const report = JSON.parse(spawnSync(process.execPath, args, { input: readFileSync(dump) }).stdout);
    expect([report.compared > 0, report.mismatch, report.causes[0].name]).toEqual([true, undefined, 'mem[9]']);
    record(init);
    const cured = xlensJson('triage', design, '--patterns', dump, '--from', '4', '--init', '0');
    expect([cured.mismatch, cured.watched['q[0]'].verdict]).toEqual([undefined, 'clean']);
  },
);

test.skipIf(!tool('yosys'))('a memory of Yosys JSON keeps its contents, at any size', () => {
  const json = scratch('ram.json');
  const design = scratch('ram.v', ram(22, "initial mem[4000000] = 9'h1;"));
  spawnSync('yosys', ['-q', '-p', `read_verilog -nomem2reg ${design}; proc; write_json ${json}`]);
  const rows = [[4_000_000], [9, 0], [9], [10]].flatMap((frame) => ['--pattern', row(22, ...frame)]);
  expect(lowBits(xlensJson('sim', json, ...rows))).toEqual(['1', 'rex', '0', 'rex']);
});

test('Why names the word that an X comes from', () => {
  const why = (...frames) =>
    xlensJson(
      'sim',
      scratch('ram.v', ram(24)),
      ...frames.flatMap((frame) => ['--pattern', row(24, ...frame)]),
      '--why',
      'q[0]',
    ).sentence;
  expect(why([5, 1], [12_345_678])).toContain('mem[12345678][0]');
  expect(why([5, 1], [5])).toContain('mem[5][0]');
});
