package bitstream

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"slxs/internal/tool"
	"slxs/rtl"
)

// netlistScript replaces the PLL, holds the buttons up, and brings out the pins that the harness watches.
// The top may have pins of those names already. It takes the family's pllModel and models.
const netlistScript = "read_json " + synthesised + `; hierarchy -auto-top; rename -top netlist
techmap -autoproc -map %s
cd netlist
delete -input i:* w:clk_i w:rx_i %%u %%d; setundef -undriven -one
add -input rst_i 1
delete -port w:running_o w:serving_o; rename -hide w:running_o w:serving_o
rename shell.running running_o; rename shell.serving serving_o; expose running_o serving_o
%s
splitnets; opt_clean -purge
cd; write_verilog -noattr netlist.v`

// Netlist returns the cells that go into the board's image, with only the PLL replaced.
func Netlist(ctx context.Context, options Options) (*rtl.Netlist, error) {
	d, err := options.design()
	if err != nil {
		return nil, err
	}
	if err := d.identify(ctx, "yosys"); err != nil {
		return nil, err
	}
	script := fmt.Sprintf(netlistScript, d.family.pllModel, d.family.models)
	outputs := []string{"netlist.v", "cells.v"}
	dir, err := d.stage(ctx, "netlist", []string{script}, outputs, func(dir string) error {
		_, err := tool.Run(ctx, dir, "yosys", "-q", "-p", strings.ReplaceAll(script, "\n", "; "))
		return err
	})
	if err != nil {
		return nil, err
	}
	netlist := &rtl.Netlist{Divider: d.divider}
	netlist.Verilog, err = os.ReadFile(filepath.Join(dir, "netlist.v"))
	if err == nil {
		netlist.Cells, err = os.ReadFile(filepath.Join(dir, "cells.v"))
	}
	return netlist, err
}
