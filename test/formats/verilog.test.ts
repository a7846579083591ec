import { describe, expect, test } from 'vitest';
import { namesOf } from '../../src/circuit/lookup.ts';
import { load, sourcesOf, trace } from './support.ts';

const verilog = (text, more) => load('t.v', text, more);
const inputsOf = (netlist) => namesOf(netlist, netlist.inputs);
const warningsOf = (netlist) => netlist.warnings.map(({ reason }) => reason).join('\n');

describe('structure', () => {
  test('buses, slices, concatenations, escaped names, attributes and directives', async () => {
    const netlist = await verilog(`\`timescale 1ns / 1ps
      \`define HIGH 1'b1
      (* top = 1 *) module m (input [2:0] a, input [0:1] b, input \\s[0] , output [3:0] y, output z, k);
        \`ifdef NEVER nonsense \`else
        assign {y[0], y[3:1]} = {\`HIGH, a[1:0] ^ b, ~&a}; /* comment */
        \`endif
        assign z = \\s[0]  ? a[2] : {2{b[0]}} == 2'd3, k = 1'bx;
      endmodule`);
    expect(inputsOf(netlist)).toEqual(['a[2]', 'a[1]', 'a[0]', 'b[0]', 'b[1]', 's[0]']);
    expect(trace(netlist, '111100;010011;10011X')).toBe('01011X 11110X 11111X');
    expect(sourcesOf(netlist)).toEqual(['k constant']);
  });

  const HIERARCHY = `
    module half (s, c, .in({a, b})); output s, c; input a, b; wire n; nand #1 (n, a, b); not g (c, n); xor (s, a, b); endmodule
    module bench; reg a; initial begin a = 0; #5 $finish; end full dut (a, a, a, , ); endmodule
    module full (a, b, ci, s, co); input a, b, ci; output s, co;
      half first (p, g, {a, b}), second (.in({p, ci}), .s(s), .c(t));
      or (co, g, t);
    endmodule`;

  test('a hierarchy is flattened with path names, under the likeliest top', async () => {
    const netlist = await verilog(HIERARCHY);
    expect([netlist.name, netlist.tops]).toEqual(['full', ['full', 'half', 'bench']]);
    expect(namesOf(netlist, netlist.nets)).toContain('second.n');
    expect(trace(netlist, '000;010;110;111')).toBe('00 10 01 11');
  });

  test('the top can be chosen', async () => {
    expect(trace(await verilog(HIERARCHY, { top: 'half' }), '11')).toBe('01');
    await expect(verilog(HIERARCHY, { top: 'halve' })).rejects.toThrow('Did you mean "half"');
  });

  test('modules may come from further files', async () => {
    const libraries = [
      {
        name: 'cells.v',
        text: 'module INV (output Y, input A); specify (A => Y) = 1; endspecify not (Y, A); endmodule',
      },
    ];
    expect(
      trace(await verilog('module m (input a, output y); INV u (.A(a), .Y(y)); endmodule', { libraries }), '0'),
    ).toBe('1');
  });

  test("a cell model's delayed pins are wires", async () => {
    const netlist = await verilog(`module m (input c, d, output reg q); reg note; always @(posedge late_c) q <= late_d;
      specify $setuphold(posedge c &&& (d === 1'b1), negedge d, 0:0:0, 0, note, , , late_c, late_d); endspecify endmodule`);
    expect([trace(netlist, '1;0'), netlist.clocks]).toEqual(['X 1', ['c']]);
  });

  test('power pins, supplies and fillers go', async () => {
    const netlist = await verilog(`module m (VPWR, VGND, a, y); inout VPWR; input VGND, a; output y;
      sky130_fd_sc_hd__inv_2 u (.A(a), .Y(y), .VPWR(VPWR), .VGND(VGND), .VNB(VGND));
      sky130_fd_sc_hd__tapvpwrvgnd_1 t (.VPWR(VPWR)); FILL f (); endmodule`);
    expect([inputsOf(netlist), netlist.cells.length, netlist.warnings]).toEqual([['a'], 1, []]);
  });

  test('a cell that nothing defines is a black box, with a warning', async () => {
    const netlist = await verilog(
      'module m (input a, output y); ODD u (.A(n), .Y(y)); ODD v (.A(a), .Y(n)); endmodule',
    );
    expect(sourcesOf(netlist)).toEqual(['n black-box', 'y black-box']);
    expect(warningsOf(netlist)).toMatch(/ODD \(2\).*--liberty/);
  });

  test('user-defined primitives', async () => {
    const netlist = await verilog(`
      primitive pick (y, s, a, b); output y; input s, a, b; table 0 0 ? : 0; 0 1 ? : 1; 1 ? 0 : 0; 1 ? 1 : 1; ? 1 1 : 1; endtable endprimitive
      primitive flop (q, d, c, r, note); output q; reg q; input d, c, r, note;
        table 0 r 0 ? : ? : 0; 1 (01) 0 ? : ? : 1; ? f 0 ? : ? : -; * ? 0 ? : ? : -; ? ? 1 ? : ? : 0; ? ? f ? : ? : -; ? ? ? * : ? : x; endtable endprimitive
      primitive open (q, d, g); output q; reg q; input d, g; initial q = 1; table 0 1 : ? : 0; 1 1 : ? : 1; ? 0 : ? : -; endtable endprimitive
      module m (input c, s, a, b, output y, q, l); reg note; pick (y, s, a, b); flop f (q, a, c, b, note); open o (l, a, s); endmodule`);
    expect(trace(netlist, '010;100;X11;000')).toBe('1X1 010 10X 00X');
    expect(netlist.warnings).toEqual([]);
  });

  test('a chain of 200,000 buffers on a clock overflows no stack', async () => {
    const chain = Array.from({ length: 200_000 }, (_, i) => `buf (n${i + 1}, n${i});`).join('\n');
    const netlist = await verilog(
      `module m (input n0, d, output reg q); ${chain} always @(posedge n200000) q <= d; endmodule`,
    );
    expect([netlist.clocks, netlist.nets.length]).toEqual([['n0'], 2]);
  });
});

describe('shared nets', () => {
  test('tri-state drivers of every kind make one bus, through ports and assignments', async () => {
    const netlist = await verilog(`module pad (input d, e, output y); assign y = e ? d : 1'bz; endmodule
      module m (input a, e, b, f, c, g, output y); pad p (a, e, y); notif0 (t, b, f); assign y = t; TBUF_X1 u (.A(c), .EN(g), .Z(y)); endmodule`);
    expect(trace(netlist, '110101;000001;000100;000101;110100;110110')).toBe('1 1 0 X X 1');
    expect(netlist.cells.filter(({ symbol }) => symbol === 'bus')).toHaveLength(1);
  });

  test('wired gates, pulls and Z', async () => {
    const netlist = await verilog(`module m (a, b, w, both, either, up, z); input a, b; output w, both, either, up, z;
      wand both; wor either; assign w = a, w = b, both = a, both = b, either = a, either = b, z = 1'bz;
      bufif1 (up, a, b); pullup (up); endmodule`);
    expect(trace(netlist, '00;01;11')).toBe('0001X X010X 1111X');
    expect(sourcesOf(netlist)).toEqual(['w contention', 'z floating']);
  });

  test('a NAND from transistors', async () => {
    const netlist = await verilog(`module m (input a, b, output y); supply1 up; supply0 down;
      pmos (y, up, a), (y, up, b); nmos (y, mid, a), (mid, down, b); endmodule`);
    expect(trace(netlist, '00;01;10;11')).toBe('1 1 1 0');
  });
});

describe('clocks and registers', () => {
  test('the always blocks of netlists', async () => {
    const netlist = await verilog(`module m (input clk, rn, e, d, output reg q = 1'b1, output reg l);
      always @(posedge clk or negedge rn) if (!rn) q <= 1'b0; else if (e) q <= d;
      always @* if (e) l = d; endmodule`);
    expect([inputsOf(netlist), netlist.clocks]).toEqual([['rn', 'e', 'd'], ['clk']]);
    expect(trace(netlist, '100;000;111;100')).toBe('1X 0X 01 11');
  });

  test('a clock tree goes, and a clock that also feeds logic stays', async () => {
    const text = (
      more,
    ) => `module m (input ck, d, output q, y); CLKBUF_X1 b (.A(ck), .Z(n)); INV_X1 load (.A(n), .ZN(unused));
      DFF_X1 f (.CK(n), .D(d), .Q(q)); ${more} endmodule`;
    const netlist = await verilog(text('assign y = d;'));
    expect(namesOf(netlist, netlist.nets)).toEqual(['d', 'q', 'y']);
    expect(inputsOf(await verilog(text('assign y = n;')))).toEqual(['ck', 'd']);
  });

  test.each([
    ['an AND gate', 'and (g, clk, e);'],
    ['an OR gate', 'not (off, e); or (g, off, clk);'],
    ['a clock-gating cell', "CLKGATETST_X1 c (.CK(clk), .E(e), .SE(1'b0), .GCK(g));"],
    ['a latch and a gate', 'DLL_X1 l (.GN(clk), .D(e), .Q(held)); AND2_X1 a (.A1(held), .A2(clk), .ZN(g));'],
  ])('a clock gated by %s is an enable', async (_, gate) => {
    const netlist = await verilog(
      `module m (input clk, e, d, output q); ${gate} DFF_X1 f (.CK(g), .D(d), .Q(q)); endmodule`,
    );
    expect([inputsOf(netlist), netlist.warnings]).toEqual([['e', 'd'], []]);
    expect(trace(netlist, '01;11;00;10;01')).toBe('X X 1 1 0');
  });

  test('several clocks all tick', async () => {
    const netlist = await verilog(`module m (input c1, c2, scan_clk, mode, d, output reg q); reg p;
      always @(posedge c1) p <= d; assign either = mode ? scan_clk : c2; always @(posedge either) q <= p; endmodule`);
    expect(inputsOf(netlist)).toEqual(['mode', 'd']);
    expect(trace(netlist, '01;X0;10;00')).toBe('X X 1 0');
    expect(netlist.clocking.inputs).toEqual(['c1', 'c2', 'scan_clk']);
  });

  test('scan flip-flops are marked, and an unknown scan enable is harmless where both sides agree', async () => {
    const netlist = await verilog(`module m (input ck, se, si, d, output q, pn);
      SDFF_X1 f (.CK(ck), .SE(se), .SI(si), .D(d), .Q(q)); DFF_X1 g (.CK(ck), .D(d), .QN(pn)); endmodule`);
    expect([netlist.flipFlops.names, [...netlist.flipFlops.scannable]]).toEqual([
      ['q', 'pn'],
      [1, 0],
    ]);
    expect(trace(netlist, '110;X00;000')).toBe('XX 11 01');
  });
});

describe('errors name the line and the cause', () => {
  const doubling = Array.from({ length: 40 }, (_, i) => `module m${i} (input a); m${i + 1} u (a), v (a); endmodule`);
  test.each([
    ['module m (input a, output y);\nnot (y, a)\nendmodule', /t\.v:3: Expected ";", but found "endmodule"/],
    ['module m (input [1:0] a, output y);\nassign y = a[0:1];\nendmodule', /t\.v:2: "a\[0:1\]" runs against/],
    ['module m (input a, output y);\n/* never closed', /t\.v:2: The file ends before the "\*\/"/],
    ['module m (a, y);\ninput a;\nendmodule', /t\.v:1: Port "y" of module "m" is declared neither/],
    [
      'module m (input a, output y);\n\nINV_X1 u (a, y); endmodule',
      /t\.v:3: Connect the pins of cell "INV_X1" by name/,
    ],
    ['module m (inout a, b);\ntran (a, b); endmodule', /t\.v:2: The bidirectional switch "tran" is not supported/],
    ['module m (input a);\nm again (a); endmodule', /t\.v:1: A module contains itself/],
    ['module m (input [99999999:0] a); endmodule', /t\.v:1: The bus is wider than the limit/],
    [
      `module m (input a, output y); assign y = ${'('.repeat(5000)}a; endmodule`,
      /t\.v:1: The expression is nested deeper/,
    ],
    [`${doubling.join('\n')}\nmodule m40 (input a); not (y, a); endmodule`, /t\.v:1: Flattened, the circuit is larger/],
  ])('case %#', (text, message) => expect(verilog(text)).rejects.toThrow(message));
});
