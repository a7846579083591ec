// Sends one of two stored words. A word whose high bit is set keeps it busy until the next write.
module sender (
  input clk, rst, write, send, addr,
  input [1:0] wdata,
  output reg valid, busy, phase,
  output reg [1:0] data
);
  reg [1:0] words [0:1];
  wire [1:0] word = words[addr];
  // Synthesis has folded the reset of phase into its toggle.
  wire flip = rst ? phase : send;

  always @(posedge clk) begin
    if (write) words[addr] <= wdata;
    data <= send ? word : data;
    valid <= ~rst & send;
    busy <= ~rst & (send & word[1] | busy & ~write);
    phase <= phase ^ flip;
  end
endmodule
