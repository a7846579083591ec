// Two ways in which RTL makes an X.
module decode (input [1:0] op, input a, b, output reg result, output reg carry);
  always @* case (op)
    2'd0: result = a & b;
    2'd1: result = a ^ b;
    default: result = 1'bx; // "This cannot happen."
  endcase

  // No branch for op 2 and 3, so carry must remember: a latch.
  always @* case (op)
    2'd0: carry = 1'b0;
    2'd1: carry = a & b;
  endcase
endmodule
