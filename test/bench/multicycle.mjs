// A processor in RTL, in the style of small RISC-V cores: several cycles to an instruction, no reset on its data, and an
// explicit x wherever a value does not matter.

/** Without `isSound`, the reset forgets the two flags that say what to do with the last instruction's result. */
export const multicycle = (isSound) => `
module multicycle (
  input clk, rst, ready, input [31:0] rdata,
  output reg valid, write, halted, output reg [31:0] address, wdata
);
  localparam FETCH = 0, WAIT = 1, DECODE = 2, EXECUTE = 3, MEMORY = 4;
  reg [2:0] phase;
  reg [31:0] registers [0:31];
  reg [31:0] pc, instruction, a, b, result, alu;
  reg keeps, jumps;
  wire [3:0] code = instruction[31:28];
  wire [4:0] rd = instruction[27:23], rs1 = instruction[22:18], rs2 = instruction[17:13];
  wire [31:0] immediate = {{20{instruction[11]}}, instruction[11:0]};
  wire [31:0] target = jumps ? result & ~3 : pc;

  always @* begin
    alu = 'bx;
    case (code)
      0, 8, 9: alu = a + b;
      1: alu = a - b;
      2: alu = a ^ b;
      3: alu = a & b;
      4: alu = a << b[4:0];
      5: alu = a < b;
      6: alu = b;
    endcase
  end

  always @(posedge clk) begin
    result <= 'bx;
    if (rst) begin
      phase <= FETCH; pc <= 0; valid <= 0; write <= 0; halted <= 0;
      ${isSound ? 'keeps <= 0; jumps <= 0;' : ''}
    end else if (!halted) case (phase)
      FETCH: begin
        if (keeps) registers[rd] <= result;
        address <= target; pc <= target + 4; valid <= 1; write <= 0; keeps <= 0; jumps <= 0; phase <= WAIT;
      end
      WAIT: if (ready) begin instruction <= rdata; valid <= 0; phase <= DECODE; end
      DECODE: begin
        a <= code == 6 ? 'bx : registers[rs1];
        b <= instruction[12] ? immediate : registers[rs2];
        halted <= code > 9; phase <= EXECUTE;
      end
      EXECUTE:
        if (code == 7) begin result <= pc + immediate; jumps <= a != b; phase <= FETCH; end
        else if (code < 7) begin result <= alu; keeps <= 1; phase <= FETCH; end
        else begin
          address <= alu; wdata <= code[0] ? registers[rs2] : 'bx; write <= code[0]; valid <= 1; phase <= MEMORY;
        end
      MEMORY: if (ready) begin result <= rdata; keeps <= !write; valid <= 0; phase <= FETCH; end
    endcase
  end
endmodule
`;

const instruction = (code, rd, rs1, rs2, immediate) =>
  (code << 28) | (rd << 23) | (rs1 << 18) | (rs2 << 13) | (immediate === undefined ? 0 : 0x1000 | (immediate & 0xfff));

/** It counts in a word of memory, and mixes the count into two registers. The other registers are never written. */
const PROGRAM = [
  instruction(6, 1, 0, 0, 200),
  instruction(6, 3, 0, 0, 0),
  instruction(9, 0, 1, 3, 0),
  instruction(8, 2, 1, 0, 0),
  instruction(0, 2, 2, 0, 1),
  instruction(9, 0, 1, 2, 0),
  instruction(4, 4, 2, 2),
  instruction(2, 3, 3, 4),
  instruction(5, 4, 3, 2),
  instruction(7, 0, 1, 0, -28),
];

export const multicycleBench = (cycles, file) => `\`timescale 1ns / 1ns
module bench;
  reg clk = 0, rst = 1, ready = 0;
  reg [31:0] rdata, memory [0:63];
  wire valid, write;
  wire [31:0] address, wdata;
  multicycle dut (.clk(clk), .rst(rst), .ready(ready), .rdata(rdata), .valid(valid), .write(write), .address(address), .wdata(wdata));
  always #5 clk = ~clk;
  initial begin
    ${PROGRAM.map((word, at) => `memory[${at}] = ${word >>> 0};`).join(' ')}
    $dumpfile("${file}"); $dumpvars(0, dut);
    #100 rst = 0;
    #${10 * cycles - 100} $finish;
  end
  always @(posedge clk) begin
    ready <= 0;
    if (valid && !ready) begin
      ready <= 1;
      rdata <= memory[address[7:2]];
      if (write) memory[address[7:2]] <= wdata;
    end
  end
endmodule
`;
