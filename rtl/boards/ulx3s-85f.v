// The ULX3S, with either FPGA. Its power button resets the system. The build of an image sets the parameters.

// The file has the board's name, and a Verilog name has no hyphen.
/* verilator lint_off DECLFILENAME */
module ulx3s_85f #(
    parameter integer CLOCK_HZ = 50000000,
    parameter integer BAUD = 1000000,
    // The PLL gives 25 MHz * CLKOP_DIV / CLKOS_DIV, which must equal CLOCK_HZ.
    parameter integer CLKOP_DIV = 20,
    parameter integer CLKOS_DIV = 10
) (
    input  wire clk_i,
    input  wire button_ni,
    input  wire rx_i,
    output wire tx_o,
    output wire running_o,
    output wire halted_o,
    output wire activity_o,
    // These are here only for the pull-ups that the pin file gives them.
    /* verilator lint_off UNUSED */
    input  wire wifi_l2_i,
    input  wire wifi_f1_i
    /* verilator lint_on UNUSED */
);
  wire clk, feedback, locked;

  // CLKOP only closes the loop, at the oscillator's rate. The attributes are the loop filter that ecppll gives.
  (* ICP_CURRENT = "12", LPF_RESISTOR = "8", MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)
  EHXPLLL #(
      .CLKI_DIV(1), .CLKFB_DIV(1), .FEEDBK_PATH("CLKOP"),
      .CLKOP_ENABLE("ENABLED"), .CLKOP_DIV(CLKOP_DIV), .CLKOP_CPHASE(CLKOP_DIV - 1),
      .CLKOS_ENABLE("ENABLED"), .CLKOS_DIV(CLKOS_DIV), .CLKOS_CPHASE(CLKOS_DIV - 1)
  ) pll (
      .CLKI(clk_i), .CLKFB(feedback), .CLKOP(feedback), .CLKOS(clk), .LOCK(locked),
      .RST(1'b0), .STDBY(1'b0), .PLLWAKESYNC(1'b0), .ENCLKOP(1'b0), .ENCLKOS(1'b0),
      .PHASESEL0(1'b0), .PHASESEL1(1'b0), .PHASEDIR(1'b1), .PHASESTEP(1'b1), .PHASELOADREG(1'b1)
  );

  slxs_shell #(.CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD)) shell (
      .clk_i(clk), .ready_i(locked && button_ni), .rx_i(rx_i), .tx_o(tx_o),
      .running_o(running_o), .halted_o(halted_o), .activity_o(activity_o)
  );
endmodule
/* verilator lint_on DECLFILENAME */
