// The world around the design: the bench's answers, black boxes, inout ports, and dumps as tools write them.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { initFile } from '../../../src/analyses/triage/bench/init.ts';
import { causeForStarts } from '../../../src/analyses/triage/report.ts';
import { Random } from '../../../src/base/random.ts';
import { namesOf } from '../../../src/circuit/lookup.ts';
import { frameAt } from '../../../src/circuit/moment.ts';
import { bindTest } from '../../../src/circuit/test.ts';
import { loadNetlist } from '../../../src/formats/read.ts';
import { bench, randomBench, seeds } from '../../support/circuits.ts';
import { scratch } from '../../support/cli.ts';
import { dumpOfColumns, icarus, recordingOf, reportOn } from '../../support/dumps.ts';
import { cases, tool } from '../../support/environment.ts';
import { enumerate } from '../../support/reference.ts';

const verilog = (text, more = {}) => loadNetlist({ name: 'm.v', text, ...more });
const verdicts = (nets) => Object.fromEntries(Object.entries(nets).map(([name, { verdict }]) => [name, verdict]));
const warningsOf = (netlist, text) => recordingOf(netlist, text).warnings.map(({ reason }) => reason);

describe('an X on an input', () => {
  // `ask` is a false X while `on` is 1.
  const design = bench(`INPUT(on, a); OUTPUT(ask, y, both); s = DFF(s); ns = NOT(s); ask = AND(on, s, ns)
    y = DFF(a); t = DFF(t); mixed = XOR(a, t); both = DFF(mixed)`);
  test.each([
    ['while a false X leaves', '010000', '0x0000', 'undecided'],
    ['a frame after', '010000', '00x000', 'undecided'],
    ['long after', '100000', '0000x0', 'real'],
    ['before', '000010', '0x0000', 'real'],
    ['that began then, and lasts', '010000', '0xxxx0', 'undecided'],
    ['that was there before, and lasts', '010000', 'xxxxx0', 'real'],
    ['that is left open', '111111', 'zzzzzz', 'real'],
  ])('%s', (_, on, a, verdict) => {
    const report = reportOn(design, dumpOfColumns({ on, a }), { from: 1 });
    expect([report.watched.y.verdict, report.watched.both.verdict]).toEqual([verdict, 'real']);
    expect(report.causes.some(({ name }) => name === 'a')).toBe(verdict === 'real');
    if (a[0] === 'z') expect(report.causes.map(({ sentence }) => sentence).join()).toContain('leaves open');
  });

  test('stays an echo while a reset is tried', () => {
    const { watched } = reportOn(design, dumpOfColumns({ on: '0100', a: '0x00' }), { from: 1, resets: [0] });
    expect([watched.ask.verdict, watched.y.verdict]).toEqual(['clean', 'undecided']);
  });

  test('that answers an echo is one too', () => {
    const chain = bench('INPUT(on, a); OUTPUT(ask, y); s = DFF(s); ns = NOT(s); ask = AND(on, s, ns); y = DFF(a)');
    const { watched, sentence } = reportOn(chain, dumpOfColumns({ on: '1000000', a: '0x0x0x0' }), { from: 1 });
    expect(watched.y).toMatchObject({ verdict: 'undecided', frame: 3, echo: true });
    expect(sentence).toContain('from the test bench');
  });

  test('that the dump lacks gives no verdict', () => {
    const report = reportOn(bench('INPUT(a, b); OUTPUT(y); y = AND(a, b)'), dumpOfColumns({ a: '01', y: '00' }));
    expect([report.watched.y.verdict, report.sentence]).toEqual([
      'undecided',
      expect.stringContaining('b, which the dump lacks'),
    ]);
  });
});

test('a real X that leaves unwatched is reported, though the run passes', () => {
  const design = bench('INPUT(a); OUTPUT(req, done); req = DFF(req); done = BUF(a)');
  const { passed, escaped, sentence } = reportOn(design, dumpOfColumns({ a: '000' }), { watch: ['done'] });
  expect([passed, escaped]).toEqual([true, { req: { verdict: 'real', frame: 1, time: '5 ns' } }]);
  expect(sentence).toContain('But a real X leaves the design on req');
});

describe('the outside', () => {
  const BOXED =
    'module m(input clk, a, output reg q = 0); wire o; pll u(.in(a), .out(o)); always @(posedge clk) q <= o; endmodule';
  test('a black box gives what the dump records, and an X from it names it', async () => {
    const netlist = await verilog(BOXED);
    expect(reportOn(netlist, dumpOfColumns({ a: '000', o: '101', q: '010' })).sentence).toBe(
      'No watched net is X from 5 ns on.',
    );
    expect(reportOn(netlist, dumpOfColumns({ a: '000', o: '1x1' })).causes).toMatchObject([
      { kind: 'black-box', frame: 3, sentence: expect.stringContaining('pll, instance u') },
    ]);
    expect(reportOn(netlist, dumpOfColumns({ a: '000' })).watched.q.verdict).toBe('real');
  });

  test("a box's answer to a false X is undecided, and a clock from a box is not taken from one sample", async () => {
    const echoing = await verilog(
      BOXED.replace('.in(a)', '.in(s ^ s)').replace('wire o;', 'wire o; reg s; always @(posedge clk) s <= s ^ a;'),
    );
    expect(reportOn(echoing, dumpOfColumns({ a: '000', o: '0x0' })).watched.q.verdict).toBe('undecided');
    const clocked = await verilog(
      BOXED.replace('q <= o;', 'r <= a; always @(posedge o) q <= r;').replace('wire o;', 'wire o; reg r = 1;'),
    );
    expect(recordingOf(clocked, dumpOfColumns({ a: '111', o: '000' })).recorded).toEqual([]);
  });

  test.each([
    ['inout', '110', 'clean'],
    ['inout', '1z0', 'real'],
    ['output', '110', 'real'],
  ])('a released %s that shows %s leaves its reader %s', async (direction, pad, verdict) => {
    const netlist = await verilog(`module m(input clk, oe, ${direction} pad, output reg q = 0);
      assign pad = oe ? 1'b1 : 1'bz; always @(posedge clk) q <= pad; endmodule`);
    expect(reportOn(netlist, dumpOfColumns({ oe: '100', pad })).watched.q.verdict).toBe(verdict);
  });
});

describe('a mismatch', () => {
  test('never fails where the dump is a run from some start, and does where a watched net was changed', () => {
    const holds = (seed) => {
      const random = new Random(seed);
      const netlist = bench(randomBench(seed, { inputs: 3, flipFlops: 4, gates: 16, outputs: 2 }));
      const frames = Array.from({ length: 6 }, () => netlist.inputs.map(() => random.below(2)));
      const values = random.pick(enumerate(netlist, bindTest(netlist, { frames, names: [] })));
      const columns = Object.fromEntries(
        Array.from(netlist.nets, (net) => [netlist.names[net], values.map((frame) => frame[net]).join('')]),
      );
      expect(reportOn(netlist, dumpOfColumns(columns)).mismatches?.filter(({ fails }) => fails) ?? []).toEqual([]);
      const [name] = namesOf(netlist, netlist.outputs);
      fc.pre(!netlist.inputs.includes(netlist.outputs[0]));
      columns[name] = columns[name].slice(0, 5) + (1 - columns[name][5]);
      expect(reportOn(netlist, dumpOfColumns(columns)).mismatches).toContainEqual(
        expect.objectContaining({ net: name, frame: 6, fails: true }),
      );
    };
    fc.assert(fc.property(seeds, holds), { numRuns: cases(10, 80) });
  });

  test('is listed wherever it is, and fails only on the way to a watched net', () => {
    const design = bench('INPUT(a); OUTPUT(y, z); y = NOT(a); z = BUF(a); spare = NOT(a)');
    const dump = dumpOfColumns({ a: '000', y: '111', z: '001', spare: '011' });
    const listed = (watch) => reportOn(design, dump, { watch }).mismatches.map(({ net, fails }) => `${net} ${fails}`);
    expect([listed(['y']), listed([])]).toEqual([
      ['spare false', 'z false'],
      ['spare false', 'z true'],
    ]);
    expect([reportOn(design, dump, { watch: ['y'] }).passed, reportOn(design, dump).passed]).toEqual([true, false]);
  });

  test('fails where the dump has a false X at the value that it cannot have', () => {
    const design = bench('INPUT(a); OUTPUT(y); s = DFF(s); ns = NOT(s); y = AND(a, s, ns)');
    expect(['000', '001'].map((y) => reportOn(design, dumpOfColumns({ a: '111', y })).passed)).toEqual([true, false]);
  });
});

test('a cause is not set aside as well', () => {
  const design = bench(
    'INPUT(rst); OUTPUT(y); first = DFF(first); taken = MUX(rst, y, first); y = DFF(taken); idle = DFF(idle)',
  );
  const { causes, aside } = reportOn(design, dumpOfColumns({ rst: '1100' }));
  expect([causes[0].name, aside.flipFlops]).toEqual(['first', ['idle']]);
});

describe('names', () => {
  test("Verilator's structs, packed arrays and interfaces are found, in whatever order it lists them", async () => {
    const netlist = await verilog(`typedef struct packed { logic v; logic [1:0] d; } req_t;
      interface bus_if(input clk); logic valid, ready; modport s(input clk, valid, output ready); endinterface
      module m(bus_if.s bus, input req_t req, input [1:0][1:0] pk, output y);
        always @(posedge bus.clk) bus.ready <= bus.valid; assign y = req.v & req.d[1] & pk[1][0]; endmodule`);
    const text = `$scope module m $end $var wire 2 a pk[0] [1:0] $end $var wire 2 b pk[1] [1:0] $end
      $scope interface bus $end $var wire 1 ! clk $end $var wire 1 r ready $end $var wire 1 v valid $end $upscope $end
      $scope struct req $end $var wire 2 d d [1:0] $end $var wire 1 v v $end $upscope $end $var wire 1 y y $end
      $upscope $end $enddefinitions $end #0 0! b00 a b01 b b10 d 1v 1y #5 1! 1r #10 0! #15 1!\n`;
    expect(recordingOf(netlist, text)).toMatchObject({
      clock: 'bus.clk',
      compared: 2,
      disagreements: [],
      warnings: [],
    });
  });

  test('lower case stands for any case, unless another net has that name', async () => {
    const netlist = await verilog(
      'module M(input Clk, En, output reg Q = 0, output q); assign q = ~Q; always @(posedge Clk) Q <= En; endmodule',
    );
    expect(recordingOf(netlist, dumpOfColumns({ en: '100', q: '101' }))).toMatchObject({
      clock: 'Clk',
      compared: 1,
      disagreements: [],
    });
  });

  test('other widths and instances point to a parameter', async () => {
    const netlist = await verilog(
      'module m #(W = 2) (input clk, a, output y); reg [W-1:0] n; always @(posedge clk) n <= n + a; assign y = n[0]; endmodule',
    );
    expect(warningsOf(netlist, dumpOfColumns({ a: '00', n: 'xx xx' }))).toEqual([]);
    expect(warningsOf(netlist, dumpOfColumns({ a: '00', n: 'xxx xxx' }))).toEqual([
      expect.stringMatching(/n has 3 bits in the dump, but 2 .*-P/),
    ]);
    const inner = `$scope module mul $end ${['p', 'q', 'r'].map((name) => `$var wire 1 a ${name} $end`).join(' ')} $upscope $end $upscope`;
    expect(warningsOf(netlist, dumpOfColumns({ a: '00' }).replace('$upscope', inner))).toEqual([
      expect.stringContaining('an instance mul'),
    ]);
  });
});

test('a time is the frame whose values hold then', async () => {
  const text = dumpOfColumns({ a: '0101' });
  const gate = 'module m(input a, output y); assign y = a; endmodule';
  const [cycles, changes] = [await verilog(gate), await verilog(gate, { clocks: 'edges' })].map(
    (netlist) => recordingOf(netlist, text).run,
  );
  const times = ['5ns', '6 ns', '0.015us', '16,000ps', '#35', 2];
  expect(times.map((time) => frameAt(cycles, time))).toEqual([0, 1, 1, 2, 3, 1]);
  expect(times.map((time) => frameAt(changes, time))).toEqual([0, 0, 1, 1, 3, 1]);
  expect(['6ns', '1s', 9].map((time) => frameAt(cycles, time, true))).toEqual([0, 3, 3]);
  expect(() => frameAt(cycles, '36ns')).toThrow('the run goes from 5 ns to 35 ns');
});

test('a gzip file that is cut anywhere gives a partial report', () => {
  const design = bench('INPUT(a); OUTPUT(y); y = BUF(a)');
  const packed = gzipSync(dumpOfColumns({ a: '0110100111'.repeat(30) }));
  expect(reportOn(design, packed).partial).toBeUndefined();
  for (let end = packed.length - 12; end > packed.length / 2; end -= 97)
    expect(reportOn(design, packed.subarray(0, end))).toMatchObject({
      partial: true,
      sentence: expect.stringMatching(/^The dump is cut off/),
    });
});

describe.skipIf(!tool('iverilog'))('with Icarus', () => {
  const TB = `module tb; reg clk = 0, rst = 1; wire y; top dut(clk, rst, y); always #5 clk = ~clk;
    initial begin $dumpfile("run.vcd"); $dumpvars; #22 rst = 0; #20 $display(y); $finish; end endmodule`;
  const simulated = (...texts) => icarus(...texts.map((text, i) => scratch(`${i}.v`, text)));
  const dumpOf = (run) => readFileSync(run().path('run.vcd'));

  test('a clock that starts high has an edge at time 0', async () => {
    const design =
      'module top(input clk, rst, output reg y); reg n; always @(posedge clk) begin n <= ~rst; y <= rst ? 0 : n; end endmodule';
    const high = TB.replace('clk = 0,', 'clk,').replace('initial begin', 'initial begin clk <= 1;');
    const report = reportOn(await verilog(design), dumpOf(simulated(high, design)));
    expect([report.passed, report.frames, report.mismatch]).toEqual([true, 5, undefined]);
  });

  const RTL = `module leaf(input clk, output logic [0:1] w, output reg q); always @(posedge clk) begin w <= w; q <= q; end endmodule
    module top(input clk, rst, output y);
      typedef enum logic [1:0] {A, B, C, D} state_t; state_t state; reg [3:0] mem [0:1]; reg \\odd.name ; reg set = 1;
      wire [1:0] k; wire q; leaf u(clk, k, q);
      for (genvar i = 0; i < 1; i++) begin : g reg r; always @(posedge clk) r <= r; end
      always @(posedge clk) begin state <= state; mem[rst] <= mem[rst]; \\odd.name <= \\odd.name ; set <= set; end
      assign y = set & q & k[0] & ~k[1] & g[0].r & \\odd.name & mem[0][2] & state[1];
    endmodule`;
  const CELL = `primitive flop(q, d, c); output q; reg q; input d, c; table 0 r : ? : 0; 1 r : ? : 1; ? n : ? : -; * ? : ? : -; endtable endprimitive
    module DFF_X1(input D, CK, output Q, QN); flop(Q, D, CK); not(QN, Q); endmodule`;
  const GATES = `module top(input clk, rst, output y); wire \\r[0] , n, m, k; DFF_X1 \\a.b (.D(\\r[0] ), .CK(clk), .Q(\\r[0] ), .QN(n));
    DFF_X1 c(.D(m), .CK(clk), .Q(m), .QN(k)); and(y, n, m); endmodule`;
  test.each([
    ['variables, wherever they are', RTL, ''],
    ["a library's cells", GATES, CELL],
  ])('the two starts of a real X differ in a simulator: %s', async (_, design, models) => {
    const netlist = await verilog(design);
    const first = simulated(TB, design, models);
    expect(first().printed).toBe('x');
    const { run, scope } = recordingOf(netlist, dumpOf(first));
    const { text } = finish(
      initFile(netlist, { run, scope, cause: causeForStarts(reportOn(netlist, dumpOf(first)).causes) }),
    );
    const again = simulated(TB, design, models, text);
    expect([again().printed, again('+xlens_other').printed].sort()).toEqual(['0', '1']);
    expect(text).not.toContain('set');
    const { watched, mismatches } = reportOn(netlist, dumpOf(again));
    expect([verdicts(watched), mismatches.filter(({ fails }) => fails)]).toEqual([{ y: 'real' }, []]);
  });
});
