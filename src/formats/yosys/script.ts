import { REGISTER } from './json.ts';

/**
 * Yosys's own maps take a case's x default, an index out of range and a division by zero as "don't care". These keep them X, as Dehbashi
 * et al. list them among the X sources of RTL (section III).
 */
export const X_MAP = String.raw`
(* techmap_celltype = "$pmux" *)
module case_or_x (A, B, S, Y);
  parameter WIDTH = 1, S_WIDTH = 1;
  input [WIDTH-1:0] A;
  input [WIDTH*S_WIDTH-1:0] B;
  input [S_WIDTH-1:0] S;
  output [WIDTH-1:0] Y;
  wire [WIDTH*(S_WIDTH+1)-1:0] chain;
  assign chain[0 +: WIDTH] = A;
  genvar i;
  for (i = 0; i < S_WIDTH; i = i + 1)
    assign chain[(i+1)*WIDTH +: WIDTH] = S[i] ? B[i*WIDTH +: WIDTH] : chain[i*WIDTH +: WIDTH];
  assign Y = chain[S_WIDTH*WIDTH +: WIDTH];
endmodule

(* techmap_celltype = "$shiftx" *)
module index_or_x (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire [Y_WIDTH-1:0] value, inside_range;
  \$shift #(.A_SIGNED(0), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH))
    data (.A(A), .B(B), .Y(value)), mask (.A({A_WIDTH{1'b1}}), .B(B), .Y(inside_range));
  genvar i;
  for (i = 0; i < Y_WIDTH; i = i + 1) assign Y[i] = inside_range[i] ? value[i] : 1'bx;
endmodule

(* techmap_celltype = "$div $mod $divfloor $modfloor" *)
module quotient_or_x (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1, _TECHMAP_CELLTYPE_ = "";
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire [Y_WIDTH-1:0] value;
  (* techmap_chtype = _TECHMAP_CELLTYPE_ *)
  \$div #(.A_SIGNED(A_SIGNED), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH))
    divider (.A(A), .B(B), .Y(value));
  assign Y = |B ? value : {Y_WIDTH{1'bx}};
endmodule
`;

/** Takes a design down to gates with no pass that could treat an X, or an unreset register, as a free choice. */
export function synthesisScript(top: string): string[] {
  return [
    `hierarchy -top ${top}`,
    'proc -noopt -norom',
    // Registers stay even where no output shows them. Those of 32 bits are spared that, for most are loop counters.
    `setattr -set ${REGISTER} 1 t:$*ff* t:$*latch* %u %co1:+[Q] w:* %i`,
    `setattr -set keep 1 a:${REGISTER} w:*$* s:32 %u %d`,
    'setattr -unset keep_hierarchy; setattr -mod -unset keep_hierarchy',
    'flatten -noscopeinfo',
    // Yosys writes x itself where a value cannot matter: on branches not taken, and on idle write ports.
    'opt_merge t:$eq t:$logic_not t:$reduce_or t:$reduce_bool t:$not',
    'opt_muxtree',
    'opt_expr -mux_undef w:*$memwr$* %a %ci1 c:*$procmux$* %i',
    'techmap -max_iter 1 -map x.map',
    'tribuf',
    // The next pass needs a memory's contents as constants.
    'opt_clean t:$meminit* %m',
    // From here on each x that is left is a cell of its own, which nothing can optimise away.
    'setundef -anyseq t:$mem* %n',
    'opt_expr -keepdc; opt_clean',
    'memory_collect; memory_narrow; memory_nordff',
    'wreduce -keepdc t:$mem* %n; opt_reduce',
    'techmap',
    'opt_expr -keepdc -mux_bool; opt_merge -keepdc t:$_*FF* t:$_*LATCH* %u t:$anyseq %u t:$_TBUF_ %u %n; opt_clean',
    'write_json out.json',
  ];
}
