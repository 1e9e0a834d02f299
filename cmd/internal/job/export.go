package job

import (
	"fmt"
	"os"
	"path/filepath"

	"slxs/internal/atomicfile"
	"slxs/rtl"
	"slxs/rtl/examples"
)

// Export writes the built-in Verilog, or the example project, to a new folder.
type Export struct {
	Dir     string
	Example bool
}

// Do refuses a folder that holds anything.
func (j Export) Do() error {
	if entries, _ := os.ReadDir(j.Dir); len(entries) > 0 {
		return fmt.Errorf("%s is not empty; name a new folder", j.Dir)
	}
	if j.Example {
		return atomicfile.WriteAll(j.Dir, examples.Eager())
	}
	return atomicfile.WriteAll(j.Dir, rtl.Embedded())
}

// ExampleList returns where Do puts the example's file list.
func (j Export) ExampleList() string {
	return filepath.Join(j.Dir, examples.EagerList)
}
