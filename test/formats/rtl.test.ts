import { describe, expect, test } from 'vitest';
import { namesOf } from '../../src/circuit/lookup.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { patterns } from '../support/circuits.ts';
import { simulate } from '../support/reference.ts';
import { load, trace } from './support.ts';

const SOURCES = `module pick #(parameter WIDTH = 1) (input logic [1:0] s, input logic [WIDTH-1:0] a, output logic [WIDTH-1:0] y);
  always_comb case (s)
    2'd0: y = a;
    2'd1, 2'd2: y = ~a;
    default: y = 'x;
  endcase
endmodule
module top (input clk, we, a, input [1:0] s, output chosen, output reg held, output indexed, quotient, never, bus, read);
  pick #(1) u (s, a, chosen);
  always @* case (s)
    2'd0: held = a;
    2'd1: held = 1'b1;
  endcase
  wire [2:0] three = {1'b1, 1'b0, a};
  assign indexed = three[s];
  assign quotient = 2'd3 / s;
  wire loose = 1'bx;
  assign never = loose & ~(loose | a);
  assign bus = s == 0 ? a : s == 1 ? 1'b1 : 1'bz;
  assign bus = s == 2 ? 1'b0 : 1'bz;
  reg mem [0:3];
  always @(posedge clk) if (we) if (!s[0] || s[1]) mem[s] <= a;
  assign read = mem[s];
  reg stuck, started = 1;
  always @(posedge clk) begin
    stuck <= stuck;
    started <= started & a;
  end
endmodule`;

describe('synthesis', () => {
  let loaded;
  const design = () => {
    loaded ??= load('sources.sv', SOURCES);
    return loaded;
  };
  const over = async (net, rows = '0000;0001;0010;0011') => trace(await design(), rows, [net]);

  test('finds the top, the clock and the lines', async () => {
    const netlist = await design();
    expect([netlist.tops, namesOf(netlist, netlist.inputs), netlist.clocks]).toEqual([
      ['top', 'pick'],
      ['we', 'a', 's[1]', 's[0]'],
      ['clk'],
    ]);
    expect(netlist.lines[netlist.outputs[1]]).toBe(10);
  });

  test('keeps an explicit x', async () => expect(await over('chosen')).toBe('0 1 1 X'));
  test('makes a latch of an incomplete case', async () =>
    expect(await over('held', '0010;0000;0011;0001;0010')).toBe('X 0 0 1 1'));
  test('gives X for an index out of range', async () => expect(await over('indexed')).toBe('0 0 1 X'));
  test('gives X for a division by zero', async () => expect(await over('quotient')).toBe('X 1 1 1'));
  test('resolves a bus', async () => expect(await over('bus')).toBe('0 1 0 X'));
  test('keeps a memory', async () => expect(await over('read', '1110;0010;0000;1101;0001')).toBe('X 1 X X X'));

  test('keeps registers that have no reset, and initial values', async () => {
    expect(trace(await design(), '0100;0000;0000', ['stuck', 'started'])).toBe('X1 X1 X0');
  });

  test('an x is one unknown, however often it is read, and none is added', async () => {
    const netlist = await design();
    const bound = bindTest(netlist, patterns(netlist, 'init 0;0000')[0]);
    const values = Array.from(
      { length: 2 ** bound.unknowns.length },
      (_, bits) => simulate(netlist, bound, bits)[0][netlist.outputs[4]],
    );
    expect(new Set(values)).toEqual(new Set([0]));
    expect(netlist.xSources.filter(({ kind }) => kind === 'constant')).toHaveLength(4);
  });

  test.each(['d', 'd + 0'])('notif0 drives on 0, and a register of %s is listed from left to right', async (next) => {
    const text = `module m (input clk, e, input [1:0] d, output reg [1:0] q, output y); notif0 g (y, d[0], e); always @(posedge clk) q <= ${next}; endmodule`;
    const netlist = await load('m.v', text);
    expect([netlist.flipFlops.names, trace(netlist, 'init 10;001;100')]).toEqual([['q[1]', 'q[0]'], '100 01X']);
  });

  test('shows errors at their lines', async () => {
    const text = 'module m (input [1:0] a, output [1:0] y);\n  assign y = a + 1;\n  assign y = missing(a);\nendmodule';
    await expect(load('my design.v', text)).rejects.toThrow(/^my design\.v:3: There is no function or task "missing"/);
  });
});
