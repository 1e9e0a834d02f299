// A map for Yosys's techmap, to be applied once. The first three cells give x for some operands, which Yosys's own map
// takes for whatever value is cheapest. Here each gives an undriven wire then, and the proof makes that a free input.

// A part-select with an index that may be out of range.
module \$shiftx (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire [Y_WIDTH-1:0] selected, in_range, free;
  \$shift #(.A_SIGNED(0), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH))
      data (.A(A), .B(B), .Y(selected)), range (.A({A_WIDTH{1'b1}}), .B(B), .Y(in_range));
  assign Y = selected | ~in_range & free;
endmodule

// A case that is declared parallel or unique, and has two matches.
module \$pmux (A, B, S, Y);
  parameter WIDTH = 1, S_WIDTH = 1;
  input [WIDTH-1:0] A;
  input [WIDTH*S_WIDTH-1:0] B;
  input [S_WIDTH-1:0] S;
  output [WIDTH-1:0] Y;
  wire [WIDTH-1:0] selected, free;
  \$pmux #(.WIDTH(WIDTH), .S_WIDTH(S_WIDTH)) data (.A(A), .B(B), .S(S), .Y(selected));
  assign Y = |(S & S - 1'b1) ? free : selected;
endmodule

// A division by zero.
(* techmap_celltype = "$div $mod" *)
module division (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1, _TECHMAP_CELLTYPE_ = "";
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire [Y_WIDTH-1:0] quotient, rest, free;
  \$div #(.A_SIGNED(A_SIGNED), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH))
      divide (.A(A), .B(B), .Y(quotient));
  \$mod #(.A_SIGNED(A_SIGNED), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH))
      reduce (.A(A), .B(B), .Y(rest));
  assign Y = B == 0 ? free : _TECHMAP_CELLTYPE_ == "$div" ? quotient : rest;
endmodule

// write_aiger gives no name to an output that is constant. A buffer before each becomes a gate, which it names.
module \$_BUF_ (input A, output Y);
  \$_AND_ gate (.A(A), .B(1'b1), .Y(Y));
endmodule
