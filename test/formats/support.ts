import { readFileSync } from 'node:fs';
import { namesOf, netsByName } from '../../src/circuit/lookup.ts';
import { randomTests } from '../../src/circuit/random-tests.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { decodeFile } from '../../src/formats/decode.ts';
import { loadNetlist } from '../../src/formats/read.ts';
import { patterns } from '../support/circuits.ts';
import { shared } from '../support/environment.ts';
import { simulate } from '../support/reference.ts';

export const load = (name, text, more = {}) => loadNetlist({ name, text, ...more });

/** Three-valued simulation of pattern text: a word for each frame, over `nets` or else the outputs. */
export function trace(netlist, text, nets = namesOf(netlist, netlist.outputs)) {
  const nodes = nets.map((name) => netsByName(netlist).get(name));
  return patterns(netlist, text)
    .flatMap((test) => simulate(netlist, bindTest(netlist, test)))
    .map((values) => nodes.map((node) => '01X'[values[node]]).join(''))
    .join(' ');
}

/** What two readings of one circuit must share: ports, state, and responses to seeded tests with `xInputs` X's. */
export function behaviour(netlist, xInputs = 1) {
  const tests = randomTests(netlist, { tests: netlist.flipFlops.state.length ? 4 : 24, frames: 8, xInputs, seed: 7 });
  return {
    inputs: namesOf(netlist, netlist.inputs),
    outputs: namesOf(netlist, netlist.outputs),
    flipFlops: netlist.flipFlops.names,
    responses: tests
      .flatMap((test) => simulate(netlist, bindTest(netlist, test)))
      .map((values) => Array.from(netlist.outputs, (node) => '01X'[values[node]]).join('')),
  };
}

export const sourcesOf = (netlist) => netlist.xSources.map(({ node, kind }) => `${netlist.names[node]} ${kind}`).sort();

/** One of everything that `.bench` can say. */
export const EVERY_SOURCE = `
INPUT(a)
INPUT(b)
INPUT(e)
INPUT("odd name")
OUTPUT(q, l, bus, pulled, w, y1, y0, r1, r0, box, tied, k)
q = DFF(a, init=0, enable=e, reset=b, set="odd name", scan=1)
l = LATCH(a, e, init=1)
bus = TRI(a, e)
bus = TRI(b, q)
pulled = TRI(a, b, pull=1)
w = WIRE(a, b)
y1, y0 = RAM(addr=a, data=b q, write=e, init=01 1X)
r1, r0 = ROM(addr=a b, init=00 01 1X 10)
box, other = BLACKBOX(a, type=ADC)
tied = TIEX(a)
u = X
k = AND(u, loose, a)
`;

export const sharedFile = (path) => decodeFile(path, readFileSync(shared('circuits', path)));

export const LIBERTY = `/* A library written for these tests. */
library ("own") {
  capacitive_load_unit (1, pf);
  type (pair) { bit_width : 2; bit_from : 1; bit_to : 0; }
  cell (PICK) {
    pg_pin (PWR) { pg_type : primary_power; }
    pin (S, A, B) { direction : input; }
    pin (Y) { direction : output; function : "A S' + \\
      (B * S)"; timing () { values ("1, 2 }", \\
      "3, 4"); } }
  }
  cell (FLOP) {
    ff (IQ, IQN) { next_state : D; clocked_on : "C"; clear : "R"; preset : "S"; clear_preset_var1 : L; clear_preset_var2 : L }
    pin (C, D, R, S) { direction : input }
    pin (Q) { direction : output; function : "IQ"; }
    pin (N) { direction : output; function : "IQN"; }
    test_cell () { ff (A, B) { next_state : "D"; } }
  }
  cell (KEEP) {
    latch ("IQ,IQN") { data_in : "D"; enable : "G"; }
    pin (G, D, OE) { direction : input; }
    pin (Y) { direction : output; function : "IQ"; three_state : "!OE"; }
  }
  cell (GATE) {
    clock_gating_integrated_cell : latch_posedge;
    pin (C) { direction : input; clock_gate_clock_pin : true; }
    pin (E) { direction : input; clock_gate_enable_pin : true; }
    pin (G) { direction : output; clock_gate_out_pin : true; state_function : "C & M"; }
  }
  cell (BANK) {
    ff_bank (IQ, IQN, 2) { next_state : "D"; clocked_on : "C"; }
    pin (C) { direction : input; }
    bus (D) { bus_type : pair; direction : input; }
    bus (Q) { bus_type : pair; pin (Q[1:0]) { direction : output; function : "IQ"; } }
  }
  cell (MACRO) { pin (A) { direction : input; } pin (Y) { direction : output; } }
}
`;

export const SCAN_CIRCUIT = `module m (input ck, se, si, d, output so);
  SDFF_X1 first (.CK(ck), .SE(se), .SI(si), .D(d), .Q(p), .QN(pn));
  SDFF_X1 second (.CK(ck), .SE(se), .SI(pn), .D(p), .Q(so));
endmodule
`;

export const STIL = `STIL 1.0;
Signals { "ck" In; "se" In; "si" In { ScanIn; } "d" In; "so" Out; }
SignalGroups { "all" = '"ck" + "se" + "si" + "d"'; }
Procedures {
  "load" { V { "se"=1; "ck"=0; } Shift { V { "si"=#; "so"=#; "ck"=P; } } }
  "capture" { "force": V { "all"=\\r4 #; } V { "ck"=P; } }
}
Pattern "all of them" {
  Ann {* A note; with { signs. *}
  "one": Call "load" { "si"=10; }
  Call "capture" { "all"=\\r3 0 1; }
  Call "load" { "so"=LH; "si"=0N; }
  Call "capture" { "all"=0000; }
  Call "capture" { "all"=000N; }
  Call "load" { "so"=XX; }
}
`;

/** A small file of each format, for tests that damage them. */
export const SAMPLES = {
  'all.bench': `# Größe\n${EVERY_SOURCE}t = LUT 0x6 (a, b)\n`,
  'small.isc': `* Größe
 1 a inpt 2 0 >sa1
 2 a1 from a >sa0
 3 a2 from a
 4 b inpt 1 0
 5 n nand 1 2 >sa0 >sa1
   2 4
 6 y xor 0 2
   5 3
`,
  'netlist.v': `// Größe
\`timescale 1ns/1ps
\`define ONE 1'b1
module part (output y, input [1:0] a); nand g (y, a[0], a[1]); endmodule
module top (clk, a, e, y, q, bus);
  input clk, e; input [1:0] a; output y, q, bus;
  wire \\n[0] ; supply0 low;
  (* keep *) part p (.y(\\n[0] ), .a({a[0], \`ONE}));
  AOI21_X1 u (.A(\\n[0] ), .B1(a[1]), .B2(e), .ZN(y));
  CLKGATE_X1 c (.CK(clk), .E(e), .GCK(gated));
  DFFR_X1 f (.CK(gated), .D(y), .RN(a[0]), .Q(q), .QN());
  bufif1 (bus, low, e);
  assign bus = a[1] ? q : 1'bz;
endmodule
`,
  'gates.json': JSON.stringify(
    {
      creator: 'Größe',
      modules: {
        top: {
          ports: {
            ck: { direction: 'input', bits: [2] },
            a: { direction: 'input', bits: [3, 4] },
            y: { direction: 'output', bits: [6, 'x', 3] },
          },
          cells: {
            u: { type: 'part', connections: { a: [3, 4], y: [5] } },
            f: { type: '$_DFF_P_', connections: { C: [2], D: [5], Q: [6] } },
          },
          netnames: { q: { bits: [6], attributes: { init: '1' } } },
        },
        part: {
          ports: { a: { direction: 'input', bits: [2, 3] }, y: { direction: 'output', bits: [4] } },
          cells: { $1: { type: '$_ANDNOT_', connections: { A: [2], B: [3], Y: [4] } } },
        },
      },
    },
    undefined,
    1,
  ),
  'covers.blif':
    '# Größe\n.model top\n.inputs a \\\n b\n.outputs y\n.latch n q 0\n.names a b n\n1- 1\n01 1\n.subckt part i=q o=y\n.end\n.model part\n.inputs i\n.outputs o\n.names i o\n0 1\n.end\n',
  'table.pla': '# Größe\n.i 3\n.o 2\n.ilb a b c\n.type fd\n.p 3\n1-0 10\n-11 11\n000 0-\n.e\n',
  'toggle.aag': 'aag 4 2 1 1 1\n2\n4\n6 9 6\n8\n8 6 2\ni0 e\no0 y\nc\nGröße\n',
};
