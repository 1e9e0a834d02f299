// A core and its banks, with no monitor: the bench of "slxs tvla". While the core is idle, the host has the banks.
module slxs_power (
    input  wire        clk_i,
    input  wire        rst_i,

    input  wire [15:0] host_addr_i,
    input  wire        host_write_i,
    input  wire [16:0] host_value_i,
    output wire [16:0] word_o,

    input  wire        run_i,
    input  wire [15:0] pc_i,
    input  wire [31:0] limit_i,
    output wire        busy_o,
    output wire        retire_o,
    output wire [15:0] retire_addr_o,
    output wire [16:0] retire_value_o,
    output wire [15:0] retire_pc_o
);
  // Each input passes a register, as it does in the system.
  reg rst_q, start_q, commit_q, host_write_q;
  reg [15:0] pc_q, host_addr_q;
  reg [16:0] host_value_q;
  reg [31:0] left_q;

  always @(posedge clk_i) begin
    {rst_q, start_q, pc_q} <= {rst_i, run_i, pc_i};
    {host_addr_q, host_write_q, host_value_q} <= {host_addr_i, host_write_i, host_value_i};
    left_q <= run_i ? limit_i : left_q - {31'd0, retire_o};
    commit_q <= left_q != 32'd0;
  end

  wire follow, write;
  /* verilator lint_off UNUSED */
  wire halt;  // the limit ends every run first
  /* verilator lint_on UNUSED */
  wire [15:0] addr, word1, word2;
  wire [16:0] value, word3;
  wire [13:0] next_row;

  slxs_core core (
      .clk_i(clk_i), .rst_i(rst_q),
      .start_i(start_q), .start_pc_i(pc_q), .commit_i(commit_q), .busy_o(busy_o), .halt_o(halt),
      .retire_o(retire_o), .retire_addr_o(retire_addr_o), .retire_value_o(retire_value_o), .retire_pc_o(retire_pc_o),
      .addr_o(addr), .follow_o(follow), .next_row_o(next_row), .write_o(write), .value_o(value),
      .word0_i(word_o), .word1_i(word1), .word2_i(word2), .word3_i(word3)
  );

  slxs_banks banks (
      .clk_i(clk_i), .addr_i(busy_o ? addr : host_addr_q), .follow_i(follow), .next_row_i(next_row),
      .write_i(write || host_write_q), .value_i(busy_o ? value : host_value_q),
      .word0_o(word_o), .word1_o(word1), .word2_o(word2), .word3_o(word3)
  );
endmodule
