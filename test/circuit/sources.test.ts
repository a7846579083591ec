import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { triage } from '../../src/analyses/triage/triage.ts';
import { watchesOf } from '../../src/analyses/triage/watch.ts';
import { explain } from '../../src/analyses/unknowns/why/explain.ts';
import { problemFor } from '../../src/analyses/verify/problem.ts';
import { sourceLabel, sourceReportOf } from '../../src/analyses/verify/report.ts';
import { findNet } from '../../src/circuit/lookup.ts';
import { runOf } from '../../src/circuit/run.ts';
import { sourceAt } from '../../src/circuit/sources/record.ts';
import { readVerilog } from '../../src/formats/verilog/read.ts';
import { bench, patterns } from '../support/circuits.ts';

const verilog = (body) =>
  readVerilog({ name: 'rtl/m.v', text: `module m(input clk, a, b, output y);\n${body}\nendmodule` });
const SR = 'INPUT(s);INPUT(r);INPUT(e);OUTPUT(y);q=NOR(r,n);n=NOR(s,q);y=AND(q,e)';

/** What Why says of y in the last frame, and what triage says of the run. */
function accounts(netlist, pattern) {
  const [run] = patterns(netlist, pattern);
  const place = { net: findNet(netlist, 'y'), frame: run.frames.length - 1 };
  const recording = { run: runOf(netlist.inputs.length, [run]) };
  return {
    why: finish(explain(netlist, { test: run, ...place, engine: 'exact' })),
    cause: finish(triage(netlist, { recording, watches: watchesOf(netlist, ['y']) })).causes[0],
  };
}

test.for([
  [
    'flip-flop',
    'reg [1:0] p [0:1]; always @(posedge clk) begin p[0] <= {a, b}; p[1] <= p[0]; end assign y = p[1][0];',
    'is not reset',
    'uninitialised flip-flop',
  ],
  [
    'memory',
    'reg [1:0] p [0:1]; always @(posedge clk) if (b) p[a] <= 1; assign y = p[a][0];',
    'is read before it is written',
    'uninitialised memory',
  ],
  ['latch', 'reg p; always @* if (a) p = b; assign y = p;', 'is read before it is first opened', 'uninitialised latch'],
  ['constant', 'assign y = a / b;', '(division by zero, m.v:2)', 'division by zero, m.v:2'],
])('Why, triage and verify agree on a %s', ([kind, body, fault, label]) => {
  const netlist = verilog(body);
  const { why, cause } = accounts(netlist, Array(2).fill('0'.repeat(netlist.inputs.length)).join(';'));
  expect(why.sources[0].record).toMatchObject({ kind, file: 'rtl/m.v', line: 2 });
  expect(cause).toMatchObject({ kind, file: undefined, line: 2, sentence: expect.stringContaining(fault) });
  expect(problemFor(netlist, {}).sources.map((source) => sourceLabel(sourceReportOf(source)))).toContain(label);
});

test.for([
  ['001', 'power-up', 'loop', 'may power up either way'],
  ['000;000;001', 'power-up', 'loop', 'may power up either way'],
  ['000;110;000;001', 'race', 'race', 'a loop that races'],
])('a latch of gates under %s is a %s', ([pattern, kind, reported, fault]) => {
  const { why, cause } = accounts(bench(SR), pattern);
  expect(why.sources.map(({ record }) => record.kind)).toEqual([kind]);
  expect(cause).toMatchObject({ kind: reported, sentence: expect.stringContaining(fault) });
});

test('a record keeps its cause apart from its place', () => {
  const netlist = verilog('\nassign y = a / b;');
  expect(sourceAt(netlist, netlist.xSources[0].node, 4)).toMatchObject({
    cause: 'division by zero',
    file: 'rtl/m.v',
    line: 3,
    frame: 4,
  });
});

test('a name that reads like a sentence is only a name', () => {
  const netlist = readVerilog({
    name: 'a, b in frame 7.v',
    text: 'module m(input a, b, output y); assign y = ~(a / b); endmodule',
  });
  expect(accounts(netlist, '00').why.sentence).toContain('depends on the division by zero at a, b in frame 7.v:1.');
});
