// Runs the program of the timing diagram in docs/hardware/own-core.md, and prints "port value" for each port in each clock.
module core_timing_tb;
  parameter integer CLOCKS = 1;

  reg clk = 1'b0, rst = 1'b1, start = 1'b0, load = 1'b0;
  reg [15:0] load_addr;
  reg [16:0] load_value;
  wire busy, follow, write;
  wire [13:0] next_row;
  wire [15:0] addr, word1, word2;
  wire [16:0] value, word0, word3;

  slxs_core core (
      .clk_i(clk), .rst_i(rst), .start_i(start), .start_pc_i(16'd0), .commit_i(1'b1), .busy_o(busy),
      .addr_o(addr), .follow_o(follow), .next_row_o(next_row), .write_o(write), .value_o(value),
      .word0_i(word0), .word1_i(word1), .word2_i(word2), .word3_i(word3)
  );
  slxs_banks banks (
      .clk_i(clk), .addr_i(busy ? addr : load_addr), .follow_i(follow), .next_row_i(next_row),
      .write_i(write || load), .value_i(busy ? value : load_value),
      .word0_o(word0), .word1_o(word1), .word2_o(word2), .word3_o(word3)
  );

  task tick;
    begin
      #1 clk = 1'b1;
      #1 clk = 1'b0;
    end
  endtask

  task store(input [15:0] at, input [16:0] word);
    begin
      load_addr = at;
      load_value = word;
      load = 1'b1;
      tick;
      load = 1'b0;
    end
  endtask

  task instruction(input [15:0] at, input [16:0] a, b, c, d);
    begin
      store(at, a);
      store(at + 1, b);
      store(at + 2, c);
      store(at + 3, d);
    end
  endtask

  `define SHOW(port) $display(`"port %0h`", core.port);

  initial begin
    tick;
    rst = 1'b0;
    instruction('h00, 'h20, 'h21, 'h22, 'h08);
    instruction('h04, 'h21, 'h21, 'h20, 'h0c);
    instruction('h0c, 'h22, 'h22, 'h22, 'h0c);
    store('h20, 3);
    store('h21, 8);
    store('h22, 0);

    start = 1'b1;
    repeat (CLOCKS) begin
      #1;
      `SHOW(start_i) `SHOW(start_pc_i) `SHOW(commit_i) `SHOW(busy_o) `SHOW(halt_o)
      `SHOW(addr_o) `SHOW(next_row_o) `SHOW(follow_o) `SHOW(write_o) `SHOW(value_o)
      `SHOW(word0_i) `SHOW(word1_i) `SHOW(word2_i) `SHOW(word3_i)
      `SHOW(retire_o) `SHOW(retire_addr_o) `SHOW(retire_value_o) `SHOW(retire_pc_o)
      tick;
      start = 1'b0;
    end
  end
endmodule
