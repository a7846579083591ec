`timescale 1ns / 1ps
module fetch_tb;
  reg clk = 0, rst = 1;
  reg [3:0] rom [0:1];
  wire addr;
  wire [3:0] sum;
  fetch dut (.clk(clk), .rst(rst), .word(rom[addr]), .addr(addr), .sum(sum));

  always #5 clk = ~clk;

  initial begin
    $dumpfile("fetch.vcd");
    $dumpvars(0, fetch_tb);
    rom[0] = 1;
    rom[1] = 2;
    #20 rst = 0;
    #40 $display("%s: sum=%0d", sum === 6 ? "PASS" : "FAIL", sum);
    $finish;
  end
endmodule
