package yosys

import (
	"cmp"
	"context"
	"errors"
	"os"
	"regexp"

	"slxs/internal/tool"
)

// cellLibraries names the files in which Yosys describes the cells of each family of FPGA.
var cellLibraries = map[string]string{
	"ice40": "+/ice40/cells_sim.v",
	"ecp5":  "+/ecp5/cells_sim.v +/ecp5/cells_bb.v",
}

// readCells returns the command that declares a family's cells, which is empty for no family.
func readCells(family string) string {
	if family == "" {
		return ""
	}
	return "read_verilog -lib -nooverwrite " + cellLibraries[family] + "; "
}

var (
	preprocessed = regexp.MustCompile(`(?s)-- Verilog code after preprocessor --(.*?)-- END OF DUMP --`)
	comment      = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/`)
	directive    = regexp.MustCompile("(?m)^\\s*`.*")
	moduleText   = regexp.MustCompile(`(?s)\bmodule\s+(\w+).*?\bendmodule\b`)
)

// CellModels returns the Verilog of each of a family's cells, by name, free of macros. The family is "ice40" or "ecp5".
func CellModels(ctx context.Context, family string) (map[string]string, error) {
	log, err := ask(ctx, "-p", "read_verilog -nooverwrite -defer -nosynthesis -ppdump "+cellLibraries[family])
	if err != nil {
		return nil, err
	}
	models := map[string]string{}
	for _, dump := range preprocessed.FindAllStringSubmatch(log, -1) {
		code := directive.ReplaceAllString(comment.ReplaceAllString(dump[1], ""), "")
		for _, match := range moduleText.FindAllStringSubmatch(code, -1) {
			models[match[1]] = cmp.Or(models[match[1]], match[0]+"\n") // a second one is an empty shell
		}
	}
	if len(models) == 0 {
		return nil, errors.New("yosys printed no models of the " + family + "'s cells")
	}
	return models, nil
}

// ask runs Yosys on no design. One built for WebAssembly may load its whole working folder, so it gets an empty one.
func ask(ctx context.Context, args ...string) (string, error) {
	dir, err := tool.Workspace(nil)
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	return tool.Run(ctx, dir, "yosys", args...)
}
