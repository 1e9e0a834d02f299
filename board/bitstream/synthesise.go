package bitstream

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"slxs/internal/cache"
	"slxs/internal/tool"
	"slxs/rtl"
)

// DefaultClockHz is the clock of an image, unless Options says otherwise.
const DefaultClockHz = 30_000_000

// Options choose what to build. Only Board is required.
type Options struct {
	Board rtl.Board
	// Sources replaces the built-in rtl folder.
	Sources rtl.Sources
	// Baud defaults to rtl.DefaultBaud.
	Baud int
	// ClockHz is the wish; the PLL gives the nearest rate that it can.
	ClockHz int
	// Step, if set, hears of each slow step as it starts.
	Step func(string)
}

// A design is Options with every choice made.
type design struct {
	Options
	clock   pll
	divider int
}

// Check reports a baud rate that the clock cannot give, without running any tool.
func (o Options) Check() error {
	_, err := o.design()
	return err
}

func (o Options) design() (d *design, err error) {
	if o.Sources == nil {
		o.Sources = rtl.Embedded()
	}
	if o.Step == nil {
		o.Step = func(string) {}
	}
	o.Baud = cmp.Or(o.Baud, rtl.DefaultBaud)
	d = &design{Options: o, clock: choosePLL(o.Board.InputHz, cmp.Or(o.ClockHz, DefaultClockHz))}
	d.divider, err = uartDivider(d.clock.hz, o.Baud)
	return d, err
}

// stage returns the cached folder with the outputs of work, which runs in a copy of the sources.
func (d *design) stage(ctx context.Context, name string, settings, outputs []string, work func(dir string) error) (string, error) {
	key := cache.Key(name, d.Sources, fmt.Sprint(d.Board, d.clock, d.Baud, settings))
	return cache.Dir(ctx, key, func(into string) error {
		dir, err := tool.Workspace(d.Sources)
		if err != nil {
			return err
		}
		defer os.RemoveAll(dir)
		err = work(dir)
		for _, output := range outputs {
			if err == nil {
				err = copyFile(filepath.Join(dir, output), filepath.Join(into, output))
			}
		}
		return err
	})
}

func copyFile(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o666)
}

const synthesised = "synthesised.json"

// synthesise puts the design's cells into a folder. An image and its netlist share this one result.
func (d *design) synthesise(ctx context.Context, into string) error {
	var script string
	for _, file := range append(d.Sources.Design(), "boards/slxs_shell.v", "boards/"+d.Board.Name+".v") {
		if script += "read_verilog -defer "; strings.HasSuffix(file, ".sv") {
			script += "-sv "
		}
		script += file + "; "
	}
	script += fmt.Sprintf(`chparam -set CLOCK_HZ %d -set BAUD %d -set DIVF %d -set DIVQ %d $abstract\%s; synth_ice40 -spram -top %[5]s -json %s`,
		d.clock.hz, d.Baud, d.clock.divf, d.clock.divq, d.Board.Name, synthesised)
	dir, err := d.stage(ctx, "synthesis", []string{script}, []string{synthesised}, func(dir string) error {
		d.Step("synthesising with Yosys")
		_, err := tool.Run(ctx, dir, "yosys", "-q", "-p", script)
		return err
	})
	if err != nil {
		return err
	}
	return copyFile(filepath.Join(dir, synthesised), filepath.Join(into, synthesised))
}

// netlistScript replaces the PLL, holds the buttons up, and brings out the pins that the harness watches.
const netlistScript = "read_json " + synthesised + `; hierarchy -auto-top; rename -top netlist
techmap -autoproc -map sim/ice40_pll.v
cd netlist
delete -input i:* w:clk_i w:rx_i %u %d; setundef -undriven -one
add -input rst_i 1
rename shell.running running_o; rename shell.serving serving_o; expose running_o serving_o
splitnets; opt_clean -purge
cd; write_verilog -noattr netlist.v
design -reset; read_verilog -lib -defer +/ice40/cells_sim.v`

var cellModels = regexp.MustCompile("input from `(.*cells_sim\\.v)'")

// Netlist returns the cells that go into the board's image, with only the PLL replaced.
func Netlist(ctx context.Context, options Options) (*rtl.Netlist, error) {
	d, err := options.design()
	if err != nil {
		return nil, err
	}
	dir, err := d.stage(ctx, "netlist", []string{netlistScript}, []string{"netlist.v", "cells.v"}, func(dir string) error {
		if err := d.synthesise(ctx, dir); err != nil {
			return err
		}
		log, err := tool.Run(ctx, dir, "yosys", "-p", strings.ReplaceAll(netlistScript, "\n", "; "))
		if err != nil {
			return err
		}
		found := cellModels.FindStringSubmatch(log)
		if found == nil {
			return errors.New("this Yosys does not say where its ice40/cells_sim.v is; version 0.23 does")
		}
		return copyFile(found[1], filepath.Join(dir, "cells.v"))
	})
	if err != nil {
		return nil, err
	}
	netlist := &rtl.Netlist{Divider: d.divider}
	if netlist.Verilog, err = os.ReadFile(filepath.Join(dir, "netlist.v")); err == nil {
		netlist.Cells, err = os.ReadFile(filepath.Join(dir, "cells.v"))
	}
	return netlist, err
}
