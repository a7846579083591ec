import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { excerpt } from '../../../src/analyses/triage/share/excerpt.ts';
import { detailOf } from '../../../src/analyses/triage/summary.ts';
import { triage } from '../../../src/analyses/triage/triage.ts';
import { watchesOf } from '../../../src/analyses/triage/watch.ts';
import { findNet } from '../../../src/circuit/lookup.ts';
import { runOf } from '../../../src/circuit/run.ts';
import { readVerilog } from '../../../src/formats/verilog/read.ts';

const TOP = `module top(input clk, d, output y, z);
  reg own; always @(posedge clk) own <= d;
  part inner(clk, d, z);
  assign y = own & d;
endmodule`;
const PART = `\n\n\nmodule part(input clk, d, output z);
  reg far; always @(posedge clk) far <= ~d;
  assign z = far & d;
endmodule`;

const run = runOf(1, [{ frames: [Int32Array.of(1)], names: [] }]);
const causesOf = (netlist) => finish(triage(netlist, { recording: { run }, watches: watchesOf(netlist, []) })).causes;
const placesOf = (source) =>
  causesOf(readVerilog(source))
    .map((cause) => /line \d+|\w+\.v:\d+/.exec(detailOf(cause))[0])
    .sort();

test('a cause names its file only where the design has several', () => {
  expect(placesOf({ name: 'top.v', text: TOP, sources: [{ name: 'part.v', text: PART }] })).toEqual([
    'part.v:5',
    'top.v:2',
  ]);
  expect(placesOf({ name: 'top.v', text: TOP + PART })).toEqual(['line 2', 'line 9']);
});

test('a shared cause of one frame names that frame once, and explains its looped flip-flop', () => {
  const netlist = readVerilog({ name: 'top.v', text: TOP + PART });
  const cause = causesOf(netlist).find(({ net }) => net === 'z');
  const { document } = finish(excerpt(netlist, { run, cause, net: findNet(netlist, 'z'), frame: 0 }));
  expect(document.note).toContain('that matters, in frame 1. inner.far only keeps its X here, so it has Q wired to D');
});
