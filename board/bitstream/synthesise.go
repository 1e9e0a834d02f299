package bitstream

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"

	"slxs/internal/tool/yosys"
	"slxs/rtl"
)

const synthesised = "synthesised.json"

// ErrSystemVerilog reports that Yosys stopped at SystemVerilog that it is known to lack, or that Verilator reads.
var ErrSystemVerilog = yosys.ErrSystemVerilog

// synthesise returns the design's cells. An image and its netlist share this one result.
func (d *design) synthesise(ctx context.Context) (*yosys.Result, error) {
	parameters := map[string]int{"CLOCK_HZ": d.clock.hz, "BAUD": d.Baud}
	maps.Copy(parameters, d.clock.parameters)
	job := yosys.Job{
		Design:     d.forYosys(),
		Top:        d.Board.Top(),
		Parameters: parameters,
		Check:      !d.isBuiltIn(),
		Script:     fmt.Sprintf(d.family.mapping, d.Board.Top(), synthesised),
		Outputs:    []string{synthesised},
		Kind:       "synthesis",
		Version:    d.versions["yosys"],
		Doing:      "synthesising with Yosys",
		Step:       d.Step,
	}
	result, err := yosys.Run(ctx, job)
	if errors.Is(err, yosys.ErrNoCircuit) {
		d.Step(fmt.Sprint("the design was not checked for latches, loops and missing drivers: ", err))
		job.Check = false
		result, err = yosys.Run(ctx, job)
	}
	return result, err
}

func (d *design) isBuiltIn() bool {
	p := d.Project
	return len(p.Files) == 0 && len(p.Defines) == 0 && maps.EqualFunc(p.Sources, rtl.Embedded(), bytes.Equal)
}

func (d *design) forYosys() yosys.Design {
	p := d.Project
	return yosys.Design{
		Root: p.Root, Files: p.Files, IncludeDirs: p.IncludeDirs,
		LibraryFiles: p.LibraryFiles, LibraryDirs: p.LibraryDirs, LibraryExtensions: p.LibraryExtensions,
		Defines: p.Defines, Languages: p.Languages,
		Family:   d.family.name,
		Supplied: p.Sources,
		Sources:  append(p.Sources.Design(), "boards/slxs_shell.v", d.boardFile("v")),
	}
}
