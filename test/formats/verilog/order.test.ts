// The orders and names here are those that version 1 gave, which its pattern files and links rely on.
import { expect, test } from 'vitest';
import { scanSet } from '../../../src/api/common/names.ts';
import { testsOf } from '../../../src/document/stimulus.ts';
import { load } from '../support.ts';

const order = async (text, more = {}) => (await load('t.v', text, more)).flipFlops.names.join(' ');

const STAGE = `module stage (input clk, input [1:0] d, output [1:0] q);
  reg [1:0] r; assign q = r;
  always @(posedge clk) r <= d + 1;
endmodule
`;

const PIPE = `module pipe (input clk, input [1:0] d, output [1:0] y, output k);
  reg first, last; wire [1:0] w;
  stage u2 (clk, d, w);
  always @(posedge clk) first <= d[0];
  stage u1 (clk, w, y);
  always @(posedge clk) last <= first;
  assign k = last;
endmodule
`;

test('the flip-flops of RTL stand at the lines of their blocks', async () => {
  expect(await order(PIPE + STAGE)).toBe('first last u2.r[1] u2.r[0] u1.r[1] u1.r[0]');
  expect(await order(STAGE + PIPE)).toBe('u2.r[1] u2.r[0] u1.r[1] u1.r[0] first last');
  const other = [{ name: 'stage.v', text: STAGE }];
  expect(await order(PIPE, { libraries: other })).toBe('u2.r[1] u2.r[0] first u1.r[1] u1.r[0] last');
  expect(await order(PIPE, { sources: other })).toBe('first last u2.r[1] u2.r[0] u1.r[1] u1.r[0]');
});

test('a memory stands at its declaration, and a bus of a generate loop runs from left to right', async () => {
  const text = `module m (input clk, a, d, output reg q, output reg [1:0] v);
    reg mem [0:1];
    always @(posedge clk) begin mem[a] <= d; q <= mem[a]; end
    for (genvar i = 0; i < 2; i++) begin : g
      reg r;
      always @(posedge clk) r <= d;
      always @(posedge clk) v[i] <= r;
    end
  endmodule`;
  expect(await order(text)).toBe('mem[0][0] mem[1][0] q g[0].r g[1].r v[1] v[0]');
});

test('a netlist lists a concatenation as it is written', async () => {
  const text = `module m (input clk, d, e, output q); reg z, a; reg [1:0] m;
    always @(posedge clk) if (e) {z, a, m} <= {d, z, a, m[1]};
    assign q = m[0];
  endmodule`;
  expect(await order(text)).toBe('z a m[1] m[0]');
});

test('a document and a scan list may call a flip-flop by a net that copies it', async () => {
  const netlist = await load('t.v', PIPE + STAGE);
  const flipFlops = ['first', 'last', 'w[1]', 'w[0]', 'y[1]', 'y[0]'];
  const [{ init }] = testsOf(netlist, { inputs: [], flipFlops, sequences: [{ init: '0X1001', frames: ['-'] }] });
  expect([...init]).toEqual([0, 2, 1, 0, 0, 1]);
  expect(scanSet(netlist, 'y[0],w[1]')).toEqual([2, 5]);
});
