//go:build unix

package bitstream

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"slxs/internal/cache"
)

func TestInputsAreKnownOnlyFromAWholeList(t *testing.T) {
	header := write(t, t.TempDir(), "out side#$.vh", "")
	escaped := strings.ReplaceAll(header, " ", `\ `)
	for _, c := range []struct {
		name, list string
		known      bool
	}{
		{"Yosys 0.23", "synthesised.json: " + escaped + " top.v\n", true},
		{"Yosys 0.69", "/tmp/yosys-abc-54cJoI/input.xaig synthesised.json: " + escaped +
			" /tmp/yosys-abc-54cJoI/output.aig top.v\n", true},
		{"WebAssembly", "synthesised.json: /share/ice40/cells_sim.v " + escaped + " top.v\n", true},
		{"no list", "", false},
		{"a source left out", "synthesised.json: " + escaped + "\n", false},
		{"other escapes", "synthesised.json: " + strings.ReplaceAll(escaped, "$", "$$") + " top.v\n", false},
	} {
		dir := t.TempDir()
		write(t, dir, "top.v", "")
		if c.list != "" {
			write(t, dir, inputsFile, c.list)
		}
		s := &synthesis{projectCopy: &projectCopy{}, sources: []source{newSource("top.v")}}
		err := s.noteOutsideInputs(dir, dir)
		if c.known && (err != nil || !slices.Contains(s.inputs.Paths, header)) {
			t.Errorf("%s: got %q, %v; want %q among them", c.name, s.inputs.Paths, err, header)
		}
		if !c.known && !errors.Is(err, cache.ErrInputsUnknown) {
			t.Errorf("%s: got %v, want the inputs to be unknown", c.name, err)
		}
	}
}
