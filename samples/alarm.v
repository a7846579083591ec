// The siren sounds if the door opens
// while the alarm is armed.
module alarm (input clk, rst, arm, door,
              output reg siren);
  reg armed;

  always @(posedge clk) begin
    if (arm) armed <= 1;

    if (rst)
      siren <= 0;
    else if (armed && door)
      siren <= 1;
  end
endmodule
