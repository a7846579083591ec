import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readAndCompare } from '../../src/analyses/triage/compare.ts';
import { Random } from '../../src/base/random.ts';
import { namesOf } from '../../src/circuit/lookup.ts';
import { framesOf, timeOf } from '../../src/circuit/run.ts';
import { loadNetlist } from '../../src/formats/read.ts';
import { dumpOf, openPatternFile } from '../../src/formats/vcd/dump.ts';
import { writeVerilog } from '../../src/formats/verilog/write.ts';
import { writeVcd } from '../../src/formats/waves/write-vcd.ts';
import { bench, randomBench, seeds } from '../support/circuits.ts';
import { scratch } from '../support/cli.ts';
import { tool } from '../support/environment.ts';

/** Reads `content` in pieces of `size` bytes. */
function read(netlist, content, options = {}, size = 1 << 16) {
  const bytes = new Uint8Array(Buffer.from(content));
  const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
    bytes.subarray(i * size, (i + 1) * size),
  );
  const reading = readAndCompare(dumpOf(openPatternFile({ name: 'run.vcd', pieces })), netlist, options);
  let step = reading.next();
  while (!step.done) step = reading.next();
  const { run, warnings } = step.value;
  const rows = framesOf(run, 0, run.length).map((row) => Array.from(row, (entry) => '01X'[entry]).join(''));
  return {
    ...step.value,
    rows,
    times: rows.map((_, frame) => timeOf(run, frame)),
    warned: warnings.map(({ reason }) => reason).join(' '),
  };
}

const register = bench('CLOCK(clk); BUS d[2:0]; INPUT(d); OUTPUT(q); all = AND(d); q = DFF(all)');
const PORTS = '$var wire 1 ! clk $end $var wire 3 " d [2:0] $end';
const dump = (changes, variables = PORTS, timescale = '1ns') =>
  `$timescale ${timescale} $end\n$scope module tb $end\n${variables}\n$upscope $end\n$enddefinitions $end\n${changes.replaceAll(';', '\n')}\n`;
const THREE = '#0;0!;b1 ";#5;1!;#10;0!;bx0 ";#15;b111 ";1!;#20;0!;#25;1!';

test('a frame holds the values from just before the edge, with vectors extended to the left', () => {
  expect(read(register, dump(THREE))).toMatchObject({
    rows: ['001', 'XX0', '111'],
    times: ['5 ns', '15 ns', '25 ns'],
    scope: 'tb',
    clock: 'clk',
    warned: '',
  });
});

test('pieces may end anywhere, gzipped or not', () => {
  const text = dump(`$comment ${'long '.repeat(1000)} #7 1! $end;${THREE}`).replaceAll('\n', '\r\n');
  for (const size of [1, 2, 7, 4099])
    for (const content of [text, gzipSync(text)])
      expect(read(register, content, {}, size).rows).toEqual(['001', 'XX0', '111']);
});

test.each([
  ['single bits', '$var wire 1 a d [2] $end $var wire 1 b d [1] $end $var wire 1 c d [0] $end', '1a;Zb;0c'],
  ['escaped bits', '$var wire 1 a \\d[2] $end $var wire 1 b \\d[1] $end $var wire 1 $end \\d[0] $end', 'Ha;Ub;L$end'],
  ['a range without a space', '$var logic 3 #$% d[2:0] $end', 'b1z0 #$%'],
  ['no range', '$var reg 3 long_code d $end $var real 64 r gain $end', 'B1X0 long_code;r1.5 r'],
  ['an ascending range', '$var wire 3 a d [0:2] $end', 'b0x1 a'],
  ['an alias', '$var wire 3 a other [2:0] $end $var wire 3 a d [2:0] $end', 'b1x0 a'],
])('%s', (_, variables, changes) => {
  expect(
    read(register, dump(`#0;$dumpvars;0!;${changes};$end;#5;1!`, `$var wire 1 ! clk $end ${variables}`)).rows,
  ).toEqual(['1X0']);
});

test.each([
  ['10 ps', '1280000', '12,800 ns'],
  ['1fs', '1500000', '1,500 ps'],
  ['100us', '3', '300 µs'],
])('a timescale of %s', (timescale, ticks, time) => {
  expect(read(register, dump(`#0;0!;#${ticks};1!`, PORTS, timescale)).times).toEqual([time]);
});

test('a file that is cut off gives the frames that are whole, and says so', () => {
  const text = dump(THREE);
  const cut = read(register, text.slice(0, text.indexOf('b111') + 3));
  expect([cut.rows, cut.warned]).toEqual([['001'], expect.stringContaining('cut off')]);
  for (let end = text.indexOf('#10'); end < text.length; end++) {
    const { rows } = read(register, text.slice(0, end));
    expect(rows).toEqual(['001', 'XX0', '111'].slice(0, rows.length));
  }
  expect(() => read(register, text.slice(0, 60))).toThrow('ends within its declarations');
});

describe('$dumpoff', () => {
  const start = '#0;0!;b111 ";#5;1!;#10;0!;#15;1!;#20;0!;#21;$dumpoff;x!;bx ";$end';
  test('loses nothing between two edges', () => {
    expect(read(register, dump(`${start};#23;$dumpon;0!;b0 ";$end;#25;1!`))).toMatchObject({
      rows: ['111', '111', '000'],
      warned: '',
    });
  });
  test("starts a new test from the dump's flip-flops", () => {
    const { run, rows, warned } = read(
      register,
      dump(`${start};#91;$dumpon;0!;b0 ";1#;$end;#95;1!`, `${PORTS} $var reg 1 # q $end`),
    );
    expect([rows.length, run.starts[1], warned]).toEqual([
      3,
      { frame: 2, init: Int32Array.of(1) },
      expect.stringContaining('from 21 ns to 91 ns'),
    ]);
  });
  test('ends the run where the dump lacks them', () => {
    expect(read(register, dump(`${start};#91;$dumpon;0!;b0 ";$end;#95;1!`))).toMatchObject({
      rows: ['111', '111'],
      warned: expect.stringContaining('ends there'),
    });
  });
});

test('a falling clock, clock edges as frames, and a circuit without state', async () => {
  const text = 'module m(input clk, input [2:0] d, output reg q); always @(negedge clk) q <= d[0]; endmodule';
  expect(read(await loadNetlist({ name: 'm.v', text }), dump(THREE)).times).toEqual(['10 ns', '20 ns']);
  expect(read(await loadNetlist({ name: 'm.v', text, clocks: 'edges' }), dump(THREE)).rows).toEqual([
    '0001',
    '1001',
    '0XX0',
    '1111',
    '0111',
    '1111',
  ]);
  const gate = bench('BUS d[2:0]; INPUT(d); OUTPUT(y); y = AND(d)');
  expect(read(gate, dump('#0;b1 ";#3;#4;b10 "', '$var wire 3 " d [2:0] $end')).rows).toEqual(['001', '010']);
});

test('the scope and the clock are found, or their candidates listed', () => {
  const inner = (name, code) => `$scope module ${name} $end ${PORTS} $var wire 1 ${code} q $end $upscope $end`;
  expect(read(register, dump(THREE, `${PORTS} $var wire 1 a q $end ${inner('dut', 'a')}`)).scope).toBe('tb.dut');
  const two = dump(THREE, `${inner('one', 'a')} ${inner('two', 'b')}`);
  expect(() => read(register, two)).toThrow('Several scopes fit the circuit: "tb.one" and "tb.two".');
  expect(read(register, two, { scope: 'two' }).scope).toBe('tb.two');
  expect(() => read(register, two, { scope: 'tb.too' })).toThrow('Did you mean "tb.two"?');
  const ticking = dump(THREE, PORTS.replace('clk', 'tick'));
  expect(() => read(register, ticking)).toThrow(
    'lacks the clock clk. Name the clock with --clock; the candidates are tick.',
  );
  expect(read(register, ticking, { clock: 'tick' }).rows).toHaveLength(3);
});

test.each([
  [dump(THREE, PORTS.replace('3 " d [2:0]', '1 " d [2]')), '"tb", lacks the input d[1:0].'],
  [dump('#0', '$var wire 1 ! other $end'), 'No scope of the dump has the circuit\'s ports: d[2:0] and q. It has "tb".'],
  [dump('#0;0!;#9'), 'the clock clk never ticks'],
  [dump('#5;0!;#4'), 'run.vcd:8: Time goes back'],
  [dump('#0;1?'), 'run.vcd:7: No $var declares the code "?".'],
  [dump('#0;b12 "'), 'run.vcd:7: "12" is neither a time nor a value.'],
  ['\0\0\0\0\0\0\0\x01\x49', 'The FST file is cut off before its names'],
])('an error names what is wrong: %#', (text, message) => {
  expect(() => read(register, text)).toThrow(message);
});

test.skipIf(!tool('iverilog'))('every net that Icarus records agrees with three-valued simulation', () => {
  const agrees = (seed) => {
    const netlist = bench(randomBench(seed, { inputs: 4, flipFlops: 4, gates: 30 }));
    const random = new Random(seed);
    const rows = Array.from({ length: 30 }, () => Array.from(netlist.inputs, () => random.pick('0001111xz')).join(''));
    const design = writeVerilog(netlist);
    const inputs = namesOf(netlist, netlist.inputs);
    const [file, program] = [scratch('run.vcd'), scratch('program')];
    const source = `module tb; reg clk = 0, ${inputs}; ${/module (\S+)/.exec(design)[1]} dut(${['clk', ...inputs].map((name) => `.${name}(${name})`)});
      initial begin $dumpfile("${file}"); $dumpvars;
      ${rows.map((row) => `{${inputs}} <= 4'b${row}; #5 clk = 0; #5 clk = 1;`).join('\n')} end endmodule\n${design}`;
    expect(spawnSync('iverilog', ['-o', program, scratch('tb.v', source)], { encoding: 'utf8' }).stderr).toBe('');
    spawnSync('vvp', [program]);
    const found = read(netlist, readFileSync(file), {}, 1 + random.below(500));
    expect(found.rows).toEqual(rows.map((row) => row.replace(/[xz]/g, 'X')));
    expect([found.scope, found.compared, found.disagreements]).toEqual(['tb.dut', 34, []]);
  };
  fc.assert(fc.property(seeds, agrees), { numRuns: 10 });
});

describe('what a cycle does not show', () => {
  const verilog = (text) => loadNetlist({ name: 't.v', text });
  const scalars = (...names) => names.map((name) => `$var wire 1 ${name} ${name} $end`).join(' ');

  test.each([
    ['before the clock starts', '#0;0clk;1rst_n;#1;0rst_n;#2;1rst_n;#5;1clk', '1 ns'],
    [
      'between two edges',
      '#0;0clk;0rst_n;#5;1clk;#6;1rst_n;#7;0clk;#8;1clk;#9;0rst_n;#10;0clk;1rst_n;#15;1clk',
      '9 ns',
    ],
    ['held over an edge', '#0;0clk;1rst_n;#1;0rst_n;#5;1clk;#10;0clk;#12;1rst_n;#15;1clk', undefined],
  ])('an asynchronous reset %s', async (_, changes, time) => {
    const netlist = await verilog(`module m (input clk, rst_n, output reg q); wire r = ~rst_n;
      always @(posedge clk or posedge r) if (r) q <= 0; else q <= 1; endmodule`);
    const { warned, disagreements } = read(
      netlist,
      dump(changes.replace('0clk', '0clk;0q'), scalars('clk', 'rst_n', 'q')),
    );
    expect(/rst_n comes at (\d+ ns)/.exec(warned)?.[1]).toBe(time);
    if (time === '1 ns') expect(disagreements[0].lostReset).toBe('rst_n');
  });

  test.each(['output q); wire n; nor (q, d, n); nor (n, clk, q);', 'output reg q); always @* if (clk) q = d;'])(
    'without a flip-flop, each change is a frame: %s',
    async (body) => {
      const netlist = await verilog(`module m (input clk, d, ${body} endmodule`);
      expect(read(netlist, dump('#0;0clk;1d;#5;1clk;#7;0d', scalars('clk', 'd'))).rows).toEqual(['01', '11', '10']);
    },
  );

  test('a clock that is high before its falling edge is no mismatch', async () => {
    const netlist = await verilog(`module m (input clk, output reg a = 0, output reg b = 0); wire c = clk;
      always @(negedge c) a <= ~a; always @(negedge a) b <= ~b; endmodule`);
    const changes = '#0;1clk;1c;0a;0b;#5;0clk;0c;1a;#10;1clk;1c;#15;0clk;0c;0a;1b';
    expect(read(netlist, dump(changes, scalars('clk', 'c', 'a', 'b')))).toMatchObject({
      compared: 2,
      disagreements: [],
    });
  });

  test('an input that is wider in the dump gets a warning', () => {
    const { warned } = read(register, dump(THREE, '$var wire 1 ! clk $end $var wire 8 " d [7:0] $end'));
    expect(warned).toContain('8 bits in the dump, but 3');
  });
});

test.each(['20 ns', '2.50us'])('a timescale may be any number, such as %s', (timescale) => {
  const same = read(
    register,
    dump(
      THREE.replace(/#(\d+)/g, (_, time) => `#${time * Number.parseFloat(timescale) * 10}`),
      PORTS,
      timescale.endsWith('ns') ? '100ps' : '100ns',
    ),
  );
  expect(read(register, dump(THREE, PORTS, timescale)).times).toEqual(same.times);
});

test('a dump of ours reads back where names have spaces', () => {
  const netlist = bench(
    'INPUT("a b", a_b, "in x[1]", "in x[0]");OUTPUT("the y");"the y" = AND("a b", a_b, "in x[1]", "in x[0]")',
  );
  const columns = ['10', '01', '11', '00'];
  const waves = namesOf(netlist, netlist.inputs).map((name, at) => ({ name, values: [...columns[at]] }));
  expect(read(netlist, writeVcd({ title: 'my top', first: 0, count: 2, waves })).rows).toEqual(['1010', '0110']);
});
