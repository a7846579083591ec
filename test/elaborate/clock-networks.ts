// Random networks of flip-flops and latches on derived, gated and inverted clocks, as `.bench` and as Verilog.
import { Random } from '../../src/base/random.ts';

const SIGNS = { AND: '&', OR: '|', XOR: '^' };

/** `clk` is the clock, `g` and `h` gate clocks, `rst` resets, and `a` and `b` are data. */
export const COLUMNS = ['g', 'h', 'rst', 'a', 'b'];

export function randomNetwork(seed, mode) {
  const random = new Random(seed);
  const count = 2 + random.below(4);
  const flipFlops = Array.from({ length: count }, (_, i) => `q${i}`);
  const latches = Array.from({ length: random.below(3) }, (_, i) => `l${i}`);
  const gate = (one, other) => ({ type: random.pick(Object.keys(SIGNS)), of: [one, other] });
  const bits = flipFlops.map((name, i) => {
    const earlier = () => random.pick(flipFlops.slice(0, i));
    const clocks = [
      () => 'clk',
      () => gate('clk', random.pick(['g', 'h'])),
      earlier,
      () => gate('clk', earlier()),
      () => gate(earlier(), random.pick([earlier(), 'g'])),
    ];
    const choice = random.below(i === 0 ? 2 : clocks.length);
    // Under `edges` a derived clock takes a latch's value of the frame before, which no testbench can imitate.
    const others = [...flipFlops, 'a', 'b', ...(mode === 'cycle' || choice < 2 ? latches : [])];
    const data = { type: 'XOR', of: [random.pick([name, ...others]), random.pick(['a', 'b', ...others])] };
    return {
      name,
      clock: clocks[choice](),
      falls: !random.below(3),
      data,
      resets: !random.below(3),
      init: random.below(2),
    };
  });
  for (const name of latches)
    bits.push({
      name,
      isLatch: true,
      falls: !random.below(2),
      data: gate(random.pick(flipFlops), 'a'),
      init: random.below(2),
    });
  return bits;
}

export function benchOf(bits) {
  const lines = ['CLOCK(clk)', `INPUT(${COLUMNS})`, `OUTPUT(${bits.map(({ name }) => name)})`];
  const net = (name, signal) => {
    if (typeof signal === 'string') return signal;
    lines.push(`${name} = ${signal.type}(${signal.of})`);
    return name;
  };
  for (const { name, isLatch, clock, falls, data, resets, init } of bits) {
    const pins = isLatch
      ? [net(`e_${name}`, falls ? { type: 'NOT', of: ['clk'] } : 'clk')]
      : [`clock=${net(`c_${name}`, clock)}`, `edge=${falls ? 'falling' : 'rising'}`, ...(resets ? ['reset=rst'] : [])];
    lines.push(`${name} = ${isLatch ? 'LATCH' : 'DFF'}(${net(`d_${name}`, data)}, ${pins}, init=${init})`);
  }
  return lines.join('\n');
}

/** Rows of `clk` and `COLUMNS`. The reset changes by itself, for with a clock that would be a race in any simulator. */
export function randomRows(seed, frames) {
  const random = new Random(~seed);
  const rows = [[random.below(2), random.below(2), random.below(2), random.below(2), 0, 1]];
  while (rows.length < frames) {
    const last = rows.at(-1);
    const resets = !random.below(last[3] ? 2 : 8);
    rows.push(
      resets ? last.with(3, 1 - last[3]) : last.map((value, column) => (column === 3 ? value : random.below(2))),
    );
  }
  return rows;
}

/**
 * A module that prints the outputs of each frame. Its delays fix the order that xlens documents: a flip-flop's new value
 * reaches data pins before it reaches clock pins, and inputs reach clock pins before they reach data pins.
 */
export function testbenchOf(name, bits, rows, mode) {
  const text = (signal, spell = (net) => net) =>
    typeof signal === 'string' ? spell(signal) : signal.of.map(spell).join(` ${SIGNS[signal.type]} `);
  const parts = bits.map(({ name, isLatch, clock, falls, data, resets, init }) => {
    if (isLatch)
      return `reg ${name} = ${init}; always @* if (live && ${falls ? '!' : ''}clk) ${name} <= #1 ${text(data)};`;
    return `reg own_${name} = ${init}; assign #2 ${name} = own_${name}; assign #6 late_${name} = own_${name};
      wire c_${name} = ${text(clock, (net) => (net[0] === 'q' ? `late_${net}` : net))};
      always @(${falls ? 'negedge' : 'posedge'} c_${name}) if (started && !${resets ? 'rst' : 0}) own_${name} <= ${text(data)};
      ${resets ? `always @(posedge rst) own_${name} <= 0;` : ''}`;
  });
  const show = `$display("${name} %b", {${bits.map((bit) => bit.name)}});`;
  const frames = rows.map(([clk, g, h, rst, a, b]) =>
    mode === 'edges'
      ? `clk = ${clk}; g = ${g}; h = ${h}; rst = ${rst}; #100 a = ${a}; b = ${b}; live = 1; #100 ${show} started = 1;`
      : `g = ${g}; h = ${h}; rst = ${rst}; #1 a = ${a}; b = ${b}; #100 live = 1; #100 ${show} started = 1; clk = 1; #100 clk = 0; #100;`,
  );
  const wires = bits.filter(({ isLatch }) => !isLatch).map((bit) => `wire ${bit.name}, late_${bit.name};`);
  return `module ${name}; reg clk = 0, rst = 0, live = 0, started = 0, g, h, a, b; ${wires.join(' ')}
    ${parts.join('\n')}
    initial begin #20; ${frames.join('\n')} end
  endmodule\n`;
}
