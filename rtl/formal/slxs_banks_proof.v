// Proves that slxs_banks gives a core what slxs_contract.v promises it.
//
// The four RAMs are cut out. One word, at an address that the solver picks, behaves as memory, and every other read
// returns anything, as does a RAM after a write. The address is arbitrary, so the result holds for all of memory.
module slxs_banks_proof (
    input wire        clk_i,
    input wire [15:0] addr_i,
    input wire        follow_i,
    input wire [13:0] next_row_i,
    input wire        write_i,
    input wire [16:0] value_i,
    input wire [67:0] noise_i
);
  wire follow = follow_i && !write_i;  // a core must not do both
  wire [15:0] word1, word2;
  wire [16:0] word0, word3;
  wire [13:0] rows[0:3], write_rows[0:3];
  wire [16:0] values[0:3], outs[0:3];
  wire [3:0] writes;

  slxs_banks banks (
      .clk_i(clk_i), .addr_i(addr_i), .follow_i(follow), .next_row_i(next_row_i), .write_i(write_i), .value_i(value_i),
      .word0_o(word0), .word1_o(word1), .word2_o(word2), .word3_o(word3),
      .bank0_row_i(rows[0]), .bank0_write_i(writes[0]), .bank0_write_row_i(write_rows[0]),
      .bank0_value_i(values[0]), .bank0_word_o(outs[0]),
      .bank1_row_i(rows[1]), .bank1_write_i(writes[1]), .bank1_write_row_i(write_rows[1]),
      .bank1_value_i(values[1]), .bank1_word_o(outs[1]),
      .bank2_row_i(rows[2]), .bank2_write_i(writes[2]), .bank2_write_row_i(write_rows[2]),
      .bank2_value_i(values[2]), .bank2_word_o(outs[2]),
      .bank3_row_i(rows[3]), .bank3_write_i(writes[3]), .bank3_write_row_i(write_rows[3]),
      .bank3_value_i(values[3]), .bank3_word_o(outs[3])
  );

  // The one word that behaves as memory.
  reg [15:0] watched_q;
  reg [16:0] word_q;
  reg read_q;
  wire [1:0] bank = watched_q[1:0];
  wire selected = rows[bank] == watched_q[15:2];
  wire written = selected && writes[bank];

  always @(posedge clk_i) begin
    watched_q <= watched_q;
    read_q <= selected && !writes[bank];
    if (written) word_q <= values[bank];
  end

  for (genvar n = 0; n < 4; n = n + 1) assign outs[n] = read_q && bank == n ? word_q : noise_i[17*n+:17];

  // What is promised in this clock.
  reg [15:0] asked_q;
  reg one_q = 1'b0, four_q = 1'b0;
  always @(posedge clk_i) begin
    asked_q <= follow ? word0[15:0] : addr_i;
    one_q <= !write_i;
    four_q <= !follow && next_row_i == addr_i[15:2] + 14'd1;
  end

  always @* begin
    if (one_q && watched_q == asked_q) assert(word0 == word_q);
    if (four_q && watched_q == asked_q + 16'd1) assert(word1 == word_q[15:0]);
    if (four_q && watched_q == asked_q + 16'd2) assert(word2 == word_q[15:0]);
    if (four_q && watched_q == asked_q + 16'd3) assert(word3 == word_q);

    // The word changes only by a write to its address.
    assert(written == (write_i && addr_i == watched_q));
    if (written) assert(values[bank] == value_i);
    if (writes[bank]) assert(write_rows[bank] == rows[bank]);
  end
endmodule
