//go:build unix

package virtual

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"slxs/internal/cache"
	"slxs/internal/testkit/tooltest"
	"slxs/rtl"
)

// The line for a file that was read, as each Verilator writes it.
const (
	plainRecord  = `S       380 10264785  1798009560   736792791  1798009560   736792791 "%s"` + "\n" // 5.006, 5.034
	hashedRecord = `S        12 10264769  1798009560   732792791  1798009560           0 ` +
		`"o4ce6OsdVFk9FUUriVuZyRy9adm1wnCOWeA0OoM7" "%s"` + "\n" // 5.046, 5.052
	unhashedRecord = `S  17846584  9980938  1798008513   500786569  1798008513   440786568 "unhashed" "%s"` + "\n"
)

func TestInputsAreKnownOnlyFromWholeRecords(t *testing.T) {
	root := tooltest.Workspace(t, map[string][]byte{
		"core.sv": nil, "a b.svh": nil, "verilator_binary.vh": nil, "dpi.cpp": nil, "verilated_own.h": nil,
	})
	verilog := []string{root + "/core.sv", root + "/a b.svh", root + "/verilator_binary.vh"}
	cpp := []string{root + "/dpi.cpp", root + "/verilated_own.h"}
	for _, c := range []struct {
		name, format string
		verilog, cpp []string
		known        bool
	}{
		{"plain", plainRecord, verilog, cpp, true},
		{"hashed", hashedRecord, verilog, cpp, true},
		{"unhashed", unhashedRecord, verilog, cpp, true},
		{"a field after the path", `S 1 2 "%s" "hash"` + "\n", verilog, cpp, false},
		{"no quotes", "S 1 2 %s\n", verilog, cpp, false},
		{"another letter", `R 1 2 "%s"` + "\n", verilog, cpp, false},
		{"a source left out", hashedRecord, verilog[1:], cpp, false},
		{"C++ left out", hashedRecord, verilog, cpp[1:], false},
	} {
		t.Run(c.name, func(t *testing.T) {
			record := "# DESCRIPTION: Verilator output\nC \"--cc --exe\"\n"
			for _, name := range append([]string{"/gone/bin/verilator_bin"}, c.verilog...) {
				record += fmt.Sprintf(c.format, name)
			}
			rule := "dpi.o: ../rtl/sim/harness.cpp \\\n " + strings.Join(c.cpp, " ") + "\n"
			project := &rtl.Project{Files: []string{verilog[0], cpp[0]}}
			got, err := finishedBuild(t, project, record, rule).inputs()
			if !c.known {
				if !errors.Is(err, cache.ErrInputsUnknown) {
					t.Errorf("got %q, %v; want the inputs to be unknown", got, err)
				}
				return
			}
			got = slices.Compact(slices.Sorted(slices.Values(got)))
			want := slices.Sorted(slices.Values(slices.Concat(verilog, cpp)))
			if err != nil || !slices.Equal(got, want) {
				t.Errorf("got %q, %v; want %q", got, err, want)
			}
		})
	}
}

// finishedBuild returns a workspace in which Verilator left record, and the C++ compiler left rule.
func finishedBuild(t *testing.T, project *rtl.Project, record, rule string) *workspace {
	t.Helper()
	w, err := newWorkspace(project, reading{pinned: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(w.dir) })
	err = errors.Join(
		os.MkdirAll(w.objectDir, 0o777),
		os.WriteFile(w.objectDir+"/Vboard__verFiles.dat", []byte(record), 0o666),
		os.WriteFile(w.objectDir+"/dpi.d", []byte(rule), 0o666),
	)
	if err != nil {
		t.Fatal(err)
	}
	return w
}
