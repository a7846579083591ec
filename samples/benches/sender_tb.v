`timescale 1ns / 1ps
// Writes word 0, and then sends word 0 and word 1. It records the run in sender.vcd.
module sender_tb;
  reg clk = 0, rst = 1, write = 0, send = 0, addr = 0;
  reg [1:0] wdata = 0;
  wire valid, busy, phase;
  wire [1:0] data;
  sender dut (clk, rst, write, send, addr, wdata, valid, busy, phase, data);

  always #5 clk = ~clk;

  initial begin
    $dumpfile("sender.vcd");
    $dumpvars(0, sender_tb);
    #20 rst = 0;
    #10 {write, wdata} = 3'b101;
    #10 {write, wdata} = 3'b000;
    #10 send = 1;
    #10 send = 0;
    #10 {send, addr} = 2'b11;
    #10 {send, addr} = 2'b00;
    #40 if (^{valid, busy, phase} === 1'bx) $display("FAIL: valid=%b busy=%b phase=%b", valid, busy, phase);
    $finish;
  end
endmodule
