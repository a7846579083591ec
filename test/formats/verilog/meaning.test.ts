// Corners of the language where a reader easily gives a plausible but wrong value.
import { describe, expect, test } from 'vitest';
import { load, trace } from '../support.ts';

const moduleOf = (text, before = '') => `${before} module m (input a, b, output logic [7:0] y);\n${text}\nendmodule`;

/** `y` in hexadecimal for ab = 00, 01, 10 and 11. */
async function values(text, before) {
  const words = trace(await load('t.sv', moduleOf(text, before), { top: 'm' }), '00;01;10;11').split(' ');
  return words.map((word) => (word.includes('X') ? 'X' : Number.parseInt(word, 2).toString(16))).join(' ');
}

const refusal = async (text, before) =>
  (await load('t.sv', moduleOf(text, before), { top: 'm' }).catch((error) => error)).problem;
const reasonsOf = ({ warnings }) => warnings.map(({ reason }) => reason);

const PAIR = 'typedef struct packed { logic [3:0] h, l; } pair;';

describe('arrays and structs', () => {
  test.each([
    ['localparam logic [7:0] T [0:3] = {1, 2, 3, 4}; assign y = T[{a, b}];', '1 2 3 4'],
    ["logic [7:0] p [2], t [3:0]; assign p = {8'h10, b}, t = {-1, p, 1'b1}; assign y = t[{a, b}];", '1 1 10 ff'],
    ['logic [7:0] t [2]; assign t = a ? {1, 2} : {3, 4}; assign y = t[b];', '3 4 1 2'],
    ['logic [7:0] t [2][2]; assign t = {{1, 2}, {3, 4}}; assign y = t[a][b];', '1 2 3 4'],
    ["localparam logic [1:0] S [2] = '{1, 2}; assign y = {a, b} inside {S};", '0 1 1 0'],
    [
      "localparam logic [1:0] S [2] = '{1, 3}; always_comb case ({a, b}) inside S: y = 5; default: y = 6; endcase",
      '6 5 6 5',
    ],
    [`${PAIR} localparam pair P = '{1, 2}; pair t [2]; assign t = '{default: P}; assign y = t[a];`, '12 12 12 12'],
    [`${PAIR} pair t [2]; assign t = '{default: b}; assign y = t[a];`, '0 11 0 11'],
    [`${PAIR} pair t [2][2]; assign t = '{pair: 8'h34}; assign y = t[a][b];`, '34 34 34 34'],
    ["struct { byte n; logic [7:0] v; } s; assign s = '{byte: 7, default: 1}; assign y = a ? s.n : s.v;", '1 1 7 7'],
    ["struct packed { logic [1:0][3:0] v; } s; assign s = '{default: 1}; assign y = s;", '11 11 11 11'],
    [
      "union packed { logic [7:0] v; logic [1:0][3:0] w; } u [1]; assign u = '{default: 1}; assign y = u[0];",
      '1 1 1 1',
    ],
    ['logic t [2]; always_comb begin y = 1; foreach (t[]) y = 2; end', '1 1 1 1'],
  ])('%s', async (text, expected) => expect(await values(text)).toBe(expected));

  test.each([
    ['logic [7:0] t [3]; assign t = {1, 2};', /2 elements for an array of 3/],
    ['logic [7:0] t [3], u [2]; assign t = u;', /same size/],
    ['logic [3:0] t [2]; assign y = t == {1, 2};', /same size/],
    [`${PAIR} pair p; assign p = '{hh: 1, default: 0};`, /no place "hh"/],
    ["logic t [2]; assign t = '{2: 1, default: 0};", /no place "2"/],
    [`${PAIR} pair p; assign p = '{1, h: 0};`, /key for all/],
    ["localparam T [2] = '{4, 5}; assign y = T[a];", /Give the elements of "T" a type/],
  ])('refused: %s', async (text, reason) =>
    expect(await refusal(text)).toMatchObject({ line: 2, reason: expect.stringMatching(reason) }),
  );
});

describe('functions and tasks', () => {
  const BUMP = 'function automatic bump (input v); y = y + 1; return v; endfunction logic r;';

  test.each([
    ['function automatic int f (input v, w); int n; n += v; f += n + w; endfunction assign y = f(a, b);', '0 1 1 2'],
    [
      'function automatic int f (input v); struct { logic l; byte p; logic m; } s; enum {P, Q} e; return s.p + e--v; endfunction assign y = f(a);',
      '0 0 1 1',
    ],
    ['task automatic t (input v, output byte o); if (v) o = 3; endtask always_comb t(a, y);', '0 0 3 3'],
    ['function automatic logic [7:0] f (input v); if (v) f = 3; endfunction assign y = f(a);', 'X X 3 3'],
    ['function int f (input v); int k = 5; return k + v; endfunction assign y = f(a);', '5 5 6 6'],
    [
      'function int f (input v); int n = 1; n++; return n; endfunction localparam P = f(0) + f(0); assign y = P;',
      '4 4 4 4',
    ],
    ['function int f (input v); automatic int n = 1; n += v; return n; endfunction assign y = f(a);', '1 1 2 2'],
    ["bit [7:0] never; localparam int P = 'x; assign y = never + P + a;", '0 0 1 1'],
    [
      'localparam K = 1; function int f (int v = K); return v; endfunction if (1) begin localparam K = 2; assign y = f(); end',
      '1 1 1 1',
    ],
    [
      `${PAIR} function automatic pair f (pair p); return '{p.l, p.h}; endfunction assign y = f('{a, 2});`,
      '20 20 21 21',
    ],
    [
      `${PAIR} function automatic int f (int k, pair p); return p + k; endfunction assign y = f(.p('{h: a, l: b}), .k(2));`,
      '2 3 12 13',
    ],
    [
      "function automatic int f (int v [2]); return v[0] * 16 + v[1]; endfunction assign y = f('{a, 2}) + f({0, b});",
      '2 3 12 13',
    ],
    [`${BUMP} always_comb begin y = 0; r = a && bump(b) && bump(b); end`, '0 0 1 2'],
    [`${BUMP} always_comb begin y = 0; r = a || bump(b); end`, '1 1 0 0'],
    [`${BUMP} always_comb begin y = 0; if (a) r = 0; else if (bump(b)) y += 4; else r = 1; end`, '1 5 0 0'],
    [
      `${BUMP} always_comb begin y = 0; case (1'b1) bump(a): r = 0; bump(b): r = 1; default: r = 0; endcase end`,
      '2 2 1 1',
    ],
    [`${BUMP} logic t [1]; always_comb begin y = 0; t = a ? '{bump(b)} : '{0}; end`, '0 0 1 1'],
  ])('%s', async (text, expected) => expect(await values(text)).toBe(expected));

  test('a module may make its functions automatic', async () => {
    const text =
      'module automatic m (input a, output y); function f (input v); bit n = 1; n ^= v; return n; endfunction assign y = f(a); endmodule';
    expect(trace(await load('t.sv', text), '0;1')).toBe('1 0');
  });

  test.each([
    ['function int f (input v); int n = 0; n += v; return n; endfunction assign y = f(a);', /"n" is static/],
    ['function int f (input v); int n; n += v; return n; endfunction assign y = f(a);', /"n" is static/],
    [
      'function automatic int f (input v); static int n = 0; if (v) n = 1; return n; endfunction assign y = f(a);',
      /"n" is static/,
    ],
    ['int k; always_comb begin k = 1; y = ++k; end', /statements of their own/],
    ['int k; always_comb begin k = 1; y = k-- - a; end', /statements of their own/],
    ['task t (output o); o <= b; endtask always @(posedge a) t(y[0]);', /"o" is assigned by "<="/],
    [`${BUMP} always_comb begin y = 0; r = bump(a) inside {0, b}; end`, /assigns "y" cannot be called in "inside"/],
    [`${BUMP} logic [1:0] v; always_comb begin y = 0; v = 0; v[bump(a)] += 1; end`, /cannot be called in the index/],
  ])('refused: %s', async (text, reason) =>
    expect(await refusal(text)).toMatchObject({ line: 2, reason: expect.stringMatching(reason) }),
  );
});

describe('scopes', () => {
  const P =
    'package p; localparam K = 6; const int C = 7; function int f; return 8; endfunction endpackage package r; localparam K = 9; endpackage';
  const PART =
    'module part (input d); localparam W = 3; wire [1:0] n = {d, ~d}; reg k = 1; wire up = m.b; if (1) begin : g leaf l (d); end endmodule module leaf (input d); wire n = ~d; endmodule';

  test.each([
    ['import q::*; assign y = K;', `${P} package q; import p::K; export p::K; endpackage`, '6 6 6 6'],
    ['assign y = q::K + q::f();', `${P} package q; import p::K, p::f; export *::*; endpackage`, 'e e e e'],
    ['import r::*; import p::K; assign y = K;', P, '6 6 6 6'],
    ['assign y = p::C;', P, '7 7 7 7'],
    ['localparam K = 1; if (1) begin localparam K = 2; localparam J = K; assign y = J; end', '', '2 2 2 2'],
    ['assign y = {u.n, u.k, u.up} + u.W; part u (a);', PART, '9 a d e'],
    ['part u [1:0] ({a, b}); always_comb y = {u[1].g.l.n, m.u[0].n[1]};', PART, '2 3 0 1'],
    ['assign y = named.v; always @* begin : named reg [1:0] v; v = {a, b}; end', '', '0 1 2 3'],
    ['enum logic [1:0] {P, Q, R, S} s; assign s = {a, b}; assign y = {s.next.next, s.last} + s.num;', '', 'f 13 7 b'],
    [String.raw`wire [31:0] s = "\377\x41\v\a"; assign y = s[8 * {a, b} +: 8];`, '', '7 b 41 ff'],
  ])('%s', async (text, before, expected) => expect(await values(text, before)).toBe(expected));

  test.each([
    ['localparam K = 1; if (1) begin localparam J = K; localparam K = 2; assign y = J; end', '', /two meanings/],
    ['localparam J = K; enum {K = 2} e; assign y = J;', 'localparam K = 1;', /two meanings/],
    ['localparam J = K; import p::*; assign y = J;', `${P} localparam K = 1;`, /two meanings/],
    [
      'localparam K = 8; task t; reg [K:1] v; localparam K = 2; y = $bits(v); endtask always_comb t;',
      '',
      /two meanings/,
    ],
    ['part u (a); assign u.n = 0;', PART, /"u.n" belongs to another module/],
    ['part u (a); assign y = u.nn;', PART, /"u.nn" is not declared/],
    ['specify specparam T = 3; endspecify assign y = T;', '', /specparam/],
    ['real r; assign r = a;', '', /real variable/],
  ])('refused: %s', async (text, before, reason) =>
    expect(await refusal(text, before)).toMatchObject({ line: 2, reason: expect.stringMatching(reason) }),
  );
});

describe('clocked blocks', () => {
  const clocked = (text) => load('t.v', `module m (input clk, rst, en, d, output reg p, q);\n${text}\nendmodule`);
  const TWO = 'always @(posedge clk or posedge rst)';

  test.each([
    [
      `${TWO} if (!rst) q <= 0; else q <= d;`,
      /to rise, but its "if" tests for 0. Write "if \(rst\)", or wait for "negedge rst"/,
    ],
    ['always @(posedge clk or negedge rst) if (rst) q <= 0; else if (en) q <= 1;', /Write "if \(!rst\)"/],
    [`${TWO} q <= rst == 0 ? 0 : d;`, /tests for 0/],
    [`${TWO} begin if (rst) q <= 0; if (en) q <= d; end`, /Begin the block with "if \(rst\)"/],
    [`${TWO} if (en) q <= d; else if (rst) q <= 0;`, /does not decide "q" alone/],
    [`${TWO} if (rst && en) q <= 0; else q <= d;`, /does not decide "q" alone/],
    [`${TWO} if (clk) q <= d; else q <= 0;`, /tests its clock "clk"/],
    [`${TWO} if (clk) q <= d; else if (rst) q <= 0;`, /tests its clock "clk"/],
    [`${TWO} q <= d;`, /as in "always @/],
    ['always @(posedge en or posedge d) if (en) q <= ~q; else q <= p;', /would need two clocks/],
    ['always @(posedge clk) q <= d; always @(posedge clk) #1 p <= q;', /sees the new value of "q"/],
    ['wire n = ~q; always @(posedge clk) begin q <= d; #1 p <= n; end', /sees the new value of "q"/],
    ['reg r [0:1]; always @(posedge clk) begin r[en] <= d; #1 p <= r[rst]; end', /sees the new value of "r"/],
    ['always @(posedge clk) begin q <= #2 0; if (en) q <= 1; end', /longer delay/],
    ['initial begin q = 0; q <= #5 1; end', /after time has passed/],
    ['initial for (int i = 0; i < 3; i++) begin if (i == 2) q = 1; #1; end', /after time has passed/],
    ['always @(posedge clk) q <= d; always @(negedge en) q <= 0;', /another always block/],
  ])('refused: %s', async (text, reason) => {
    const { problem } = await clocked(text).catch((error) => error);
    expect(problem).toMatchObject({ line: 2, reason: expect.stringMatching(reason) });
  });

  test.each([
    [`${TWO} begin q <= d; p <= en; if (rst) {p, q} <= 1; end`, '01 01 01 11'],
    [`${TWO} if (!rst) {p, q} <= {en, d}; else {p, q} <= 1;`, '01 01 01 11'],
    [`${TWO} if (rst) {p, q} <= {p, 1'b1}; else if (clk) {p, q} <= {en, d};`, 'X1 X1 01 11'],
    ['always @(posedge clk) begin q <= d; #1 p <= q; end', 'XX 00 11 11'],
    ['always @(posedge clk) begin q <= #2 d; #1 p <= q; end', 'XX X0 01 11'],
    ['always @(posedge clk) begin q <= 1; #1 q = d; p = 0; end', 'XX 00 01 01'],
    ['always @(posedge clk) #1 q <= d; always @(posedge clk) #1ns p <= q;', 'XX X0 01 11'],
    ['always @(posedge clk) q <= d; always @(posedge clk) begin p <= en; #1 if (q) $display("q"); end', 'XX 00 01 11'],
  ])('%s', async (text, expected) => {
    const netlist = await clocked(text);
    expect([trace(netlist, '100;001;011;000'), reasonsOf(netlist).filter((reason) => !/unknown/.test(reason))]).toEqual(
      [expected, []],
    );
  });

  test('an asynchronous load follows its value, and says so', async () => {
    const netlist = await clocked(`always @* p = 0; ${TWO} if (rst) q <= en; else q <= d;`);
    expect(trace(netlist, '110;100;001;000')).toBe('01 00 00 01');
    expect(reasonsOf(netlist)).toEqual([expect.stringContaining('for as long as "rst" lasts')]);
  });

  test("a memory's model samples on one edge, acts on the other, and gives X in between", async () => {
    const text = `module ram (input clk, write, a, input [1:0] d, output reg [1:0] q);
      reg w, at; reg [1:0] data, words [0:1];
      always @(posedge clk) begin w = write; at = a; data = d; #1 q = 2'bx; if (w) $display(words[at]); end
      always @(negedge clk) if (w) begin words[at][0] = data[0]; words[at][1] = data[1]; end
      always @(negedge clk) if (!w) q <= #2 words[at];
    endmodule`;
    const netlist = await load('t.v', text);
    expect(trace(netlist, '1010;1101;0000;0100;1000;0000;0000')).toBe('XX XX XX 10 01 XX 00');
    expect(netlist.cells.find(({ name }) => name === 'words').symbol).toBe('memory');
    const edges = await load('t.v', text, { clocks: 'edges' });
    expect(trace(edges, '01010;11010;00000;10000;00000;10000')).toBe('XX XX XX XX 10 XX');
  });
});

test.each([
  ['1 2 3', '', /1 word more than fit in "r"/],
  ['1 12', '', /1 word wider than the 4 bits of "r"/],
  ['1', ', 0, 1', /only 1 word for the 2 addresses/],
])('$readmemh warns of %s', async (data, bounds, reason) => {
  const text = `module m (input a, output [3:0] y); reg [3:0] r [0:1]; initial $readmemh("r.hex", r${bounds}); assign y = r[a]; endmodule`;
  const netlist = await load('t.v', text, { attachments: [{ name: 'r.hex', text: data }] });
  expect([trace(netlist, '0'), ...reasonsOf(netlist)]).toEqual(['0001', expect.stringMatching(reason)]);
});

describe('a register that a reset leaves unknown', () => {
  const warningsOf = async (text, clocks) =>
    (await load('t.v', `module m (input clk, rst_n, go, output reg y); reg r;\n${text}\nendmodule`, { clocks }))
      .warnings;
  const STEERS = 'wire w = ~r; always @(posedge clk) if (!rst_n) y <= 0; else if (w) y <= 1;';

  test.each(['cycle', 'edges'])('is warned of at the branch that it steers, under --clocks %s', async (clocks) => {
    expect(await warningsOf(`always @(posedge clk) if (go) r <= 1;\n${STEERS}`, clocks)).toEqual([
      { file: 't.v', line: 3, reason: expect.stringContaining('leaves r unknown, and it steers this branch') },
    ]);
    expect(await warningsOf(`always @(posedge clk) r <= y;\n${STEERS}`, clocks)).toEqual([]);
  });

  test.each([
    `initial r = 0; always @(posedge clk) if (go) r <= 1; ${STEERS}`,
    `reg n; always @* if (!rst_n) n = 0; else n = r | go; always @(posedge clk) r <= n; ${STEERS}`,
    'always @(posedge clk) if (go) r <= 1; always @(posedge clk) if (!rst_n) y <= 0; else y <= r;',
  ])('is none in %s', async (text) => expect(await warningsOf(text)).toEqual([]));
});
