// A seeded generator of Verilog modules, for comparing with a simulator. Two macros stand for unknowns, which the
// simulator is given values for: `UNKNOWN is an explicit x, and `START(value) is a register's lack of a first value.
import { CORNERS } from './corners.mjs';
import { Dice, Expressions } from './expressions.mjs';

const STRENGTHS = [
  '(weak0, weak1)',
  '(pull0, pull1)',
  '(strong0, highz1)',
  '(highz0, weak1)',
  '(strong0, weak1)',
  '(supply0, pull1)',
];

class ModuleMaker {
  lines = [];
  parts = [];
  outputs = [];
  count = 0;

  constructor(seed, hasUnknowns) {
    this.dice = new Dice(seed);
    this.name = `m${seed}`;
    this.hasUnknowns = hasUnknowns;
    this.inputs = [...'abcd'].map((name) => this.dice.signal(name));
    this.plain = new Expressions(this.dice, this.inputs);
    this.terms = this.plain;
  }

  fresh(prefix, width) {
    return this.dice.signal(`${prefix}${this.count++}`, width);
  }

  /** Makes `signal` an output and, unless it may be x or z, something that later code reads. */
  show(signal, isReadable = true) {
    const name = `y${this.outputs.length}`;
    this.outputs.push({ name, width: signal.width });
    this.lines.push(`assign ${name} = ${signal.name};`);
    if (isReadable) this.terms = this.terms.with(signal);
  }

  start(signal) {
    const value = `${signal.width}'b${this.dice.digits(signal.width)}`;
    return this.hasUnknowns && this.dice.oneIn(2) ? `\`START(${value})` : `= ${value}`;
  }

  /** Statements that assign `targets` with `sign`. */
  statement(terms, targets, sign, depth) {
    const { dice } = this;
    const inner = () => this.statement(terms, targets, sign, depth - 1);
    const target = dice.pick(targets);
    const value = () => (this.hasUnknowns && dice.oneIn(8) ? '`UNKNOWN' : terms.any(2));
    if (depth === 0 || dice.oneIn(5))
      return dice.any(
        () => `${target.name} ${sign} ${value()};`,
        () => `${target.name} ${sign} ${value()};`,
        () => `${terms.part(target)} ${sign} ${value()};`,
        () => `${target.name}[${terms.index()}] ${sign} ${value()};`,
        () => `${target.name}[${terms.index()} +: 2] ${sign} ${value()};`,
        () => `{${targets.map(({ name }) => name).join(', ')}} ${sign} ${value()};`,
      );
    return dice.any(
      () => `if (${terms.any(2)}) begin ${inner()} end${dice.oneIn(2) ? '' : ` else ${inner()}`}`,
      () => `begin ${inner()}\n    ${inner()} end`,
      () => {
        const [word, alphabet] = dice.pick([
          ['case', '01'],
          ['case', '01010101x'],
          ['casez', '01?'],
          ['casex', '01xz'],
        ]);
        const width = dice.between(1, 3);
        const label = () => (dice.oneIn(10) ? terms.leaf() : `${width}'b${dice.digits(width, alphabet)}`);
        const arms = Array.from(
          { length: dice.between(1, 4) },
          () => `${label()}${dice.oneIn(4) ? `, ${label()}` : ''}: ${inner()}`,
        );
        const subject = dice.oneIn(4) ? terms.any(1) : terms.bits(width);
        return `${word} (${subject})\n    ${arms.join('\n    ')}${dice.oneIn(2) ? ` default: ${inner()}` : ''} endcase`;
      },
      () => {
        const counter = { name: `i${this.count}`, width: 3, low: 0, left: 31, right: 0 };
        const block = `b${this.count++}`;
        const body = this.statement(terms.with(counter), targets, sign, depth - 1);
        const leaves = dice.oneIn(2) ? ` if (${terms.any(1)}) disable ${block};` : '';
        const head = `for (${counter.name} = 0; ${counter.name} < ${dice.between(1, 3)}; ${counter.name} = ${counter.name} + 1)`;
        return `begin : ${block} integer ${counter.name}; ${head} begin ${body}${leaves} end ${inner()} end`;
      },
      () =>
        `repeat (${dice.oneIn(2) ? `{${terms.bit()} === 1'b1, ${terms.bit()} === 1'b1}` : 2}) begin ${this.statement(terms, targets, sign, 0)} end`,
    );
  }

  assignment() {
    const wire = this.fresh('w');
    this.lines.push(`wire ${wire.shape} ${wire.name} = ${this.terms.any(4)};`);
    this.show(wire);
  }

  partial() {
    const wire = this.fresh('w');
    this.lines.push(`wire ${wire.shape} ${wire.name} = ${this.terms.partial()};`);
    this.show(wire, false);
  }

  logic() {
    const targets = [this.fresh('t'), this.fresh('t')];
    const first = targets.map(({ name }, at) => `${name} = ${this.inputs[at].name} ^ ${this.terms.any(1)};`).join(' ');
    for (const { name, shape } of targets) this.lines.push(`reg ${shape} ${name};`);
    this.lines.push(
      `always @* begin ${first}\n    ${this.statement(this.terms.with(...targets), targets, '=', 3)} end`,
    );
    for (const target of targets) this.show(target);
  }

  /** A `case` that needs no default, because its labels cover every value. */
  fullCase() {
    const target = this.fresh('t');
    const arms = ['1?', '01', '00'].map((label) => `2'b${label}: ${target.name} = ${this.terms.any(2)};`);
    this.lines.push(
      `reg ${target.shape} ${target.name};`,
      `always @* casez (${this.plain.bits(2)}) ${arms.join(' ')} endcase`,
    );
    this.show(target);
  }

  latch() {
    const target = this.fresh('l');
    const value =
      this.hasUnknowns && this.dice.oneIn(3)
        ? `${this.plain.bit()} ? \`UNKNOWN : ${this.plain.sized()}`
        : this.plain.any(2);
    const holds = this.dice.oneIn(2) ? ` else ${target.name} = ${target.name};` : '';
    this.lines.push(
      `reg ${target.shape} ${target.name} ${this.start(target)};`,
      `always @* if (en) ${target.name} = ${value};${holds}`,
    );
    this.show(target);
  }

  registers() {
    const { dice } = this;
    const targets = [this.fresh('r'), this.fresh('r')];
    const scratch = this.fresh('s');
    for (const target of [...targets, scratch])
      this.lines.push(`reg ${target.shape} ${target.name} ${this.start(target)};`);
    const terms = this.terms.with(...targets, scratch);
    const body = `begin ${this.statement(terms, [scratch], '=', 1)}\n    ${this.statement(terms, targets, '<=', 3)} end`;
    const resets = targets.slice(dice.below(2)).map(({ name }) => `${name} <= ${terms.sized()};`);
    const [edge, test] = dice.pick([
      ['', 'rst'],
      [' or posedge rst', 'rst'],
      [' or negedge rst', '!rst'],
      [', negedge rst', "rst == 1'b0"],
    ]);
    this.lines.push(`always @(posedge clk${edge}) if (${test}) begin ${resets.join(' ')} end else ${body}`);
    for (const target of targets) this.show(target);
  }

  memory() {
    const { dice, terms } = this;
    const word = this.fresh('mem');
    const [first, size] = [dice.pick([0, 0, 1, 3]), dice.between(2, 6)];
    const range = dice.oneIn(2) ? `${first}:${first + size - 1}` : `${first + size - 1}:${first}`;
    const counter = `k${this.count++}`;
    const value = () => (this.hasUnknowns && dice.oneIn(4) ? '`UNKNOWN' : terms.any(2));
    const write = () =>
      dice.any(
        () => `if (${terms.any(1)}) ${word.name}[${terms.index()}] <= ${value()};`,
        () => `${terms.part({ ...word, name: `${word.name}[${terms.bits(2)}]` })} <= ${value()};`,
        () => `if (rst) ${word.name}[${first}] <= ${value()}; else ${word.name}[${terms.bits(3)}] <= ${value()};`,
      );
    this.lines.push(
      `reg ${word.shape} ${word.name} [${range}]; integer ${counter};`,
      `initial for (${counter} = ${first}; ${counter} < ${first + size}; ${counter} = ${counter} + 1) ${word.name}[${counter}] = ${counter} * ${dice.below(50)} + 5;`,
      dice.oneIn(5) ? '' : `always @(posedge clk) begin ${write()} ${dice.oneIn(2) ? write() : ''} end`,
    );
    const [inside, anywhere] = [this.fresh('w'), this.fresh('w')];
    this.lines.push(
      `wire ${inside.shape} ${inside.name} = ${word.name}[${first} + ${terms.bits(Math.floor(Math.log2(size)))}];`,
    );
    this.lines.push(`wire ${anywhere.shape} ${anywhere.name} = ${word.name}[${terms.index()}];`);
    this.show(inside);
    this.show(anywhere, false);
  }

  routine() {
    const [result, p, q] = [this.fresh('f'), this.fresh('p'), this.fresh('p')];
    const terms = new Expressions(this.dice, [p, q], this.terms.functions);
    const hasUnknowns = this.hasUnknowns;
    // A simulator calls a function again only when an argument changes, so it would keep an old unknown.
    this.hasUnknowns = false;
    const body = `${result.name} = ${terms.any(2)}; ${this.statement(terms.with(result), [result], '=', 2)}`;
    this.hasUnknowns = hasUnknowns;
    this.lines.push(
      `function ${result.shape} ${result.name} (input ${p.shape} ${p.name}, input ${q.shape} ${q.name});\n    begin ${body} end endfunction`,
    );
    this.terms = new Expressions(this.dice, this.terms.signals, [...this.terms.functions, result.name]);
    this.assignment();
  }

  parameter() {
    const { dice } = this;
    const [seed, derived] = [this.fresh('P'), this.fresh('P')];
    const value = new Expressions(dice, [seed]).any(3);
    this.lines.push(
      `parameter ${seed.shape} ${seed.name} = ${this.terms.sized(8)};`,
      `localparam ${derived.shape} ${derived.name} = ${value};`,
    );
    this.show(derived);
  }

  generate() {
    const wire = this.fresh('g');
    const [counter, block] = [`n${this.count}`, `loop${this.count++}`];
    const bit = () => `${this.terms.any(2)} + ${counter}`;
    this.lines.push(
      `wire ${wire.shape} ${wire.name}; genvar ${counter};`,
      `generate for (${counter} = 0; ${counter} < ${wire.width}; ${counter} = ${counter} + 1) begin : ${block} wire [1:0] v;`,
      `  if (${counter} == 0) assign v = ${bit()}; else case (${counter} % 2) 0: assign v = ${bit()}; default: assign v = ${block}[${counter} - 1].v ^ ${this.terms.any(1)}; endcase`,
      `  assign ${wire.name}[${counter} + (${wire.low})] = ^v;`,
      'end endgenerate',
    );
    this.show(wire);
  }

  instance() {
    const { dice, terms } = this;
    const [p, q, o, wire] = [this.fresh('p'), this.fresh('p'), this.fresh('o'), this.fresh('w')];
    const type = `${this.name}_part${this.count++}`;
    const inner = new Expressions(dice, [p, q, { name: 'K', width: 4, low: 0, left: 3, right: 0 }]);
    this.parts.push(
      `module ${type} #(parameter [3:0] K = 5, parameter S = 1) (input ${p.shape} ${p.name}, input ${q.shape} ${q.name}, output ${o.shape} ${o.name});\n  assign ${o.name} = ${inner.any(3)} + S;\nendmodule`,
    );
    const parameters = dice.pick(['', `#(${dice.below(30)})`, `#(.S(${terms.sized()}))`]);
    // Icarus 11 extends the sign of a select that covers all of a signed vector, though a select has no sign.
    const [first, second] = [terms.leaf(), terms.leaf()].map((leaf) => (leaf.includes('[') ? `{${leaf}}` : leaf));
    const ports = dice.oneIn(2)
      ? `${first}, ${second}, ${wire.name}`
      : `.${o.name}(${wire.name}), .${q.name}(${second}), .${p.name}(${first})`;
    this.lines.push(`wire ${wire.shape} ${wire.name};`, `${type} ${parameters} u${this.count++} (${ports});`);
    this.show(wire);
  }

  gates() {
    const { dice, terms } = this;
    const wire = this.fresh('w', dice.between(2, 4));
    const type = dice.pick(['and', 'nand', 'or', 'nor', 'xor', 'xnor']);
    this.lines.push(
      `wire ${wire.shape} ${wire.name};`,
      `${type} u${this.count++} [${wire.width - 1}:0] (${wire.name}, ${terms.bits(wire.width)}, ${terms.bit()});`,
    );
    this.show(wire);
  }

  /** A net with several drivers, to which Z comes by way of other nets, choices, ports and concatenations. */
  bus() {
    const { dice, terms } = this;
    const driver = (net, depth) => {
      const [data, enable] = [terms.bit(), terms.bit()];
      const strength = dice.oneIn(4) ? dice.pick(STRENGTHS) : '';
      const behind = () => shared(depth - 1, ['wire', 'wire', 'tri0', 'tri1']);
      return dice.any(
        () => `assign ${strength} ${net} = ${enable} ? ${data} : 1'bz;`,
        () => `${dice.pick(['bufif0', 'bufif1', 'notif0', 'notif1'])} ${strength} (${net}, ${data}, ${enable});`,
        () => `assign ${dice.pick(STRENGTHS)} ${net} = ${data};`,
        () => `${dice.pick(['nmos', 'pmos', 'rnmos'])} (${net}, ${depth > 0 ? behind() : data}, ${enable});`,
        () => `assign ${strength} ${net} = ${depth > 0 ? `${enable} ? ${behind()} : ${data}` : "1'bz"};`,
        () => `assign ${strength} ${net} = ${depth > 0 ? behind() : data};`,
        () => `wire z${this.count}; assign {z${this.count++}, ${net}} = ${enable} ? {1'bz, ${data}} : {${data}, 1'bz};`,
        () => {
          const type = `${this.name}_pad${this.count++}`;
          this.parts.push(
            `module ${type} (output reg y, input d, e);\n  always @* if (e) y = d; else y = 1'bz;\nendmodule`,
          );
          return `${type} u${this.count++} (${net}, ${this.plain.bit()}, ${this.plain.bit()});`;
        },
      );
    };
    const shared = (depth, kinds) => {
      const net = `n${this.count++}`;
      const kind = dice.pick(kinds);
      this.lines.push(`${kind} ${net};`);
      for (let left = dice.between(1, 2); left > 0; left--) this.lines.push(driver(net, depth));
      const pull = dice.oneIn(5) ? dice.pick(['pullup', 'pulldown']) : undefined;
      // Icarus 11 gives 0 where an open drain with an unknown input meets pulls that fight, though that may be x.
      if (pull && kind !== (pull === 'pullup' ? 'tri0' : 'tri1')) this.lines.push(`${pull} (${net});`);
      return net;
    };
    this.show({ name: shared(2, ['wire', 'tri', 'tri0', 'tri1']), width: 1 }, false);
    const wired = `n${this.count++}`;
    const choice = () => `assign ${wired} = ${terms.bit()} ? ${terms.bit()} : 1'bz;`;
    this.lines.push(`${dice.pick(['wand', 'wor'])} ${wired};`, choice(), choice());
    this.show({ name: wired, width: 1 }, false);
  }
}

const KINDS =
  'assignment assignment partial logic fullCase latch registers registers memory routine parameter generate instance gates bus'.split(
    ' ',
  );

/** A module with the inputs `clk`, `rst`, `en` and `inputs`. Every other one has unknowns of its own. */
export function generateModule(seed) {
  const hasUnknowns = seed % 2 === 1;
  const maker = new ModuleMaker(seed, hasUnknowns);
  for (let left = maker.dice.between(2, 4); left > 0; left--) maker[maker.dice.pick(KINDS)]();
  if (seed % 4 >= 2) maker.dice.pick(CORNERS)(maker);
  const { name, inputs, outputs, lines, parts, dice } = maker;
  const ports = [
    'input clk, rst, en',
    ...inputs.map((input) => `input ${input.shape} ${input.name}`),
    ...outputs.map((output) => `output [${output.width - 1}:0] ${output.name}`),
  ];
  const text = [
    ...parts,
    `module ${name} (${ports.join(', ')});`,
    ...lines.map((line) => `  ${line}`),
    'endmodule',
    '',
  ].join('\n');
  return { name, text, inputs, outputs, hasUnknowns, dice };
}
