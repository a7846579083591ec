import { expect, test } from 'vitest';
import { groupedNames } from '../../../src/circuit/buses.ts';
import { writtenFirst } from '../../../src/circuit/generated.ts';
import { namesOf } from '../../../src/circuit/lookup.ts';
import { faninOf } from '../../../src/circuit/netlist.ts';
import { check, readCircuit } from '../../../src/index.ts';
import { load, trace } from '../support.ts';

const netsOf = (netlist) => namesOf(netlist, netlist.nets);
const reasonsOf = ({ warnings }) => warnings.map(({ reason }) => reason);
const sourcesOf = ({ xSources, names }) => groupedNames(xSources.map(({ node }) => names[node]));

const ACCUMULATOR = `module m (input clk, input [1:0] state, input [3:0] last, output reg [3:0] acc);
  localparam ADD = 2;
  always @(posedge clk) if (state == ADD) acc <= acc + last;
endmodule`;

test('a result is named after its expression, and carries its value', async () => {
  const netlist = await load('t.v', ACCUMULATOR);
  expect(netsOf(netlist).filter((name) => /^acc.*\$/.test(name))).toEqual([]);
  expect(trace(netlist, '100000;010000', ['(state==ADD)'])).toBe('1 0');
  const sum = await load('t.v', 'module m (input [1:0] a, b, output y); assign y = ^(a + b); endmodule');
  expect(trace(sum, '0101;1001', ['(a+b)[1]', '(a+b)[0]'])).toBe('10 11');
});

test('the nets that the user named come first', async () => {
  const netlist = await load('t.v', ACCUMULATOR);
  const names = groupedNames(namesOf(netlist, writtenFirst(netlist.nets, netlist.names)));
  expect(names.slice(0, 3)).toEqual(['state[1:0]', 'last[3:0]', 'acc[3:0]']);
});

test('a netlist keeps its numbered nets, whatever an unused testbench has', async () => {
  const text = `module m (input [1:0] v, w, input c, output k); assign k = (v == w) & c; endmodule
    module tb; reg [1:0] v; always #1 v = v + 1; m u (v, v, v[0]); endmodule`;
  expect(netsOf(await load('t.v', text)).slice(5)).toEqual(['k$2', 'k$3', 'k$1', 'k']);
});

test('X sources are one bus that names their cause, and a constant divisor makes none', async () => {
  const divider = (by) => load('t.v', `module m (input [7:0] a, b, output [7:0] y); assign y = a % ${by}; endmodule`);
  expect(sourcesOf(await divider('b'))).toEqual(['division_by_zero(y)[7:0]']);
  expect(sourcesOf(await divider('3'))).toEqual([]);
});

test('modules share no inverter', async () => {
  const netlist = await load(
    't.v',
    `module sub (input a, b, output y); assign y = ~a & b; endmodule
     module m (input a, b, output y, z); sub u (a, b, y); assign z = ~a | b; endmodule`,
  );
  for (const net of netlist.outputs) expect(netlist.scopeOf[faninOf(netlist, net)[0]]).toBe(netlist.scopeOf[net]);
  expect(trace(netlist, '00;10', ['~a', '(~a)_2'])).toBe('11 00');
});

test('a mistyped connection is named, and an undriven bus is warned of once', async () => {
  const netlist = await load(
    't.v',
    `module sub (input [3:0] a, output [3:0] y); assign y = ~a; endmodule
     module m (input [3:0] a, output [3:0] y); wire [3:0] data; sub u (.a(a), .y(daat)); assign y = ~data; endmodule`,
  );
  expect(reasonsOf(netlist)).toEqual([
    expect.stringMatching(/^"daat" is not declared.*port "y" of "u" has 4\./),
    'Nothing drives data[3:0], so each bit is an X source.',
  ]);
});

test('a forgotten module is said to be missing from the files', async () => {
  const netlist = await load('t.v', 'module m (input a, output y); fifo u (.din(a), .dout(y)); endmodule');
  expect(reasonsOf(netlist)).toEqual([expect.stringMatching(/module or cell fifo is not defined in the given files/)]);
});

test('check gives a starting value in both bases', async () => {
  const circuit = await readCircuit(ACCUMULATOR, { name: 't.v' });
  const { rows } = await check(circuit, { patterns: 'state,last,expected acc\n0,0,0xC\n' });
  expect(rows[0].message).toBe('Row 1 passes only if acc happens to start at 0x0C (decimal 12).');
});
