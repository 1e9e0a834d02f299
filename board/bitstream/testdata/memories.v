// Memories in each mode of the ECP5's block RAM, and a bench that compares them with what Yosys makes of them.
module ram #(
    parameter WIDTH = 1, ROWS = 1, ON_WRITE = "hold"
) (
    input wire clk, write, enable, reset,
    input wire [13:0] address,
    input wire [35:0] value,
    output reg [WIDTH-1:0] out
);
  (* ram_style = "block" *) reg [WIDTH-1:0] words[0:(1<<ROWS)-1];
  wire [ROWS-1:0] row = address;
  integer i;
  initial for (i = 0; i < 64; i = i + 1) words[i] = i * 36'h9e3779b97;
  always @(posedge clk) begin
    if (enable && write) words[row] <= value;
    if (reset) out <= 0;
    else if (enable && write && ON_WRITE == "new") out <= value;
    else if (enable && (!write || ON_WRITE == "old")) out <= words[row];
  end
endmodule

// One port writes bytes, and the other reads 36 bits.
module wide_ram (
    input wire clk,
    input wire [3:0] write,
    input wire [8:0] from, to,
    input wire [35:0] value,
    output reg [35:0] out
);
  (* no_rw_check *) reg [35:0] words[0:511];
  integer i;
  always @(posedge clk) begin
    for (i = 0; i < 4; i = i + 1) if (write[i]) words[to][9*i+:9] <= value[9*i+:9];
    out <= words[from];
  end
endmodule

module memories (
    input wire clk,
    input wire [63:0] in,
    output wire [69:0] out
);
  wire [35:0] value = in[35:0];
  wire [13:0] address = in[49:36];
  wire write = in[50], enable = |in[52:51], reset = &in[56:53];
  ram #(1, 14, "hold") ram1 (clk, write, enable, 1'b0, address, value, out[0]);
  ram #(2, 13, "old") ram2 (clk, write, enable, 1'b0, address, value, out[2:1]);
  ram #(4, 12, "new") ram4 (clk, write, enable, 1'b0, address, value, out[6:3]);
  ram #(9, 11, "old") ram9 (clk, write, enable, reset, address, value, out[15:7]);
  ram #(18, 10, "new") ram18 (clk, write, enable, 1'b0, address, value, out[33:16]);
  wide_ram ram36 (clk, in[60:57], ~address[8:0], address[8:0], value, out[69:34]);
endmodule

`ifndef SYNTHESIS
module bench;
  reg clk = 0;
  reg [63:0] in;
  wire [69:0] want, got;
  reg [69:0] compared = 0;
  integer step, i, wrong = 0;
  memories source (clk, in, want);
  netlist cells (.clk(clk), .in(in), .out(got));
  initial begin
    for (step = 0; step < 4000; step = step + 1) begin
      // The low bits of $random repeat its high ones.
      for (i = 0; i < 64; i = i + 1) in[i] = $random < 0;
      // Few addresses, so that they come again, but each bit of them takes both values.
      in[49:41] = in[61] ? 9'd1 << step % 9 : 9'd0;
      if (in[62]) in[44:36] = ~in[44:36];
      #1 clk = 1;
      #1 clk = 0;
      for (i = 0; i < 70; i = i + 1) begin
        if (want[i] !== 1'bx) begin
          compared[i] = 1;
          if (got[i] !== want[i]) wrong = wrong + 1;
        end
      end
    end
    $display("%0d wrong, all bits compared: %0d", wrong, &compared);
  end
endmodule
`endif
