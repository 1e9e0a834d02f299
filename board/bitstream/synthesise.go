package bitstream

import (
	"context"
	"fmt"

	"slxs/internal/tool/yosys"
)

const synthesised = "synthesised.json"

// ErrSystemVerilog reports that Yosys stopped at SystemVerilog that it is known to lack, or that Verilator reads.
var ErrSystemVerilog = yosys.ErrSystemVerilog

// synthesise returns the design's cells. An image and its netlist share this one result.
func (d *design) synthesise(ctx context.Context) ([]byte, error) {
	parameters := map[string]int{"CLOCK_HZ": d.clock.hz, "BAUD": d.Baud}
	if !d.Board.NoPLL {
		parameters["DIVF"], parameters["DIVQ"] = d.clock.divf, d.clock.divq
	}
	result, err := yosys.Run(ctx, yosys.Job{
		Design:     d.forYosys(),
		Top:        d.Board.Top(),
		Parameters: parameters,
		Script:     fmt.Sprintf(mapping, d.Board.Top(), synthesised),
		Outputs:    []string{synthesised},
		Kind:       "synthesis",
		Version:    d.versions["yosys"],
		Doing:      "synthesising with Yosys",
		Step:       d.Step,
	})
	if err != nil {
		return nil, err
	}
	return result.ReadFile(synthesised)
}

func (d *design) forYosys() yosys.Design {
	p := d.Project
	return yosys.Design{
		Root: p.Root, Files: p.Files, IncludeDirs: p.IncludeDirs,
		LibraryFiles: p.LibraryFiles, LibraryDirs: p.LibraryDirs, LibraryExtensions: p.LibraryExtensions,
		Defines: p.Defines, Languages: p.Languages,
		Supplied: p.Sources,
		Sources:  append(p.Sources.Design(), "boards/slxs_shell.v", "boards/"+d.Board.Name+".v"),
	}
}
