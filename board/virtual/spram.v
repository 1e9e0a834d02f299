// Added to a simulation that has the stock slxs_bank. After a write, an SPRAM's output is undefined, though the
// bank's Verilog, from which Yosys infers it, can only say that it holds. Bit 16 is in block RAM, which does hold.
//
// The garbage follows from the write and the power seed alone, so a fault that uses it repeats.
// verilator coverage_off
// verilator tracing_off
// verilator lint_off DECLFILENAME
// verilator lint_off UNDRIVEN
// verilator lint_off MULTIDRIVEN
module slxs_spram_garbage (
    input wire        clk_i,
    input wire        write_i,
    input wire [13:0] row_i,
    input wire [16:0] value_i
);
  reg [31:0] salt;  // keeps its random value from power-up

  always @(posedge clk_i) begin
    if (write_i) slxs_bank.low_q <= 16'((salt + {1'b0, row_i, value_i}) * 32'h9e37_79b1 >> 16);
  end
endmodule

bind slxs_bank slxs_spram_garbage garbage (.clk_i(clk_i), .write_i(write_i), .row_i(row_i), .value_i(value_i));
