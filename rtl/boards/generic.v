// A top for any FPGA: no vendor's cells, and RAM that synthesis infers.
// Set CLOCK_HZ to the true rate of clk_i. docs/hardware/fpga.md says how to wire it.
module generic #(
    parameter integer CLOCK_HZ = 50000000,
    parameter integer BAUD = 1000000
) (
    input  wire clk_i,
    input  wire rst_ni,  // a button or a PLL's lock; tie it high if there is none
    input  wire rx_i,
    output wire tx_o,
    output wire running_o,
    output wire halted_o,
    output wire activity_o
);
  slxs_shell #(.CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD)) shell (
      .clk_i(clk_i), .ready_i(rst_ni), .rx_i(rx_i), .tx_o(tx_o),
      .running_o(running_o), .halted_o(halted_o), .activity_o(activity_o)
  );
endmodule
