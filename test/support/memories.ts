import { Random } from '../../src/base/random.ts';

/** A small memory in Verilog, with random ports, clocks and contents, and a register that a read feeds back into an address. */
export function randomMemory(seed) {
  const random = new Random(seed);
  const sometimes = (text, otherwise = '') => (random.below(2) ? text : otherwise);
  const [first, last] = random.pick([
    [0, 31],
    [0, 31],
    [0, 22],
    [5, 40],
  ]);
  const isRom = random.below(6) === 0;
  const fill = random.pick(['', '', "2'b00", "2'b11"]);
  const given = Array.from({ length: random.below(2) * 3 + Number(isRom) }, () => first + random.below(last - first));
  const edge = () => random.pick(['posedge clk', 'posedge clk', 'negedge clk', 'posedge gated']);
  const writes = [
    `always @(${edge()}) if (we) ${sometimes('mem[a] <= d;', 'begin if (e) mem[a][0] <= d[0]; mem[a][1] <= d[1]; end')}`,
    sometimes(`always @(${edge()}) if (e) mem[${sometimes('b', '{r, b[2:0]}')}] <= ${sometimes('~d', 'r')};`),
  ];
  return `module top(input clk, input we, e, input [4:0] a, b, input [1:0] d, output [1:0] p, q, output same, output reg [1:0] r);
    reg [1:0] mem [${first}:${last}];
    integer i;
    initial begin
      ${fill && `for (i = ${first}; i <= ${last}; i = i + 1) mem[i] = ${fill};`}
      ${given.map((address) => `mem[${address}] = 2'b${random.pick(['01', '10', '1x'])};`).join(' ')}
    end
    wire gated = clk & b[0];
    ${isRom ? '' : writes.join('\n')}
    always @(${edge()}) r <= ${sometimes('p', 'q ^ d')};
    assign p = mem[${sometimes('a', 'b')}], q = mem[${sometimes('b', '{r, a[2:0]}')}], same = p == r;
  endmodule`;
}

/** Rows for `randomMemory`. An address is one of a few known ones, has some X's, or is one of two named words. */
export function randomAccesses(seed, inputs, frames) {
  const random = new Random(seed);
  const bit = (odds) => (random.below(odds) ? `${random.below(2)}` : random.pick(['X', 'u', '~u']));
  const address = () => {
    const known = [...random.pick([0, 5, 6, 21, 31]).toString(2).padStart(5, '0')];
    const name = random.pick(['m', 'n']);
    return random.pick([
      known,
      known,
      known.map((digit) => (random.below(3) ? digit : 'X')),
      known.map((_, line) => `${name}${line}`),
      known.map(() => 'X'),
    ]);
  };
  const rows = Array.from({ length: frames }, (_, frame) => {
    const buses = { a: address(), b: address() };
    const cell = (name) => buses[name[0]]?.[4 - Number(name[2])] ?? (name === 'clk' ? `${frame % 2}` : bit(6));
    return inputs.map(cell).join(' ');
  });
  return [`init ${random.pick(['', '', '0', '1', 'X', 's'])}`, ...rows].join('\n');
}
