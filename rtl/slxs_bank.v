// One bank: 16,384 words of 17 bits behind a single port. A read takes one
// clock; the output means nothing after a write.
//
// Bit 16 has an array of its own, so that on an iCE40 UP5K the low half fills
// exactly one SPRAM and the rest goes to block RAM.
module slxs_bank (
    input  wire        clk_i,
    input  wire [13:0] row_i,
    input  wire        write_i,
    input  wire [13:0] write_row_i,  // equals row_i in a write, but settles sooner
    input  wire [16:0] value_i,
    output wire [16:0] word_o
);
  reg [15:0] low[0:16383];
  reg top[0:16383];
  reg [15:0] low_q;
  reg top_q;

  always @(posedge clk_i) begin
    if (write_i) begin
      low[row_i] <= value_i[15:0];
      top[write_row_i] <= value_i[16];
    end else begin
      low_q <= low[row_i];
      top_q <= top[row_i];
    end
  end

  assign word_o = {top_q, low_q};
endmodule
