package virtual

import (
	_ "embed"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"slxs/rtl"
)

//go:embed spram.v
var spramGarbage []byte

const noGarbage = "the design's memory is not the stock slxs_bank, so it is simulated as written, without the " +
	"garbage that an SPRAM gives after a write; a core that uses that word may pass here and fail on an FPGA"

// boundGarbage matches the module, whether or not Verilator has inlined it.
var boundGarbage = regexp.MustCompile(`garbage__DOT__salt|Vboard_slxs_spram_garbage`)

// hasGarbage looks in the model's C++ for the bound module, which a design that uses no stock bank lacks.
func (w *workspace) hasGarbage() bool {
	entries, _ := os.ReadDir(w.objectDir) // it has just been compiled
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		if filepath.Ext(entry.Name()) != ".h" {
			return false
		}
		header, _ := os.ReadFile(filepath.Join(w.objectDir, entry.Name()))
		return boundGarbage.Match(header)
	})
}

// addGarbage makes the banks lose their output at a write, as the FPGA's do. It binds a module into them, so the
// files that are synthesised stay as they are. A bank of the user's own is simulated as it is written.
func addGarbage(project *rtl.Project) {
	if project.HasStock("slxs_bank") {
		project.Sources["slxs_spram_garbage.v"] = spramGarbage
	}
}
