// More for the generator: corners of the language that are easily read wrongly. Each takes the generator's maker.
// Icarus 11 lacks several of them, and then gets the same thing spelled out in plain Verilog.

const either = (ours, plain) => `\n\`ifdef __ICARUS__\n  ${plain}\n\`else\n  ${ours}\n\`endif\n`;

function showWire(maker, value, width) {
  const wire = maker.fresh('w', width);
  maker.lines.push(`wire ${wire.shape} ${wire.name} = ${value};`);
  maker.show(wire);
}

function unpacked(maker) {
  const { dice, terms } = maker;
  const { name, shape, width } = maker.fresh('v');
  const [p, q, r, s] = Array.from({ length: 4 }, () => terms.any(1, true));
  const rises = dice.oneIn(2);
  const second = rises ? 1 : 2;
  const [value, elements] = dice.pick([
    [`{${p}, ${q}, ${r}, ${s}}`, [p, q, r, s]],
    [`{${p}, ${name}_half, ${s}}`, [p, q, r, s]],
    [`'{2{${p}, ${q}}}`, [p, q, p, q]],
    [`'{${second}: ${q}, default: ${p}}`, [p, q, p, p]],
    [`'{default: ${s}, ${name}_t: ${p}, ${second}: ${q}}`, [p, q, p, p]],
  ]);
  const range = rises ? '[0:3]' : '[3:0]';
  maker.lines.push(
    either(
      `typedef logic ${shape} ${name}_t; ${name}_t ${name} ${range}, ${name}_half [2]; assign ${name}_half = {${q}, ${r}}, ${name} = ${value};`,
      // Icarus 11 can crash on an array of wires.
      `wire [${4 * width - 1}:0] ${name}; ${elements.map((one, at) => `assign ${name}[${(rises ? at : 3 - at) * width} +: ${width}] = ${one};`).join(' ')}`,
    ),
  );
  const index = terms.bits(2);
  showWire(
    maker,
    either(
      `${name}[${index}]`,
      `${shape.includes('signed') ? '$signed' : '$unsigned'}(${name}[${index} * ${width} +: ${width}])`,
    ),
  );
}

function set(maker) {
  const { dice, terms } = maker;
  const name = `S${maker.count++}`;
  const [subject, members] = [terms.bits(3), Array.from({ length: 3 }, () => `3'b${dice.digits(3)}`)];
  maker.lines.push(either(`localparam logic [2:0] ${name} [2] = '{${members.slice(1)}};`, ''));
  showWire(
    maker,
    either(`${subject} inside {${members[0]}, ${name}}`, members.map((one) => `${subject} == ${one}`).join(' || ')),
  );
}

/** A default argument, a pattern as an argument, and a variable of two states that starts at 0. */
function call(maker) {
  const { dice, terms } = maker;
  const name = `f${maker.count++}`;
  const [high, low, step] = [terms.bit(), terms.bit(), dice.below(9)];
  maker.lines.push(
    either(
      `function automatic [3:0] ${name} (input logic v [2], input int k = ${step}); bit [3:0] n; foreach (v[i]) n += bit'(v[i]); return n + k; endfunction`,
      `function [3:0] ${name} (input p, q); ${name} = (p === 1'b1) + (q === 1'b1) + ${step}; endfunction`,
    ),
  );
  showWire(maker, either(`${name}(${dice.pick(["'", ''])}{${high}, ${low}})`, `${name}(${high}, ${low})`));
}

function effects(maker) {
  const { dice, plain } = maker;
  const count = maker.fresh('t', 3);
  const [name, sign] = [count.name, dice.pick(['&&', '||'])];
  const [p, q, r] = Array.from({ length: 3 }, () => `(${plain.bit()} === 1'b1)`);
  const [goesOn, bump] = [sign === '&&' ? '' : '!', `${name} = ${name} + 1;`];
  maker.lines.push(
    `reg ${count.shape} ${name};`,
    either(
      `function ${name}_bump (input v); ${bump} return v; endfunction
      always @* begin ${name} = {${p}, 1'b0}; if (${r}) ; else if (${p} ${sign} ${name}_bump(${q}) ${sign} ${name}_bump(1)) ; end`,
      `always @* begin ${name} = {${p}, 1'b0}; if (!${r} && ${goesOn}${p}) begin ${bump} if (${goesOn}${q}) ${bump} end end`,
    ),
  );
  maker.show(count);
}

/** An export, an escape in a string, and a path into an instance that stands further down. */
function scopes(maker) {
  const { dice, terms } = maker;
  const id = `${maker.name}_${maker.count++}`;
  const [code, way] = [dice.between(1, 255), dice.pick([`p${id}::K`, `p${id}::*`, '*::*'])];
  const text = `"\\${code.toString(8).padStart(3, '0')}"`;
  maker.parts.push(
    either(
      `package p${id}; localparam K = ${text}; endpackage package q${id}; import p${id}::K; export ${way}; endpackage`,
      '',
    ),
    `module s${id} (input [2:0] d); wire [2:0] n = d + ${dice.below(8)}; endmodule`,
  );
  showWire(maker, `u${id}.n ^ ${either(`q${id}::K`, `8'd${code}`)}`, 8);
  maker.lines.push(`s${id} u${id} (${terms.bits(3)});`);
}

/** A reset that is not tested in the usual form, a delay inside a block, and a variable that both edges assign. */
function edges(maker) {
  const { dice, terms } = maker;
  const registers = [maker.fresh('r'), maker.fresh('r')];
  const [p, q] = registers.map(({ name }) => name);
  const [data, constant] = [terms.any(2), terms.sized()];
  for (const one of registers) maker.lines.push(`reg ${one.shape} ${one.name} ${maker.start(one)};`);
  maker.lines.push(
    dice.pick([
      `always @(posedge clk or posedge rst) begin {${p}, ${q}} <= ${data}; if (rst) {${p}, ${q}} <= ${constant}; end`,
      `always @(posedge clk or negedge rst) if (rst) {${p}, ${q}} <= ${data}; else {${p}, ${q}} <= ${constant};`,
      `always @(posedge clk) begin if (${terms.bit()}) ${p} <= ${data}; #1 ${q} <= ${p} + ${q}; end`,
      `reg ${p}_on = 0; always @(posedge clk) begin ${p} <= ${data}; ${p}_on <= ${terms.bit()} === 1'b1; ${q} <= ${constant}; end
      always @(negedge clk) if (${p}_on) ${q} <= ${p};`,
    ]),
  );
  for (const one of registers) maker.show(one);
}

export const CORNERS = [unpacked, set, call, effects, scopes, edges, edges];
