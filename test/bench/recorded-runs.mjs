// Designs and test benches whose runs Icarus Verilog records for the triage suite.

const range = (count) => Array.from({ length: count }, (_, index) => index);

/**
 * A gate-level processor of 32 registers of 32 bits, which takes an instruction from its inputs every eighth cycle. It
 * has no reset on its registers, and a branch on one of them steers its program counter.
 */
export function processor() {
  const lines = [];
  let count = 0;
  const gate = (type, ...inputs) => {
    const name = `n${count++}`;
    lines.push(`wire ${name}; ${type} (${name}, ${inputs.join(', ')});`);
    return name;
  };
  const store = (name, next) => lines.push(`always @(posedge clk) ${name} <= ${next};`);
  const chooser = (select) => {
    const inverse = gate('not', select);
    return (low, high) => gate('or', gate('and', inverse, low), gate('and', select, high));
  };
  const word = (name, width = 32, from = 0) => range(width).map((bit) => `${name}[${from + bit}]`);
  const register = (index) => word(`\\regs[${index}] `);
  const read = (address) =>
    address.reduce((words, line) => {
      const choose = chooser(line);
      return range(words.length / 2).map((i) => words[2 * i].map((low, bit) => choose(low, words[2 * i + 1][bit])));
    }, range(32).map(register))[0];
  const add = (a, b) => {
    let carry = "1'b0";
    return a.map((bit, i) => {
      const half = gate('xor', bit, b[i]);
      const sum = gate('xor', half, carry);
      carry = gate('or', gate('and', bit, b[i]), gate('and', half, carry));
      return sum;
    });
  };
  const running = gate('not', 'rst');
  const [rd, rs1, rs2] = [0, 5, 10].map((from) => word('instruction', 5, from));
  const [isConstant, isXor, isBranch] = word('instruction', 3, 15);
  const [a, b] = [rs1, rs2].map(read);
  const [byXor, byConstant] = [isXor, isConstant].map(chooser);
  const rotated = word('constant', 3).reduce((bits, line, stage) => {
    const choose = chooser(line);
    return bits.map((bit, i) => choose(bit, bits[(i + 2 ** stage) % 32]));
  }, b);
  const result = add(a, b).map((sum, bit) =>
    byConstant(byXor(sum, gate('xor', a[bit], rotated[bit])), `constant[${bit}]`),
  );
  const writes = gate('and', 'go', gate('not', isBranch));
  const inverses = rd.map((line) => gate('not', line));
  for (const index of range(32)) {
    const choose = chooser(gate('and', writes, ...rd.map((line, i) => ((index >> i) & 1 ? line : inverses[i]))));
    for (const [bit, name] of register(index).entries()) store(name, choose(name, result[bit]));
  }
  const taken = gate('and', 'go', isBranch, gate('nor', ...a));
  const step = range(32).map((bit) => (bit === 0 ? 'go' : bit === 4 ? taken : "1'b0"));
  for (const [bit, next] of add(word('pc'), step).entries()) store(`pc[${bit}]`, gate('and', running, next));
  const byWrite = chooser(writes);
  for (const [bit, name] of word('data').entries()) store(name, byWrite(name, result[bit]));
  store('valid', gate('and', running, writes));
  const ports =
    'input clk, rst, go, input [17:0] instruction, input [31:0] constant, output reg valid, output reg [31:0] pc, data';
  const registers = range(32).map((index) => `reg [31:0] \\regs[${index}] ;`);
  return [`module processor (${ports});`, ...registers, ...lines, 'endmodule', ''].join('\n');
}

const recording = (cycles, file) => `
  always #5 clk = ~clk;
  integer cycle = 0;
  initial begin $dumpfile("${file}"); $dumpvars(0, dut); #${10 * cycles} $finish; end`;

/** It writes registers 0 to 29 and computes with them. Nine tenths into the run it branches on register 31. */
export const processorBench = (cycles, file) => `\`timescale 1ns / 1ns
module bench;
  reg clk = 0, rst = 1, go = 0;
  reg [17:0] instruction = 0;
  reg [31:0] constant = 0;
  reg [4:0] rd, rs1, rs2;
  reg [2:0] kind;
  processor dut (.clk(clk), .rst(rst), .go(go), .instruction(instruction), .constant(constant));${recording(cycles, file)}
  always @(negedge clk) begin
    cycle = cycle + 1;
    rst = cycle < 4;
    go = cycle % 8 == 0;
    if (go) begin
      rd = {$random} % 30; rs1 = {$random} % 30; rs2 = {$random} % 30; kind = 1 << {$random} % 4; constant = $random;
      if (cycle <= 240) begin rd = cycle / 8 - 1; kind = 1; end
      if (cycle / 8 == ${Math.floor((0.9 * cycles) / 8)}) begin rs1 = 31; kind = 4; end
      instruction = {kind, rs2, rs1, rd};
    end
  end
endmodule
`;

/** It asks for one greatest common divisor after another. */
export const gcdBench = (cycles, file) => `\`timescale 1ns / 1ns
module bench;
  reg clk = 0, reset = 1, req_val = 0, resp_rdy = 1;
  reg [31:0] req_msg = 0;
  gcd dut (.clk(clk), .reset(reset), .req_val(req_val), .resp_rdy(resp_rdy), .req_msg(req_msg));${recording(cycles, file)}
  always @(negedge clk) begin
    cycle = cycle + 1;
    reset = cycle < 4;
    req_val = cycle > 8;
    if (dut.req_rdy) req_msg = $random;
  end
endmodule
`;
