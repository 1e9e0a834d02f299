package main

import (
	"fmt"
	"testing"

	"slxs/internal/testkit/tooltest"
	"slxs/rtl"
)

// toy has a place for each way in which a fault can hide. Each tap is a cell with a name.
const toy = `
module tap (input clk_i, input in, output out);
  assign out = in;
endmodule

module slxs_system #(parameter CLOCK_HZ = 0, BAUD = 0) (input clk_i, rst_i, rx_i, output [3:0] tx_o);
  reg flag, never, unreset, stored;
  reg [19:0] count;
  reg ram[0:1];
  wire clear, spare, early, late, data;
  tap reset_tap (.clk_i(clk_i), .in(rst_i), .out(clear));
  tap spare_tap (.in(never), .out(spare));
  tap early_tap (.in(unreset), .out(early));
  tap late_tap (.in(&count), .out(late));
  tap ram_tap (.in(rx_i), .out(data));
  always @(posedge clk_i) begin
    flag <= !clear && flag;
    never <= !rst_i && never && rx_i;
    unreset <= unreset && rx_i;
    count <= rst_i ? 0 : count + 1;
    ram[count[0]] <= data;
    stored <= ram[count[1]];
  end
  assign tx_o = {flag, spare || early, late, stored};
endmodule
`

func TestOnlyUnobservableMutantsAreProvenEquivalent(t *testing.T) {
	tooltest.Need(t, "yosys", "yosys-abc")
	d, err := elaborate(t.Context(), rtl.Sources{"slxs_system.v": []byte(toy)}, simulatedDivider)
	if err != nil {
		t.Fatal(err)
	}
	defer d.remove()
	for _, c := range []struct {
		why, cell, port string
		equivalent      bool
	}{
		{"it is 0 from the first reset on", "spare_tap", "out", true},
		{"without its reset, a register may power up as 1", "reset_tap", "out", false},
		{"a register with no reset may power up as 1", "early_tap", "out", false},
		{"it shows after a million clocks", "late_tap", "out", false},
		{"it shows through a RAM", "ram_tap", "out", false},
		{"the proof cannot see clocks", "reset_tap", "clk_i", false},
	} {
		command := fmt.Sprintf("mutate -mode const0 -module mutated -cell %s -port %s -portbit 0", c.cell, c.port)
		got, err := d.provenEquivalent(t.Context(), &mutant{command: command})
		if got != c.equivalent || err != nil {
			t.Errorf("%s, but the proof gives %v, %v", c.why, got, err)
		}
	}
}
