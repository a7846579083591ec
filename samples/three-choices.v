// One choice, written in three ways.
module three_choices (input s, a, b,
    output reg by_if, by_case,
    output by_mark);

  always @*
    if (s) by_if = a;
    else by_if = b;

  always @*
    case (s)
      1'b1: by_case = a;
      1'b0: by_case = b;
      default: by_case = 0;
    endcase

  assign by_mark = s ? a : b;
endmodule
