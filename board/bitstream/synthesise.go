package bitstream

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"slxs/internal/cache"
	"slxs/internal/tool"
	"slxs/rtl"
)

const synthesised = "synthesised.json"

// mapping makes the LUTs with classic ABC. Since 0.36 Yosys would use ABC9, which costs this design 5 MHz, and no
// option turns that off in every version. A $scopeinfo cell only records names, and older nextpnr refuses it.
// The other deleted cells are for simulation. Any pass before ABC, even an idle one, can change the LUTs.
const mapping = "synth_ice40 -spram -top %[1]s -run :map_luts; abc -dress -lut 4; " +
	"synth_ice40 -top %[1]s -run map_luts:; delete t:$scopeinfo t:$print t:$check t:$cover; write_json %[2]s"

// synthesise returns the design's cells. An image and its netlist share this one result.
func (d *design) synthesise(ctx context.Context) ([]byte, error) {
	top := d.Board.Top()
	script := fmt.Sprintf("chparam -set CLOCK_HZ %d -set BAUD %d ", d.clock.hz, d.Baud)
	if !d.Board.NoPLL {
		script += fmt.Sprintf("-set DIVF %d -set DIVQ %d ", d.clock.divf, d.clock.divq)
	}
	script += `$abstract\` + top + "; "
	script += fmt.Sprintf(mapping, top, synthesised)

	p := d.Project
	s, err := newSynthesis(p, "boards/slxs_shell.v", "boards/"+d.Board.Name+".v")
	if err != nil {
		return nil, err
	}
	s.inputs = cache.Inputs{} // the key covers all that has been copied so far
	layout := s.places.Layout([]string{p.Root}, p.Files, p.IncludeDirs, p.LibraryFiles, p.LibraryDirs)
	settings := fmt.Sprintf("%v %q", s.sources, p.LibraryExtensions)
	key := cache.Key("synthesis", s.files, layout, settings, script, d.versions["yosys"])
	dir, err := cache.Tracked(ctx, key, s.places, func(into string) (cache.Inputs, error) {
		d.Step("synthesising with Yosys")
		err := s.run(ctx, script, into)
		if errors.Is(err, cache.ErrInputsUnknown) {
			d.Step(fmt.Sprint("the design will be synthesised anew each time: ", err))
		}
		return s.inputs, err
	})
	if err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(dir, synthesised))
}

// simulatorOnly are the extensions of a project's files that mean something only to Verilator.
var simulatorOnly = []string{".vlt", ".c", ".cc", ".cpp", ".cxx"}

// A source is a file for read_verilog.
type source struct {
	name                   string
	systemVerilog, library bool
}

func newSource(name string) source {
	return source{name: name, systemVerilog: path.Ext(name) == ".sv"}
}

func (s source) command() string {
	command := "read_verilog -defer "
	if s.systemVerilog {
		// Dropping assertions here also drops the logic that feeds them.
		command += "-sv -noassert -noassume "
	}
	if s.library {
		command += "-nooverwrite "
	}
	return command + s.name + "; "
}

// A synthesis is a copy of a project, and the order in which Yosys reads it.
type synthesis struct {
	*projectCopy
	sources []source
}

// newSynthesis prepares a project. tops names the files of its Sources that hold the board's top.
func newSynthesis(project *rtl.Project, tops ...string) (*synthesis, error) {
	copied, err := copyProject(project)
	if err != nil {
		return nil, err
	}
	s := &synthesis{projectCopy: copied}
	if err := s.define(project.Defines); err != nil {
		return nil, err
	}
	for _, file := range project.Files {
		if slices.Contains(simulatorOnly, filepath.Ext(file)) {
			continue
		}
		if err := s.read(file, false); err != nil {
			return nil, err
		}
	}
	for _, name := range append(project.Sources.Design(), tops...) {
		if !plainPath.MatchString(name) {
			return nil, fmt.Errorf("the source %q must be named with letters, digits, '_', '-' and '.'", name)
		}
		s.sources = append(s.sources, newSource(name))
	}
	for _, file := range project.LibraryFiles {
		if err := s.read(file, true); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// define puts the macros in a file, since a script cannot quote their values. Yosys keeps them for later files.
func (s *synthesis) define(defines []string) error {
	for _, define := range defines {
		if strings.ContainsAny(define, "\r\n") || strings.HasSuffix(define, `\`) {
			return fmt.Errorf("the macro %q must fit on one line", define)
		}
		name, value, _ := strings.Cut(define, "=")
		s.files[definesFile] = fmt.Appendf(s.files[definesFile], "`define %s %s\n", name, value)
	}
	if len(defines) > 0 {
		s.sources = append(s.sources, newSource(definesFile))
	}
	return nil
}

func (s *synthesis) read(origin string, library bool) error {
	name, err := s.addSource(origin)
	next := newSource(name)
	next.library = library
	s.sources = append(s.sources, next)
	return err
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
