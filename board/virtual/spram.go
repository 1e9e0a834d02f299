package virtual

import (
	_ "embed"

	"slxs/rtl"
)

//go:embed spram.v
var spramGarbage []byte

const (
	garbageFile = "slxs_spram_garbage.v"
	noGarbage   = "slxs_bank is the project's own, so it is simulated as written, without the garbage that an " +
		"SPRAM gives after a write; a core that uses that word may pass here and fail on an FPGA"
)

func hasGarbage(project *rtl.Project) bool { return project.Sources[garbageFile] != nil }

// addGarbage makes the banks lose their output at a write, as the FPGA's do. It binds a module into them, so the
// files that are synthesised stay as they are. A bank of the user's own is simulated as it is written.
func addGarbage(project *rtl.Project) {
	if project.HasStock("slxs_bank") {
		project.Sources[garbageFile] = spramGarbage
	}
}
