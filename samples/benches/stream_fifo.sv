// A FIFO with valid and ready on both sides, as on an AXI stream. Its words have no reset, and need none.
module stream_fifo #(parameter WIDTH = 2, ADDRESS_BITS = 2) (
  input clk, rst,
  input in_valid, output in_ready, input [WIDTH-1:0] in_data,
  output out_valid, input out_ready, output [WIDTH-1:0] out_data
);
  reg [WIDTH-1:0] words [0:2**ADDRESS_BITS-1];
  reg [ADDRESS_BITS:0] written, read;
  assign in_ready = (written ^ read) != 1 << ADDRESS_BITS;
  assign out_valid = written != read;
  assign out_data = words[read[ADDRESS_BITS-1:0]];

  always @(posedge clk)
    if (rst) {written, read} <= 0;
    else begin
      if (in_valid && in_ready) begin
        words[written[ADDRESS_BITS-1:0]] <= in_data;
        written <= written + 1;
      end
      if (out_valid && out_ready) read <= read + 1;
    end

  assume property (@(posedge clk) in_valid |-> !$isunknown(in_data));
  assert property (@(posedge clk) out_valid |-> !$isunknown(out_data));
endmodule
