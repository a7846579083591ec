import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { namesOf } from '../../../src/circuit/lookup.ts';
import { readCircuit, verify } from '../../../src/index.ts';
import { sweep, tool } from '../../support/environment.ts';
import { behaviour, load, trace } from '../support.ts';
import { RUNAWAYS } from './runaways.mjs';

const verilog = (text, more) => load('t.v', text, more);
const body = (text, outputs = 'y') => `module m (input a, b, output ${outputs});\n${text}\nendmodule`;
const ALL = '00;01;10;11';

describe('what a simulator would give', () => {
  test.each([
    ['a test for x is false', "assign y = a === 1'bx || $isunknown(b) || a && b !== 1'bz;", '0 0 1 1'],
    [
      'an x in a case item matches nothing',
      "reg r; always @* case (a) 1'bx: r = 1; default: r = b; endcase assign y = r;",
      '0 1 0 1',
    ],
    ['a constant index out of range', 'wire [1:0] w = {a, b}; assign y = w[2] & a;', '0 0 X X'],
    [
      'a switch lets a weak value through as weak',
      'wire w; assign (weak0, weak1) w = a; nmos (y, w, b); pullup (y);',
      '1 1 1 1',
    ],
    [
      'an assignment makes a settled value strong',
      'tri0 t; bufif1 (t, a, b); rnmos (w, t, b); assign y = w; pulldown (y);',
      '0 0 0 1',
    ],
    ['a fight is not won further on', 'wire w; assign w = a, w = b; assign (strong0, weak1) y = w;', '0 X X 1'],
    ['a variable that is only initialised', 'reg r; initial r = 1; assign y = r & a;', '0 0 1 1'],
    ['a variable without a value is X, not Z', 'reg r; pullup (y); assign y = r;', 'X X X X'],
    ['an operator makes an X of a Z', "wire w = a ? b : 1'bz; pullup (y); assign y = w & 1'b1;", 'X X 0 1'],
    [
      'a choice lets the Z of a net through',
      "wire w = b ? 1'b0 : 1'bz; pullup (y); assign y = a ? w : 1'b0;",
      '0 0 1 0',
    ],
    [
      'an else after an assertion belongs to the if',
      'reg r; always @* begin r = 0; if (a) assert (b); else begin r = b; end end assign y = r;',
      '0 1 0 0',
    ],
    [
      "an assertion's own else drives nothing",
      'reg r; always @* begin r = b; if (a) assert (1) else r = 1; end assign y = r;',
      '0 1 0 1',
    ],
    [
      'foreach runs from left to right in each dimension',
      `wire [0:1][2:1] w = {b, b, b, a}; logic r, s; always_comb foreach (w[i, j]) r = w[i][j];
      always_comb foreach (w[1][j]) s = w[1][j]; assign y = r & s;`,
      '0 0 1 1',
    ],
    [
      'a stream is cut from the right, and fills its target from the left',
      "wire [5:0] w = {<< 2 {a, 2'b10, b, 1'b1}}; assign y = w == {b, 3'b110, a, 1'b0} && {<< {a, b}} == {b, a};",
      '1 1 1 1',
    ],
    [
      'a choice between patterns',
      "struct packed { logic p, q; } s; assign s = a ? '{p: b, q: 1} : b ? '{default: 1} : 2'b10; assign y = s.p & s.q;",
      '0 1 0 1',
    ],
    [
      'the methods of an enumeration',
      `typedef enum logic [1:0] { P = 2, Q = 0, R } e; e s; assign s = e'({a, b});
      assign y = s.next() == s.first() && s.prev(2) == P && s.last() == R && s.num() == 3;`,
      '0 1 0 X',
    ],
    [
      'break and return',
      `function int first (logic [1:0] v); for (int i = 0; i < 2; i++) if (v[i]) return i; return 3; endfunction
      logic r; always_comb begin r = 0; for (int i = 0; i < 3; i++) begin if (i == first({a, b})) break; r = ~r; end end assign y = r;`,
      '1 0 1 0',
    ],
    [
      'a task with an output',
      'reg r; task flip (input v, output w); w = ~v; endtask always @* flip(a ^ b, r); assign y = r;',
      '1 0 0 1',
    ],
    [
      'recursion and reals',
      'function automatic integer f (input integer n); f = n < 2 ? 1 : n * f(n - 1); endfunction localparam real R = 2.4e1; assign y = f(4) == $rtoi(R) && $clog2(f(3)) == 3 && a;',
      '0 0 1 1',
    ],
    [
      'sets and patterns',
      "localparam logic [1:0] T [2] = '{2'd1, 2'd3}; assign y = {a, b} inside {T[0], [3:4]};",
      '0 1 0 1',
    ],
  ])('%s', async (_, text, expected) => expect(trace(await verilog(body(text)), ALL)).toBe(expected));

  test('packages, structs, enumerations and interfaces', async () => {
    const netlist = await verilog(`package p; typedef enum logic [1:0] {IDLE, RUN = 2, STOP} phase;
        typedef struct packed { phase now; logic flag; } word; endpackage
      interface link; p::word w; modport from (output w); endinterface
      module maker import p::*; (input logic a, b, link.from out); always_comb out.w = '{now: a ? STOP : IDLE, flag: b}; endmodule
      module m (input a, b, output [2:0] y); link l (); maker u (.out(l), .*); assign y = l.w; endmodule`);
    expect(trace(netlist, ALL)).toBe('000 001 110 111');
  });

  test('defparam, arrays of instances and unconnected_drive', async () => {
    const netlist = await verilog(`\`unconnected_drive pull1
      module part (input d, e, output q); parameter K = 0; assign q = d & e ^ K; endmodule
      \`nounconnected_drive
      ${body('part u [1:0] (.d({a, b}), .q(y)); defparam u[1].K = 1;', '[1:0] y')}`);
    expect(trace(netlist, ALL)).toBe('10 11 00 01');
  });

  test('a register can hold Z', async () => {
    const text =
      "module m (input c, e, d, output tri1 y); reg r; always @(posedge c) r <= e ? d : 1'bz; assign y = r; endmodule";
    expect(trace(await verilog(text), '10;00;00')).toBe('X 0 1');
  });

  test('adding an adder to one module changes nothing in another', async () => {
    const namesWith = async (sign) => {
      const netlist =
        await verilog(`module s (input a, b, output y); wire k = 1'bx; assign y = k ? a & ~b : a | b; endmodule
        ${body(`s u (a, b, y); wire [1:0] n = a ${sign} b;`)}`);
      return [namesOf(netlist, netlist.nets).filter((name) => /^(u\.|y)/.test(name)), trace(netlist, ALL)];
    };
    expect(await namesWith('+')).toEqual(await namesWith('&'));
  });
});

describe('what the netlist keeps', () => {
  const ALU = 'module alu (input [1:0] p, q, output [1:0] r);\n\n  assign r = p / q;\nendmodule';
  const TOP =
    "module m (input [1:0] a, b, output [1:0] y, output k);\n  alu u (a, b, y);\n  assign k = 1'bx;\nendmodule";

  test('the cause, file and line of each X source', async () => {
    const circuit = await readCircuit(TOP, { name: 'top.v', sources: { 'rtl/alu.v': ALU } });
    const causes = Object.values((await verify(circuit, {})).sources).map(({ cause }) => cause);
    expect(new Set(causes)).toEqual(new Set(['division by zero, alu.v:3', 'explicit x, top.v:3']));
  });

  test('instances, operators and buses', async () => {
    const netlist = await verilog(`${ALU}\n${TOP}`);
    const ports = ({ name, nets }) => `${name}=${namesOf(netlist, nets)}`;
    expect(
      netlist.scopes.slice(1).map((scope) => [scope.name, scope.type, scope.parent, ...scope.ports.map(ports)]),
    ).toEqual([
      ['u', 'alu', 0, 'p=a[1],a[0]', 'q=b[1],b[0]', 'r=y[1],y[0]'],
      ['divide$1', '/', 1, 'A=a[1],a[0]', 'B=b[1],b[0]', 'Y=y[1],y[0]'],
    ]);
    expect(netlist.buses.map(({ name }) => name).sort()).toEqual(['a', 'b', 'u.p', 'u.q', 'u.r', 'y']);
  });

  test('a stored document opens, though a generated name in it is gone', async () => {
    const stimulus = { inputs: ['a[0]', 'n7'], flipFlops: ['n8'], sequences: [{ frames: ['10'] }] };
    const view = { selected: 'n11', roots: ['n11'], pins: [['n11@0', 1]] };
    const document = {
      xlens: 1,
      circuit: { name: 't.v', text: `${ALU}\n${TOP}` },
      stimulus,
      xSources: ['n11', 'y[0]'],
      view,
    };
    const circuit = await readCircuit(JSON.stringify(document), { name: 'old.xlens.json' });
    expect(circuit.warnings).toEqual(['The document marks n11 as X, but the circuit has no such net.']);
    await expect(verify(circuit, {})).rejects.toThrow(/n11/);
  });

  test('a testbench and a stub beside the design are skipped aloud', async () => {
    const netlist = await verilog(`module PLL (input i, output o); endmodule
      module tb; reg a; m dut (a, a, ); initial fork #1 a = 0; join endmodule\n${body('assign y = a;')}`);
    expect([netlist.name, ...netlist.warnings.map(({ reason }) => reason)]).toEqual([
      'm',
      'Skipped the testbench "tb".',
      'Skipped the unused stub "PLL".',
    ]);
  });
});

describe('what is unsupported is refused at its line', () => {
  test.each([
    ['reg r; always #5 r = ~r;', /must start with "@"/],
    ['reg r; initial #5 r = 1;', /after time has passed/],
    ['reg r; always @(posedge a) begin r <= 0; @(posedge a) r <= 1; end', /only at its start/],
    ['reg r; always @(posedge a) r <= 0; always @(posedge b) r <= 1;', /another always block/],
    ['reg r; always @(posedge a or negedge a) r <= b;', /one must be the clock/],
    ['reg r; always @* force r = a;', /"force" is not supported/],
    ['assign y = other.inner;', /"other" is not declared/],
    ['localparam P = a; assign y = P;', /must be a constant/],
    ['assign y = $time;', /"\$time" is not supported/],
  ])('%s', async (text, reason) => {
    const error = await verilog(body(text)).catch((thrown) => thrown);
    expect(error.problem).toMatchObject({ file: 't.v', line: 2, reason: expect.stringMatching(reason) });
  });

  test.skipIf(!sweep).each(Object.entries(RUNAWAYS))('%s', { timeout: 120_000 }, (_, [text, limit]) =>
    expect(verilog(text)).rejects.toThrow(limit),
  );
});

describe.skipIf(!tool('yosys'))("Yosys's word-level cells", () => {
  const DESIGN = `module m (input c, r, input [3:0] a, input signed [3:0] b, output [3:0] prototype, constructor, output [7:0] p, s, output [5:0] f, output reg [3:0] q, t, k, output [3:0] w);
    assign prototype = a % 3, constructor = b / -4'sd3, p = b * b + $signed(a) - 3, s = {b >>> a[1:0], a << b[1:0]};
    assign f = {a < 5, b >= -2, a == b, ^a, a[b[1:0]], a && b};
    reg [3:0] mem [0:3]; initial begin mem[0] = 1; mem[1] = 7; mem[2] = 9; mem[3] = 4; q = 0; t = 3; end
    assign w = mem[b[1:0]];
    always @* case (a[1:0]) 0: k = b; 1: k = -b; 2: k = ~b; default: k = 5; endcase
    always @(posedge c, posedge r) if (r) q <= 6; else if (a[0]) q <= q + b;
    always @(posedge c) begin if (a[3]) mem[a[1:0]] <= b; if (a == 2) t <= 1; else if (b[0]) t <= mem[b[3:2]]; end endmodule`;

  test.each(['proc', 'prep', 'synth -run :fine'])('mean what the Verilog does after %s', async (script) => {
    const folder = mkdtempSync(join(tmpdir(), 'xlens-'));
    writeFileSync(join(folder, 'm.v'), DESIGN);
    execFileSync('yosys', ['-q', '-p', `read_verilog m.v; ${script}; write_json m.json`], { cwd: folder });
    const json = await load('m.json', readFileSync(join(folder, 'm.json'), 'utf8'));
    rmSync(folder, { recursive: true });
    const seen = (netlist) => ({ ...behaviour(netlist, 0), flipFlops: [] });
    expect(seen(json)).toEqual(seen(await verilog(DESIGN)));
    expect(json.buses.map(({ name }) => name)).toContain('prototype');
    expect(json.scopes.map(({ type }) => type)).toContain('%');
  });
});

test('iff is an enable', async () => {
  const netlist = await verilog(
    'module m (input clk, e, d, output reg q); always @(posedge clk iff e) q <= d; endmodule',
  );
  expect(trace(netlist, '11;00;10;01')).toBe('X 1 1 0');
});

test('a string without its quotes is no value for a parameter', async () => {
  const text = 'module m #(parameter S = "a") (output y); assign y = S == "b"; endmodule';
  await expect(verilog(text, { parameters: { S: 'b' } })).rejects.toThrow(/needs its quotes/);
});
