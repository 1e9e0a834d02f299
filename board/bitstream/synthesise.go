package bitstream

import (
	"context"
	"fmt"
	"maps"

	"slxs/internal/tool/yosys"
)

const synthesised = "synthesised.json"

// ErrSystemVerilog reports that Yosys stopped at SystemVerilog that it is known to lack, or that Verilator reads.
var ErrSystemVerilog = yosys.ErrSystemVerilog

// synthesise returns the design's cells. An image and its netlist share this one result.
func (d *design) synthesise(ctx context.Context) (*yosys.Result, error) {
	parameters := map[string]int{"CLOCK_HZ": d.clock.hz, "BAUD": d.Baud}
	maps.Copy(parameters, d.clock.parameters)
	return yosys.Run(ctx, yosys.Job{
		Design:     d.forYosys(),
		Top:        d.Board.Top(),
		Parameters: parameters,
		Script:     fmt.Sprintf(d.family.mapping, d.Board.Top(), synthesised),
		Outputs:    []string{synthesised},
		Kind:       "synthesis",
		Version:    d.versions["yosys"],
		Doing:      "synthesising with Yosys",
		Step:       d.Step,
	})
}

func (d *design) forYosys() yosys.Design {
	p := d.Project
	return yosys.Design{
		Root: p.Root, Files: p.Files, IncludeDirs: p.IncludeDirs,
		LibraryFiles: p.LibraryFiles, LibraryDirs: p.LibraryDirs, LibraryExtensions: p.LibraryExtensions,
		Defines: p.Defines, Languages: p.Languages,
		Supplied: p.Sources,
		Sources:  append(p.Sources.Design(), "boards/slxs_shell.v", d.boardFile("v")),
	}
}
