import { expect, test } from 'vitest';
import { readVerilog } from '../../../src/formats/verilog/read.ts';
import { dumpOfColumns, reportOn } from '../../support/dumps.ts';

const netlist = readVerilog({
  name: 'm.v',
  text: `module m(input clk, rst_n, d, output reg q, late, output y);
    always @(posedge clk or negedge rst_n) if (!rst_n) q <= 0; else q <= d;
    always @(posedge clk) late <= q;
    assign y = ~q;
  endmodule`,
});

/** Each column gives a variable's value in each of four frames. */
const reportOf = (others) => reportOn(netlist, dumpOfColumns({ rst_n: '0111', d: '0100', ...others }));

const brief = (mismatch) => mismatch && `${mismatch.kind} ${mismatch.net} ${mismatch.frame}`;

test.each([
  ['alone', { q: 'x010', y: 'x101' }, 'missed-reset q 1', undefined],
  ['whose X another register takes', { q: 'x010', late: 'xx01' }, 'missed-reset q 1', undefined],
  ['seen only through a gate', { y: 'x101' }, 'missed-reset y 1', undefined],
  ['before other logic', { q: 'x010', y: 'x100' }, 'missed-reset q 1', 'different-logic y 4'],
  ['before an X of another origin', { q: 'x010', late: 'xxx1' }, 'missed-reset q 1', 'different-logic late 3'],
  ['beside a broken gate', { y: 'x101', q: '0010' }, 'different-logic y 1', undefined],
  ['that never comes', { q: 'xxxx' }, 'different-logic q 1', undefined],
  ['without power', { q: 'x010', VPWR: 'z111' }, 'unpowered q 1', undefined],
  ['that was seen', { q: '0010', y: '1101' }, undefined, undefined],
])('a reset from time 0 %s', (_, columns, first, later) => {
  const { mismatch, laterMismatch } = reportOf(columns);
  expect([brief(mismatch), brief(laterMismatch)]).toEqual([first, later]);
});
