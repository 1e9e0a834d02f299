// A stand-in for the ECP5's PLL cell, which has no simulation model. The clock
// passes straight through, and the lock comes after a while.

// The names are the vendor's, and settings mean nothing to a stand-in.
/* verilator lint_off DECLFILENAME */
/* verilator lint_off UNUSED */
module EHXPLLL #(
    parameter CLKI_DIV = 1, CLKFB_DIV = 1, FEEDBK_PATH = "", PLL_LOCK_MODE = 0, PLL_LOCK_DELAY = 0,
    parameter STDBY_ENABLE = "", PLLRST_ENA = "", INTFB_WAKE = "", DPHASE_SOURCE = "",
    parameter REFIN_RESET = "", SYNC_ENABLE = "", INT_LOCK_STICKY = "",
    parameter CLKOP_TRIM_POL = "", CLKOP_TRIM_DELAY = 0, CLKOS_TRIM_POL = "", CLKOS_TRIM_DELAY = 0,
    parameter CLKOP_ENABLE = "", CLKOP_DIV = 1, CLKOP_CPHASE = 0, CLKOP_FPHASE = 0, OUTDIVIDER_MUXA = "",
    parameter CLKOS_ENABLE = "", CLKOS_DIV = 1, CLKOS_CPHASE = 0, CLKOS_FPHASE = 0, OUTDIVIDER_MUXB = "",
    parameter CLKOS2_ENABLE = "", CLKOS2_DIV = 1, CLKOS2_CPHASE = 0, CLKOS2_FPHASE = 0, OUTDIVIDER_MUXC = "",
    parameter CLKOS3_ENABLE = "", CLKOS3_DIV = 1, CLKOS3_CPHASE = 0, CLKOS3_FPHASE = 0, OUTDIVIDER_MUXD = ""
) (
    input  wire CLKI, CLKFB, RST, STDBY, PLLWAKESYNC, ENCLKOP, ENCLKOS,
    input  wire PHASESEL0, PHASESEL1, PHASEDIR, PHASESTEP, PHASELOADREG,
    output wire CLKOP, CLKOS, LOCK
);
  reg [6:0] age_q;
  initial age_q = 7'd0;
  always @(posedge CLKI) if (!LOCK) age_q <= age_q + 7'd1;
  assign LOCK = age_q[6];
  assign CLKOP = CLKI;
  assign CLKOS = CLKI;
endmodule
/* verilator lint_on UNUSED */
/* verilator lint_on DECLFILENAME */
