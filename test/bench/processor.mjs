// A single-cycle RISC-V processor as a Logisim file, wired by tunnels. It has 31 registers and a RAM of 2^24 words, and
// knows the register and immediate operations, lui, lw, sw, beq, bne and jal. Its input `reset` clears the PC alone.

const LIBRARIES = { Wiring: 0, Gates: 1, Plexers: 2, Arithmetic: 3, Memory: 4 };

const immediate = (opcode, rd, funct, rs1, value) => (value << 20) | (rs1 << 15) | (funct << 12) | (rd << 7) | opcode;
const addi = (rd, rs1, value) => immediate(0x13, rd, 0, rs1, value);
const operation = (rd, funct, rs1, rs2) => immediate(0x33, rd, funct, rs1, rs2);
const lw = (rd, rs1, offset) => immediate(0x03, rd, 2, rs1, offset);
const sw = (rs2, rs1, offset) => immediate(0x23, offset & 31, 2, rs1, (offset & ~31) | rs2);
const bne = (rs1, rs2, by) =>
  immediate(0x63, (by & 30) | ((by >> 11) & 1), 1, rs1, ((by >> 1) & 0x800) | (by & 0x7e0) | rs2);

/** Pushes a counter onto a stack at the top of the RAM for ever, and adds up in x10 what it reads back. */
const PROGRAM = [
  [addi(2, 0, 0), addi(5, 0, 0), addi(10, 0, 0)],
  [addi(2, 2, -4), addi(5, 5, 1), sw(5, 2, 0), lw(6, 2, 0), operation(10, 0, 10, 6), bne(5, 0, -20)],
].flat();

class Sheet {
  parts = [];
  nets = 0;
  places = 0;

  add(library, name, x, y, settings) {
    const entries = Object.entries(settings).map(([key, value]) =>
      key === 'contents' ? `<a name="${key}">${value}</a>` : `<a name="${key}" val="${value}"/>`,
    );
    this.parts.push(`<comp lib="${LIBRARIES[library]}" loc="(${x},${y})" name="${name}">${entries.join('')}</comp>`);
  }

  net(width, label = `n${this.nets++}`) {
    return { label, width };
  }

  /** A pin is `[x, y, net]`. It gives the net of the first one. */
  part(library, name, settings, pins) {
    const [x, y] = [300 + 300 * (this.places % 16), 400 + 500 * Math.floor(this.places++ / 16)];
    this.add(library, name, x, y, settings);
    for (const [dx, dy, net] of pins) this.add('Wiring', 'Tunnel', x + dx, y + dy, net);
    return pins[0][2];
  }

  constant(width, value) {
    return this.part('Wiring', 'Constant', { width, value }, [[0, 0, this.net(width)]]);
  }

  /** `endOf` gives each bit of `stem` its index among `ends`. */
  splitter(stem, ends, endOf) {
    const bits = Array.from({ length: stem.width }, (_, bit) => [`bit${bit}`, endOf(bit)]);
    const settings = { incoming: stem.width, fanout: ends.length, ...Object.fromEntries(bits) };
    return this.part('Wiring', 'Splitter', settings, [
      [0, 0, stem],
      ...ends.map((net, at) => [20, 10 * (at - ends.length), net]),
    ]);
  }

  field(bus, high, low = high) {
    const net = this.net(high - low + 1);
    this.splitter(bus, [net], (bit) => (bit >= low && bit <= high ? 0 : 'none'));
    return net;
  }

  /** The lowest part comes first. */
  joined(...parts) {
    const ends = parts.flatMap(({ width }, at) => Array(width).fill(at));
    return this.splitter(this.net(ends.length), parts, (bit) => ends[bit]);
  }

  extended(net, type = 'sign') {
    return this.part('Wiring', 'Bit Extender', { in_width: net.width, out_width: 32, type }, [
      [0, 0, this.net(32)],
      [-40, 0, net],
    ]);
  }

  mux(select, choices, result = this.net(choices[0].width)) {
    const count = choices.length;
    const inputs = choices.map((net, at) => (count === 2 ? [-30, 20 * at - 10, net] : [-40, 10 * at - 5 * count, net]));
    const settings = { width: result.width, select: select.width, enable: false };
    return this.part('Plexers', 'Multiplexer', settings, [
      [0, 0, result],
      [-20, count === 2 ? 20 : 5 * count, select],
      ...inputs,
    ]);
  }

  gate(name, a, b) {
    const x = name === 'XOR' ? -40 : -30;
    return this.part('Gates', `${name} Gate`, { width: a.width, inputs: 2, size: 30 }, [
      [0, 0, this.net(a.width)],
      [x, -10, a],
      [x, 10, b],
    ]);
  }

  arithmetic(name, a, b, settings = {}, [y, width] = [0, a.width]) {
    return this.part('Arithmetic', name, { width: a.width, ...settings }, [
      [0, y, this.net(width)],
      [-40, -10, a],
      [-40, 10, b],
    ]);
  }

  equal(a, b) {
    return this.arithmetic('Comparator', a, b, {}, [0, 1]);
  }

  register(q, d, ...more) {
    return this.part('Memory', 'Register', { width: 32 }, [
      [0, 0, q],
      [-30, 0, d],
      [-20, 20, this.net(1, 'clock')],
      ...more,
    ]);
  }
}

export function processor() {
  const sheet = new Sheet();
  const [pc, next, result, clock, reset] = [
    [32, 'pc'],
    [32, 'next'],
    [32, 'result'],
    [1, 'clock'],
    [1, 'reset'],
  ].map((net) => sheet.net(...net));
  sheet.part('Wiring', 'Clock', { label: 'clock' }, [[0, 0, clock]]);
  sheet.part('Wiring', 'Pin', { label: 'reset' }, [[0, 0, reset]]);
  sheet.register(pc, next, [-10, 20, reset]);
  const contents = `addr/data: 14 32\n${PROGRAM.map((word) => (word >>> 0).toString(16)).join(' ')}\n`;
  const code = sheet.part('Memory', 'ROM', { addrWidth: 14, dataWidth: 32, contents }, [
    [0, 0, sheet.net(32, 'code')],
    [-140, 0, sheet.field(pc, 15, 2)],
  ]);
  const field = (high, low) => sheet.field(code, high, low);
  const [opcode, zero] = [field(6, 0), sheet.constant(32, 0)];
  const [isOp, isImmediate, isLoad, isStore, isBranch, isJump, isUpper] = [
    0x33, 0x13, 0x03, 0x23, 0x63, 0x6f, 0x37,
  ].map((value) => sheet.equal(opcode, sheet.constant(7, value)));
  const any = (...nets) => nets.reduce((a, b) => sheet.gate('OR', a, b));
  const [writes, rd] = [any(isOp, isImmediate, isLoad, isJump, isUpper), field(11, 7)];
  const registers = Array.from({ length: 32 }, (_, index) => {
    if (index === 0) return zero;
    const enable = sheet.gate('AND', writes, sheet.equal(rd, sheet.constant(5, index)));
    return sheet.register(sheet.net(32, `x${index}`), result, [-30, 10, enable]);
  });
  const [a, second] = [field(19, 15), field(24, 20)].map((select) => sheet.mux(select, registers));
  const offset = sheet.extended(sheet.joined(sheet.mux(isStore, [field(24, 20), rd]), field(31, 25)));
  const b = sheet.mux(isOp, [offset, second]);
  const [sum, isOther, by] = [sheet.arithmetic('Adder', a, b), field(30), sheet.field(b, 4, 0)];
  const shifted = (shift) => sheet.arithmetic('Shifter', a, by, { shift });
  const less = (mode) => sheet.extended(sheet.arithmetic('Comparator', a, b, { mode }, [10, 1]), 'zero');
  const computed = sheet.mux(field(14, 12), [
    sheet.mux(sheet.gate('AND', isOp, isOther), [sum, sheet.arithmetic('Subtractor', a, b)]),
    ...[shifted('ll'), less('twosComplement'), less('unsigned'), sheet.gate('XOR', a, b)],
    ...[sheet.mux(isOther, [shifted('lr'), shifted('ar')]), sheet.gate('OR', a, b), sheet.gate('AND', a, b)],
  ]);
  const ports = [
    [0, 0, sheet.net(32, 'loaded')],
    [-140, 0, sheet.field(sum, 25, 2)],
    [-140, 20, second],
    [-110, 40, isStore],
    [-70, 40, clock],
  ];
  const loaded = sheet.part('Memory', 'RAM', { addrWidth: 24, dataWidth: 32, bus: 'separate', label: 'ram' }, ports);
  const following = sheet.arithmetic('Adder', pc, sheet.constant(32, 4));
  const upper = sheet.joined(sheet.constant(12, 0), field(31, 12));
  sheet.mux(isLoad, [sheet.mux(isJump, [sheet.mux(isUpper, [computed, upper]), following]), loaded], result);
  const [near, far] = [
    [field(11, 8), field(30, 25), field(7), field(31)],
    [field(30, 21), field(20), field(19, 12), field(31)],
  ].map((parts) => sheet.extended(sheet.joined(sheet.constant(1, 0), ...parts)));
  const isTaken = any(isJump, sheet.gate('AND', isBranch, sheet.gate('XOR', sheet.equal(a, second), field(12))));
  sheet.mux(isTaken, [following, sheet.arithmetic('Adder', pc, sheet.mux(isJump, [near, far]))], next);
  sheet.part('Wiring', 'Pin', { label: 'total', width: 32, output: true }, [[0, 0, registers[10]]]);
  const libraries = Object.entries(LIBRARIES).map(([name, number]) => `<lib desc="#${name}" name="${number}"/>`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n<project source="2.7.1" version="1.0">${libraries.join('')}<main name="main"/>
<circuit name="main">\n${sheet.parts.join('\n')}\n</circuit></project>\n`;
}
