package virtual

import (
	_ "embed"

	"slxs/rtl"
)

//go:embed spram.v
var spramGarbage []byte

// addGarbage makes the banks lose their output at a write, as the FPGA's do. It binds a module into them, so the
// files that are synthesised stay as they are. A bank of the user's own is simulated as it is written.
func addGarbage(project *rtl.Project) {
	if project.HasStock("slxs_bank") {
		project.Sources["slxs_spram_garbage.v"] = spramGarbage
	}
}
