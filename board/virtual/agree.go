package virtual

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"slxs/internal/tool/yosys"
	"slxs/rtl"
)

// This file makes Verilator take the design that Yosys takes: its language, the FPGA's cells, and its data files.

const (
	// verilogExtension is that of a link to a file which must be read as Verilog. Verilator goes by nothing else.
	verilogExtension = ".v2005"
	cellsFile        = "fpga_cells.v"
)

// A reading is what Verilator's earlier tries have shown about a design.
type reading struct {
	// pinned is for a design that looks at its own paths. The tools then get the real ones, where they can.
	pinned bool
	// verilog holds the files that use a keyword of SystemVerilog as a name. Verilator takes any file for that.
	verilog []string
	// cells holds the models of the FPGA's cells, if the design uses any.
	cells []byte
}

var (
	syntaxError = regexp.MustCompile(`(?m)^%Error(?:-\w+)?: (.+?):(\d+):\d+: ` +
		`(?:syntax error|Unexpected|Unsupported: SystemVerilog)`)
	missingModule = regexp.MustCompile(`Cannot find file containing module: '(\w+)'`)
)

// tryAnotherReading answers a failure of Verilator, which stands if no other reading may mend it.
func (w *workspace) tryAnotherReading(
	ctx context.Context, flags []string, output string, failure error,
) (*workspace, string, error) {
	how := w.reading
	if first := w.stumble(output, failure); first != nil {
		suspects := w.asVerilog(first)
		if len(suspects) == 0 {
			return nil, "", first
		}
		how.verilog = slices.Concat(how.verilog, suspects)
		work, warnings, err := verilated(ctx, w.project, flags, how)
		// The language in which Verilator gets further is the file's own.
		var second *stumble
		if errors.As(err, &second) && second.path == first.path && second.line <= first.line {
			err = first
		}
		return work, warnings, err
	}
	if how.cells != nil {
		return nil, "", failure
	}
	var err error
	how.cells, err = cellModels(ctx, output)
	if how.cells == nil {
		return nil, "", cmp.Or(err, failure)
	}
	return verilated(ctx, w.project, flags, how)
}

// A stumble is a failure to parse a source, with its first line.
type stumble struct {
	error
	path string
	line int
}

func (s *stumble) Unwrap() error { return s.error }

func (w *workspace) stumble(output string, failure error) *stumble {
	match := syntaxError.FindStringSubmatch(output)
	if match == nil {
		return nil
	}
	path, _ := w.userPath(match[1])
	line, _ := strconv.Atoi(match[2])
	return &stumble{error: failure, path: w.places.Resolver().Replace(path), line: line}
}

// asVerilog returns the files to try as Verilog after a stumble: that file, or all that may have included it.
func (w *workspace) asVerilog(at *stumble) []string {
	suspects := []string{at.path}
	if filepath.Ext(at.path) == ".vh" {
		suspects = slices.Concat(w.project.Files, w.project.LibraryFiles)
	}
	return slices.DeleteFunc(suspects, func(path string) bool {
		isSettled := w.project.Language(path) != "" || slices.Contains(w.verilog, path)
		return filepath.Ext(path) != ".v" || isSettled || strings.HasPrefix(path, w.dir)
	})
}

// readingArguments tells Verilator what earlier tries have shown.
func (w *workspace) readingArguments() []string {
	args := []string{"+1364-2005ext+" + verilogExtension[1:]}
	for _, path := range w.verilog {
		// A search for its module would find it under its own extension.
		if !slices.Contains(w.project.Files, path) && !slices.Contains(w.project.LibraryFiles, path) {
			args = append(args, "-v", w.toolPath(path))
		}
	}
	if w.cells != nil {
		args = append(args, "-v", w.sourceDir+"/"+cellsFile)
	}
	return args
}

var (
	// inputDefault matches a default on a port, which an older Verilator takes only as a pull-up or pull-down.
	inputDefault = regexp.MustCompile(`\binput\s+((?:\[[^\]]*\]\s*)?\w+)\s*=\s*\d*'[bh]\s*([01])\w*`)
	ice40Cell    = regexp.MustCompile(`^(SB|ICESTORM)_`)
	// hasBehaviour tells a model from an empty shell, which would leave its outputs at random.
	hasBehaviour = regexp.MustCompile(`\b(assign|always|initial)\b|\)\s*\w+\s*\(\s*\.`)
)

// cellModels returns Yosys's models, if one is of the module that Verilator misses. Otherwise it returns nil.
func cellModels(ctx context.Context, output string) ([]byte, error) {
	match := missingModule.FindStringSubmatch(output)
	if match == nil || match[1] != strings.ToUpper(match[1]) {
		return nil, nil
	}
	missing := match[1]
	family := "ecp5"
	if ice40Cell.MatchString(missing) {
		family = "ice40"
	}
	models, err := yosys.CellModels(ctx, family)
	if err != nil && family == "ice40" {
		return nil, fmt.Errorf("%s is a cell of the FPGA, whose model comes with Yosys: %w", missing, err)
	}
	maps.DeleteFunc(models, func(_, model string) bool { return !hasBehaviour.MatchString(model) })
	if models[missing] == "" {
		return nil, nil
	}
	library := "// verilator lint_off UNDRIVEN\n// verilator lint_off UNOPTFLAT\n// verilator lint_off SELRANGE\n"
	for _, name := range slices.Sorted(maps.Keys(models)) {
		library += inputDefault.ReplaceAllString(models[name], "input tri$2 $1")
	}
	return []byte(library), nil
}

//go:embed readmem.h
var readsData string

// findData rewrites a file of the model's C++, if it reads data files.
func findData(code string) string {
	const call = "VL_READMEM_N("
	if !strings.Contains(code, call) {
		return code
	}
	return readsData + strings.ReplaceAll(code, call, "slxs_readmem(")
}

// dataFolders returns the variable that tells a model where else a data file may lie.
func dataFolders(p *rtl.Project) string {
	return "SLXS_DATA_FOLDERS=" + strings.Join(placesOf(p), "\n")
}
