package bitstream

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"slxs/internal/tool"
	"slxs/rtl"
)

// netlistScript replaces the PLL, holds the buttons up, and brings out the pins that the harness watches.
const netlistScript = "read_json " + synthesised + `; hierarchy -auto-top; rename -top netlist
techmap -autoproc -map sim/ice40_pll.v
cd netlist
delete -input i:* w:clk_i w:rx_i %u %d; setundef -undriven -one
add -input rst_i 1
rename shell.running running_o; rename shell.serving serving_o; expose running_o serving_o
splitnets; opt_clean -purge
cd; write_verilog -noattr netlist.v
write_file cells.v +/ice40/cells_sim.v`

// Netlist returns the cells that go into the board's image, with only the PLL replaced.
func Netlist(ctx context.Context, options Options) (*rtl.Netlist, error) {
	d, err := options.design()
	if err != nil {
		return nil, err
	}
	if err := d.identify(ctx, "yosys"); err != nil {
		return nil, err
	}
	outputs := []string{"netlist.v", "cells.v"}
	dir, err := d.stage(ctx, "netlist", []string{netlistScript}, outputs, func(dir string) error {
		_, err := tool.Run(ctx, dir, "yosys", "-q", "-p", strings.ReplaceAll(netlistScript, "\n", "; "))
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
