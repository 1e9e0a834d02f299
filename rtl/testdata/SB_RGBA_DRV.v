// The pins of the iCE40's LED driver, so that the tops can be linted. Currents mean nothing here.
/* verilator lint_off UNUSED */
module SB_RGBA_DRV #(
    parameter CURRENT_MODE = "", RGB0_CURRENT = "", RGB1_CURRENT = "", RGB2_CURRENT = ""
) (
    input  wire CURREN, RGBLEDEN, RGB0PWM, RGB1PWM, RGB2PWM,
    output wire RGB0, RGB1, RGB2
);
  assign {RGB0, RGB1, RGB2} = ~{RGB0PWM, RGB1PWM, RGB2PWM};
endmodule
/* verilator lint_on UNUSED */
