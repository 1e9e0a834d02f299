// A 64-bit running digest: one xorshift step, then the new data xored in.
// It serves as the instruction signature and as the memory hash.
//
// The step is invertible, so one wrong input always shows. It also spreads each
// bit, so that a wrong value and its shifted copy a cycle later do not cancel,
// as they would in a plain shift-register signature.
module slxs_digest (
    input  wire        clk_i,
    input  wire        load_i,
    input  wire [63:0] load_value_i,
    input  wire        add_i,
    input  wire [48:0] data_i,
    output reg  [63:0] digest_o
);
  function [63:0] xorshift(input [63:0] x);
    reg [63:0] y;
    begin
      y = x ^ (x << 13);
      y = y ^ (y >> 7);
      xorshift = y ^ (y << 17);
    end
  endfunction

  always @(posedge clk_i) begin
    if (load_i) digest_o <= load_value_i;
    else if (add_i) digest_o <= xorshift(digest_o) ^ {15'd0, data_i};
  end
endmodule
