// Adds up the words of a ROM that the test bench holds.
module fetch (
  input clk, rst,
  input [3:0] word,
  output reg addr,
  output reg [3:0] sum
);
  // Synthesis has folded the reset of addr into its toggle.
  wire flip = rst ? addr : 1'b1;

  always @(posedge clk) begin
    addr <= addr ^ flip;
    sum <= rst ? 4'd0 : sum + word;
  end
endmodule
