package wave

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// GTKWave's flags for the lines that follow.
const (
	asHex     = "@22"
	asDecimal = "@24"
	asBit     = "@28"
	asHeading = "@200"
)

const (
	shownBefore = 130  // ns left of the marker
	zoom        = -5.6 // shows about 200 ns in a window of the size that is asked for
	mostSignals = 200  // of the core
)

// SavePath returns the place of the save file that belongs beside a VCD.
func SavePath(vcd string) string { return strings.TrimSuffix(vcd, ".vcd") + ".gtkw" }

// SaveFile returns a GTKWave save file that opens the form, stored at vcd, on the reference and the core.
func (f *Form) SaveFile(vcd string) []byte {
	var out bytes.Buffer
	// GTKWave looks for the dump where it lies relative to the save file, if both paths are absolute.
	name := filepath.Base(vcd)
	fmt.Fprintf(&out, "[dumpfile] \"/%s\"\n[savefile] \"/%s\"\n", name, SavePath(name))
	fmt.Fprintf(&out, "[timestart] %d\n[size] 1200 640\n", max(int64(f.start), f.marker-shownBefore))
	fmt.Fprintf(&out, "*%f %d%s\n", zoom, f.marker, strings.Repeat(" -1", 26))
	out.WriteString("[signals_width] 270\n[sst_expanded] 0\n")

	shown := []signal{f.clock}
	show(&out, f.clock)
	if f.First == 0 {
		return out.Bytes()
	}
	fmt.Fprintf(&out, "%s\nreference.cycle[47:0]\n%s\nreference.fault\n", asDecimal, asBit)
	for _, pair := range []struct{ expected, actual string }{
		{"", "retire_o"},
		{"expected_addr[15:0]", "retire_addr_o"},
		{"expected_value[16:0]", "retire_value_o"},
		{"expected_next_pc[15:0]", "retire_pc_o"},
	} {
		if pair.expected != "" {
			fmt.Fprintf(&out, "%s\nreference.%s\n", asHex, pair.expected)
		}
		if i := slices.IndexFunc(f.core, func(s signal) bool { return s.name == pair.actual }); i >= 0 {
			show(&out, f.core[i])
			shown = append(shown, f.core[i])
		}
	}
	fmt.Fprintf(&out, "%s\n-core\n", asHeading)
	for _, s := range f.core[:min(len(f.core), mostSignals)] {
		isConstant := s.name == strings.ToUpper(s.name) // a VCD lists parameters as wires
		if !isConstant && s.name != f.clock.name && !slices.Contains(shown, s) {
			show(&out, s)
		}
	}
	return out.Bytes()
}

func show(out *bytes.Buffer, s signal) {
	format := asHex
	if s.bits == "" {
		format = asBit
	}
	fmt.Fprintf(out, "%s\n%s.%s%s\n", format, s.scope, s.name, s.bits)
}
