// A turntable with four positions and no reset.
// With turn = 1 it goes a quarter round. With turn = 0 a finger
// pushes it from N on to E, and misses it anywhere else.
module turntable(input clk, input turn, output reg [1:0] state);
  localparam N = 2'd0, E = 2'd1, S = 2'd2, W = 2'd3;

  always @(posedge clk)
    case (state)
      N: state <= E;
      E: if (turn) state <= S;
      S: if (turn) state <= W;
      W: if (turn) state <= N;
    endcase
endmodule
