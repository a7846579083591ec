import { describe, expect, test } from 'vitest';
import { constant, constantOf, leavesOf, substituted } from '../../src/circuit/cells/expression.ts';
import { builtInCell } from '../../src/formats/cells/built-in.ts';
import { cellType } from '../../src/formats/cells/describe.ts';
import { readLiberty } from '../../src/formats/cells/liberty/read.ts';
import { hasShared } from '../support/environment.ts';
import { LIBERTY, load, sharedFile, trace } from './support.ts';

const withLibrary = (body, text = LIBERTY) =>
  load('t.v', `module m ${body} endmodule`, { libraries: [{ name: 'own.lib', text }] });

describe('Liberty', () => {
  test('a multiplexer written as a sum of products keeps the rule for an unknown select', async () => {
    const netlist = await withLibrary('(input s, a, b, output y); PICK u (.S(s), .A(a), .B(b), .Y(y), .PWR(s));');
    expect(trace(netlist, '010;110;X11;X01')).toBe('1 0 1 X');
  });

  test('a scan flip-flop with clear and preset', async () => {
    const netlist = await withLibrary(
      '(input c, r, s, d, output q, n); FLOP u (.C(c), .R(r), .S(s), .D(d), .Q(q), .N(n));',
    );
    expect(trace(netlist, '001;000;100;010;110')).toBe('XX 10 01 10 00');
    expect(netlist.flipFlops.scannable[0]).toBe(1);
  });

  test('a tri-state latch', async () => {
    expect(
      trace(await withLibrary('(input g, d, e, output y); KEEP u (.G(g), .D(d), .OE(e), .Y(y));'), '110;001;101'),
    ).toBe('X 1 0');
  });

  test('a bank of flip-flops behind a clock gate', async () => {
    const netlist = await withLibrary(
      '(input c, e, input [1:0] d, output [1:0] q); GATE g (.C(c), .E(e), .G(n)); BANK u (.C(n), .D(d), .Q(q));',
    );
    expect(netlist.flipFlops.names).toEqual(['q[1]', 'q[0]']);
    expect(trace(netlist, '110;001;101;000')).toBe('XX 10 10 01');
  });

  test('a cell without a function is a black box, with a warning', async () => {
    const netlist = await withLibrary('(input a, output y); MACRO u (.A(a), .Y(y));');
    expect([netlist.xSources[0].kind, netlist.warnings[0].reason]).toEqual([
      'black-box',
      expect.stringContaining('MACRO'),
    ]);
  });

  test('errors name the file and the line', async () => {
    await expect(withLibrary('(input a);\nPICK u (.SS(a));')).rejects.toThrow(
      't.v:2: Cell "PICK" has no pin "SS". Did you mean "S"?',
    );
    await expect(withLibrary('(input a); PICK u ();', LIBERTY.replace("A S' +", 'A + +'))).rejects.toThrow(
      /own\.lib:5: In cell "PICK"/,
    );
    await expect(withLibrary('(input a);', LIBERTY.slice(0, 300))).rejects.toThrow(/own\.lib:\d+: Expected/);
  });
});

/** All that a cell does, as truth tables over its sorted pins. */
function meaning({ inputs, outputs, storage }) {
  const names = [...inputs.toSorted(), ...storage.map(({ name }) => name)];
  const table = (expression) => {
    if (expression === undefined) return undefined;
    const used = names.filter((name) => leavesOf([expression]).includes(name));
    const rows = Array.from({ length: 1 << used.length }, (_, row) =>
      constantOf(substituted(expression, (pin) => constant((row >> used.indexOf(pin)) & 1))),
    );
    return `${used.map((name) => names.indexOf(name))}:${rows.join('')}`;
  };
  if (outputs.length === 0) return 'nothing';
  return {
    inputs: inputs.toSorted(),
    outputs: Object.fromEntries(outputs.map(({ name, value, enable }) => [name, [table(value), table(enable)]])),
    storage: storage.map((bit) => [
      bit.isLatch,
      Boolean(bit.scannable),
      ...[bit.data, bit.clock, bit.enable, bit.reset, bit.set].map(table),
    ]),
  };
}

describe.skipIf(!hasShared())('the built-in tables', () => {
  test.each(['nangate45_typ', 'sky130hd_tt'])('equal %s.lib in every cell', (library) => {
    const cells = readLiberty(sharedFile(`lib/${library}.lib.gz`));
    expect(cells.size).toBeGreaterThan(130);
    for (const [name, read] of cells) {
      const own = builtInCell(name);
      expect({ name, is: own && meaning(cellType(name, own)) }).toEqual({ name, is: meaning(read().type) });
    }
  });
});

describe('what Liberty says of a cell holds', () => {
  const inputs = (names) => `pin (${names}) { direction : input; }`;
  const output = (name, value, more = '') => `pin (${name}) { direction : output; function : "${value}"; ${more} }`;
  const cell = (body, module) =>
    withLibrary(module, `library (l) { cell (C) { ${body} } ${LIBERTY.slice(LIBERTY.indexOf('cell (FLOP)'))}`);

  test.each([
    ['L', 'L', '00'],
    ['L', 'H', '01'],
    ['H', 'L', '10'],
    ['H', 'H', '11'],
    ['L', 'X', '0X'],
    ['X', 'H', 'X1'],
    ['T', 'T', 'XX'],
    ['N', 'N', '10'],
  ])('clear and preset together give %s and %s', async (first, second, both) => {
    const netlist = await cell(
      `ff (IQ, IQN) { clocked_on : K; next_state : "0"; clear : R; preset : S;
        clear_preset_var1 : ${first}; clear_preset_var2 : ${second}; }
       ${inputs('K, R, S')} ${output('Q', 'IQ')} ${output('N', 'IQN')}`,
      '(input k, r, s, output q, n); C u (.K(k), .R(r), .S(s), .Q(q), .N(n));',
    );
    expect(trace(netlist, '01;11;11;10')).toBe(`10 ${both} ${both} 01`);
  });

  test("a pad's receiver reads the net, whoever drives it", async () => {
    const pad = (more) =>
      `${inputs('A, OFF')} ${output('Y', 'PAD')} pin (PAD) { direction : inout; function : A; three_state : OFF; ${more} }`;
    const module = '(input a, off, b, on, output y); C u (.A(a), .OFF(off), .PAD(p), .Y(y)); bufif1 (p, b, on);';
    const rows = '1000;0000;0111;0100;1001';
    expect(trace(await cell(pad(''), module), rows)).toBe('1 0 1 X X');
    expect(trace(await cell(pad('driver_type : pull_up;'), module), rows)).toBe('1 0 1 1 X');
    expect(trace(await cell(pad('driver_type : open_drain;'), module), rows)).toBe('X 0 1 X 0');
  });

  const roles = `pin (K) { direction : input; clock_gate_clock_pin : true; }
    pin (OFF) { direction : input; clock_gate_enable_pin : true; }`;
  test.each([
    ['none_posedge', '', 'K & !OFF'],
    ['latch_posedge', 'latch (M, MN) { enable : "!K"; data_in : "!OFF"; }', 'K & M'],
    ['latch_posedge', 'latch (M, MN) { enable : "!K"; data_in : "OFF"; }', 'K & MN'],
    ['latch_posedge', 'statetable ("K OFF", "M") { table : "L L/H : - : H/L, H - : - : N"; }', 'K & M'],
  ])('a %s clock gate with %j follows its function', async (style, state, value) => {
    const netlist = await cell(
      `clock_gating_integrated_cell : ${style}; ${state} ${roles} ${output('G', value, 'clock_gate_out_pin : true;')}`,
      "(input clk, off, d, output q); C u (.K(clk), .OFF(off), .G(g)); FLOP f (.C(g), .D(d), .R(1'b0), .S(1'b0), .Q(q));",
    );
    expect(trace(netlist, '11;00;11;01;00')).toBe('X X 0 0 1');
  });

  test('a retention cell gives back what it saved', async () => {
    const netlist = await cell(
      `ff (Q1, QN1) { clocked_on : K; next_state : D; clear : "BACK * QN2"; preset : "BACK * Q2"; }
       latch (Q2, QN2) { enable : SAVE; data_in : Q1; } ${inputs('K, D, SAVE, BACK')} ${output('Q', 'Q1')}`,
      '(input k, d, save, back, output q); C u (.K(k), .D(d), .SAVE(save), .BACK(back), .Q(q));',
    );
    expect(netlist.flipFlops.names).toEqual(['q', 'u.Q2']);
    expect(trace(netlist, '100;110;000;000;001;000;000')).toBe('X 1 1 0 1 1 0');
  });

  test('with clocked_on_also, the output follows on the second edge', async () => {
    const netlist = await cell(
      `ff (IQ, IQN) { clocked_on : K; clocked_on_also : "K'"; next_state : D; } ${inputs('K, D')} ${output('Q', 'IQ')}`,
      '(input k, d, output q); C u (.K(k), .D(d), .Q(q));',
    );
    expect(trace(netlist, '1;0;0')).toBe('X 1 0');
  });

  test('x_function, and a state table that is a latch', async () => {
    const netlist = await cell(
      `statetable ("G D", "M") { table : "H L/H : - : L/H, \\\n L - : - : N"; } ${inputs('G, D, BAD')}
       pin (Q) { direction : output; internal_node : M; x_function : BAD; }`,
      '(input g, d, bad, output q); C u (.G(g), .D(d), .BAD(bad), .Q(q));',
    );
    expect(trace(netlist, '110;000;001;000;100')).toBe('1 1 X 1 0');
  });

  test('a comment may stand between any two tokens', async () => {
    const tokens =
      'pin ( A , B ) { direction : input ; } pin ( Y ) { direction : output ; function : A & B ; timing ( ) { } }';
    for (const comment of ['/* ) } " ; */', '/**//* ( { */']) {
      const netlist = await cell(tokens.replaceAll(' ', comment), '(input a, b, output y); C u (.A(a), .B(b), .Y(y));');
      expect(trace(netlist, '11;01')).toBe('1 0');
    }
    const lines =
      'pin (A) { direction : input // a } "\n } pin (Y) { direction : // b\n output\n function : "!A" // c\n }';
    expect(trace(await cell(lines, '(input a, output y); C u (.A(a), .Y(y));'), '0')).toBe('1');
  });
});

describe('a built-in cell', () => {
  test("gives way to the user's model, pessimism included, but not to a stub", async () => {
    const top = 'module t (input a, b, s, output y); MUX2_X1 u (.A(a), .B(b), .S(s), .Z(y)); endmodule';
    const header = 'module MUX2_X1 (input A, B, S, output Z);';
    const withModel = (text) => load('t.v', top, { libraries: [{ name: 'cells.v', text }] });
    expect(trace(await withModel(`${header} assign Z = A & ~S | B & S; endmodule`), '11X')).toBe('X');
    expect(trace(await withModel(`${header} endmodule`), '11X')).toBe('1');
  });

  test("starts unknown whatever an init attribute says, unless it is Yosys's own", async () => {
    const flipFlop = (cell) =>
      load('t.v', `module t (input c, d, output y); (* init = 1'h0 *) wire q; ${cell} buf (y, q); endmodule`);
    expect(trace(await flipFlop('DFF_X1 f (.CK(c), .D(d), .Q(q));'), '1')).toBe('X');
    expect(trace(await flipFlop('\\$_DFF_P_ f (.C(c), .D(d), .Q(q));'), '1')).toBe('0');
  });

  test('gains no nets from its supplies', async () => {
    const netlist = await load(
      't.v',
      `module t (input a, output y, z); supply0 VSS; supply1 high; wire VDD;
         INV_X1 u (.A(a), .ZN(y), .VDD(1'b1), .VSS(VSS)); FILLCELL_X1 f (.VDD(VDD)); INV_X1 v (.A(high), .ZN(z), .VDD(high));
       endmodule`,
    );
    expect(Array.from(netlist.nets, (net) => netlist.names[net]).sort()).toEqual(['a', 'high', 'y', 'z']);
    expect(netlist.warnings).toMatchObject([{ line: 2, reason: expect.stringMatching(/^Nothing drives VDD/) }]);
  });

  test('warns of a supply pin on a net that nothing drives', async () => {
    const netlist = await load(
      't.blif',
      '.model t\n.inputs a vss\n.outputs y\n.gate INV_X1 A=a ZN=y VDD=loose VSS=vss\n.end',
    );
    expect(netlist.warnings).toMatchObject([
      { line: 4, reason: expect.stringMatching(/^Nothing drives loose, .*VDD/) },
    ]);
  });
});

test.each([
  [
    'a state table reads the pins of its input_map',
    `statetable ("A B", "IQ") { table: "H/L H : - : H/L, - L : - : N"; }
     pin (Y) { direction: output; internal_node: "IQ"; input_map: "B A"; }`,
    '1 0 0',
  ],
  [
    'internal pins read one another, and a supply is at its level',
    `pg_pin (VDD) { pg_type: primary_power; }
     pin (n) { direction: internal; function: "A B"; } pin (m) { direction: internal; function: "!n"; }
     pin (Y) { direction: output; function: "m & VDD"; }`,
    '0 1 1',
  ],
])('in Liberty, %s', async (_, groups, expected) => {
  const libraries = [
    { name: 'l.lib', text: `library (l) { cell (K) { pin (A, B) { direction: input; } ${groups} } }` },
  ];
  const netlist = await load('t.v', 'module m (input a, b, output y); K u (.A(a), .B(b), .Y(y)); endmodule', {
    libraries,
  });
  expect(trace(netlist, '11;10;01')).toBe(expected);
});
