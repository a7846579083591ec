import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { page } from '../../../src/analyses/unknowns/pages.ts';
import { loadVerilogEngine } from '../../../src/analyses/unknowns/verilog/load.ts';
import { VerilogRun } from '../../../src/analyses/unknowns/verilog/run.ts';
import { explainWithSimulator } from '../../../src/analyses/unknowns/verilog/why.ts';
import { withXSourcesNamed } from '../../../src/circuit/graph.ts';
import { findNet } from '../../../src/circuit/lookup.ts';
import { runOf } from '../../../src/circuit/run.ts';
import { readVerilog } from '../../../src/formats/verilog/read.ts';
import * as xlens from '../../../src/index.ts';

const entries = (row) => Int32Array.from(row, (digit) => '01X'.indexOf(digit));

/** A module with the inputs `ports` and the output `y`. Its body starts on line 2. */
const moduleOf = (ports, body, more = {}) =>
  readVerilog({ name: 't.v', text: `module t(input ${ports}, output reg y);\n${body}\nendmodule`, ...more });

/** What `y` shows in each frame, and what the last is blamed on. */
function shownBy(netlist, rows) {
  const run = new VerilogRun(netlist);
  run.start();
  const y = findNet(netlist, 'y');
  const shown = rows.split(' ').map((row) => {
    run.step(entries(row));
    return '01X'[run.shown(y)];
  });
  const hider = run.hider(y);
  return [shown.join(''), hider && `${hider.kind} ${hider.line}@${hider.frame + 1}`];
}

describe('what a simulator shows, and the line that is to blame', () => {
  test.each([
    ['s, a', 'always @* if (s) y = 1;\nelse if (a) y = 0; else y = 1;', '0X', '1', 'if 3@1'],
    ['s, a', 'always @* if (s) y = a; else y = 1;', 'X1', '1', undefined],
    ['s, a', 'always @* case (s)\n0: y = a;\n1: y = ~a; endcase', '01 X0', '11', 'case 2@2'],
    ['s, a', "always @* casex ({s, a})\n2'b11: y = 1; default: y = 0; endcase", 'X1', '1', 'case 2@1'],
    ['s, a', "always @* y = s === 1'bx;", 'X0', '1', 'comparison 2@1'],
    ['s, a', "wire w = s ? a : 1'bz; always @* y = w === 1'bz;", '01 11 X1', '100', 'comparison 2@3'],
    ['s, a', "wire n; assign (strong0, highz1) n = s; always_comb y = n === 1'bz;", '10', '1', 'comparison 2@1'],
    ['s, a', 'always_comb y = $isunknown({s, a});', '00 0X', '01', 'comparison 2@2'],
    ['s, a', 'bit b; always @* begin b = s; y = b; end', 'X0', '0', 'two-state 2@1'],
    ['s, a', 'reg [1:0] v; always @* begin v = 0;\nv[s] = 1; y = v[0]; end', 'X0', '0', 'index 3@1'],
    ['s, a', 'integer i; always @* begin y = 0;\nfor (i = 0; i < s + a; i = i + 1) y = 1; end', 'X1', '0', 'loop 3@1'],
    ['s, a', 'wire [1:0] sum = {s, a} + 1; always @* y = sum[0];', 'X0', 'X', 'operator 2@1'],
    [
      'clk, a',
      'reg op; always @(posedge clk) op <= a;\nalways @* if (op) y = 1; else y = 0;',
      'X X',
      'XX',
      'asleep 3@2',
    ],
    [
      'clk, a',
      'reg op; always @(posedge clk) op <= a;\nalways @* if (op) y = 1; else y = 0;',
      '1 X X',
      'X10',
      'if 3@3',
    ],
    ['clk, a', 'reg op; always @(posedge clk) op <= a;\nalways_comb if (op) y = 1; else y = 0;', 'X', '0', 'if 3@1'],
    ['clk, a', 'bit b; always @(posedge clk) b <= b | a;\nassign y = b;', '0 0', '00', 'start 2@1'],
    ['clk, r, a', 'always @(posedge clk or posedge r)\nif (r) y <= 0; else y <= a;', 'X1 00', 'X1', 'if 3@1'],
    ['clk, e, a', 'wire g = clk & e; initial y = 0;\nalways @(posedge g) y <= a + 0;', 'X1 00', '01', 'edge 3@1'],
  ])('%s: %s', (ports, body, rows, shown, blame) => {
    expect(shownBy(moduleOf(ports, body), rows)).toEqual([shown, blame]);
  });

  test('with a frame for each edge, 0 to X and X to 1 are both edges', () => {
    const netlist = moduleOf('clk, a', 'always @(posedge clk) y <= a + 0;', { clocks: 'edges' });
    expect(shownBy(netlist, '01 X0 X0 10 11 X1')[0]).toBe('X11000');
  });

  test('a net that is made an X source is one in the simulator too', () => {
    const netlist = moduleOf('s, a', 'wire n = ~s;\nalways @* if (n) y = 1; else y = a;');
    expect(shownBy(netlist, '00')[0]).toBe('1');
    expect(shownBy(withXSourcesNamed(netlist, ['n']), '00')).toEqual(['0', 'if 3@1']);
  });
});

const FLAG = `reg armed; always @(posedge clk) begin if (go) armed <= 1;
  if (rst) y <= 0; else if (armed) y <= 1; end`;

test('Why names the branch and the X that it met, under any engine', async () => {
  const netlist = moduleOf('clk, rst, go', FLAG);
  await loadVerilogEngine(netlist);
  const options = {
    test: { names: [], frames: ['10', '00', '00'].map(entries) },
    net: findNet(netlist, 'y'),
    frame: 2,
    nodeLimit: 50,
  };
  for (const engine of ['verilog', 'exact', 'ternary'])
    expect(finish(explainWithSimulator(netlist, { ...options, engine })).sentence).toContain(
      'shows 0 here, because in frame 2 the if at t.v:3 met an X on armed and took it as false.',
    );
  expect(finish(explainWithSimulator(netlist, { ...options, frame: 1, engine: 'verilog' })).hidden).toBeUndefined();
});

test('a page that starts from a bookmark shows what the whole run does', async () => {
  const netlist = moduleOf('clk, rst, go', FLAG);
  await loadVerilogEngine(netlist);
  const run = runOf(2, [{ names: [], frames: ['10', '00', '00', '00', '01', '00', '00'].map(entries) }]);
  const chunksOf = (from) => {
    const chunks = [];
    finish(
      page(netlist, { run, test: 0, engine: 'verilog', nodeLimit: 50, from, first: 3, end: 7, spacing: 3 }),
      (chunk) => chunks.push(chunk),
    );
    return chunks;
  };
  const [bookmark, ...rest] = chunksOf();
  expect(rest.flatMap(({ classes }) => classes?.[findNet(netlist, 'y')] ?? [])).toEqual([0, 0, 0, 1]);
  expect(chunksOf(bookmark)).toEqual(rest);
});

describe('triage', () => {
  const hiddenIn = async (body, options) =>
    (
      await xlens.triage(
        await xlens.readCircuit(`module t(input clk, rst, go, output reg y);\n${body}\nendmodule`, { name: 't.v' }),
        options,
      )
    ).hidden;

  test('lists a real X that shows as 0, within the watched frames and conditions', async () => {
    const patterns = '10\n00\n00\n01';
    expect(await hiddenIn(FLAG, { patterns })).toMatchObject({ y: { frame: 3, shown: '0', line: 3 } });
    expect(await hiddenIn(FLAG, { patterns, watch: 'y if go' })).toMatchObject({ y: { frame: 4 } });
    expect(await hiddenIn(FLAG, { patterns: `init 0\n${patterns}` })).toEqual({});
  });

  test('lists the opposite constant, but not a false X that a branch happens to get right', async () => {
    const choice = (otherwise) =>
      `reg s; always @(posedge clk) begin s <= s;\nif (s | ~s) y <= go; else y <= ${otherwise}; end`;
    expect(await hiddenIn(choice('0'), { patterns: '01\n01' })).toMatchObject({ y: { frame: 2, shown: '0', line: 3 } });
    expect(await hiddenIn(choice('0'), { patterns: '00\n00' })).toEqual({});
  });

  test('an X that a sum spreads through a dump is put down to its line', async () => {
    const circuit = await xlens.readCircuit(
      'module t(input clk, input [1:0] d, output reg [1:0] q);\nalways @(posedge clk) q <= d + 1;\nendmodule',
      { name: 't.v' },
    );
    const patterns =
      '$scope module dut $end $var wire 1 ! clk $end $var wire 2 d d [1:0] $end $var reg 2 q q [1:0] $end $upscope $end $enddefinitions $end\n' +
      '#0 0! bx0 d bxx q\n#5 1!\n#10 0! b00 d\n#15 1! b01 q\n#20 0!\n#25 1!\n';
    const { mismatch } = await xlens.triage(circuit, { patterns, from: 3 });
    expect(mismatch).toMatchObject({
      net: 'q[0]',
      frame: 2,
      kind: 'operator',
      sentence: expect.stringContaining('t.v:2'),
    });
  });
});

test('on gates it is three-valued simulation', async () => {
  const circuit = await xlens.readCircuit(
    'module t(input a, b, output y); wire n; not (n, a); or (y, a, n); endmodule',
    { name: 't.v' },
  );
  const [verilog, ternary] = ['verilog', 'ternary'].map((engine) => xlens.simulate(circuit, 'X0\n10', { engine }));
  expect(verilog).toEqual(ternary);
  expect(verilog.summary.pex).toBe(3);
});
