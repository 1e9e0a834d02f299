//go:build unix

package yosys

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"slxs/internal/cache"
	"slxs/internal/testkit/tooltest"
)

func write(t *testing.T, root, name, text string) string {
	t.Helper()
	path := filepath.Join(root, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// tiny completes a design with a top that shows the output of the module "value".
func tiny(design Design) Design {
	design.Supplied = map[string][]byte{
		"tiny.v": []byte("module tiny #(parameter N = 0) (output [7:0] q);\nvalue v(q);\nendmodule\n"),
	}
	design.Sources = []string{"tiny.v"}
	return design
}

// synthesiseTiny returns the constant on the tiny top's pins, and whether Yosys ran.
func synthesiseTiny(t *testing.T, given Design) (value int, ran bool, err error) {
	t.Helper()
	tooltest.Need(t, "yosys")
	result, err := Run(t.Context(), Job{
		Design: given, Top: "tiny", Parameters: map[string]int{"N": 1},
		Script:  "synth -flatten -top tiny -noabc; delete t:$scopeinfo; write_json cells.json",
		Outputs: []string{"cells.json"}, Kind: "test", Step: func(string) { ran = true },
	})
	if err != nil {
		return 0, ran, err
	}
	cells, err := result.ReadFile("cells.json")
	if err != nil {
		t.Fatal(err)
	}
	var design struct {
		Modules map[string]struct {
			Ports map[string]struct{ Bits []any }
			Cells map[string]struct{ Type string }
		}
	}
	if err := json.Unmarshal(cells, &design); err != nil {
		t.Fatal(err)
	}
	if left := design.Modules["tiny"].Cells; len(left) > 0 {
		t.Errorf("a constant needs no cells, but has %v", left)
	}
	for i, bit := range design.Modules["tiny"].Ports["q"].Bits {
		if bit == "1" {
			value |= 1 << i
		}
	}
	return value, ran, nil
}

func expectValue(t *testing.T, design Design, when string, want int, wantRun bool) {
	t.Helper()
	got, ran, err := synthesiseTiny(t, design)
	if err != nil || got != want || ran != wantRun {
		t.Fatalf("%s: value %d, ran %v, %v; want %d, %v", when, got, ran, err, want, wantRun)
	}
}

func TestProjectIsSynthesisedAgainWhenAnInputChanges(t *testing.T) {
	t.Setenv("SLXS_CACHE", t.TempDir())
	base := filepath.Join(t.TempDir(), `a b; "c" [d]* #$e`)
	root := filepath.Join(base, "root")
	write(t, base, "second/my defs.vh", "`define INCLUDED 1\n")
	write(t, base, "rom data.hex", "02\n")
	write(t, root, "data/named.hex", "04\n")
	write(t, base, "lib/part.sv", "module part(output logic [7:0] q); assign q = 8; endmodule\n")
	design := tiny(Design{
		Root: root,
		Files: []string{
			write(t, root, "waivers.vlt", "`verilator_config\n"),
			write(t, root, "z first.sv", "`include \"my defs.vh\"\npackage p; localparam P = `GIVEN; endpackage\n"),
			write(t, root, "value.v", "`resetall\n"+`module value #(parameter DIR = "data/") (output logic [7:0] q);
				reg [7:0] a[0:0], b[0:0];
				initial $readmemh("../rom data.hex", a);
				initial $readmemh({DIR, "named.hex"}, b);
				wire [7:0] c, d;
				part part(c);
				spare spare(d);
				always @* assert (c == 9);
				assign q = a[0] + b[0] + c + d + p::P + `+"`INCLUDED;\nendmodule\n"),
		},
		IncludeDirs: []string{filepath.Join(base, "first"), filepath.Join(base, "second")},
		LibraryDirs: []string{filepath.Join(base, "lib")},
		LibraryFiles: []string{write(t, base, "cells.v",
			"module spare(output [7:0] q); assign q = 32; endmodule\nmodule value(output q); endmodule\n")},
		Defines: []string{"GIVEN=8 + 8"},
	})
	expectValue(t, design, "at first", 63, true)
	expectValue(t, design, "unchanged", 63, false)
	write(t, root, "data/named.hex", "00\n")
	expectValue(t, design, "with new data", 59, true)
	write(t, base, "first/my defs.vh", "`define INCLUDED 0\n")
	expectValue(t, design, "with a shadowed include", 58, true)

	copied := t.TempDir()
	if err := os.CopyFS(copied, os.DirFS(base)); err != nil {
		t.Fatal(err)
	}
	p := &design
	p.Root = filepath.Join(copied, "root")
	for _, paths := range [][]string{p.Files, p.IncludeDirs, p.LibraryDirs, p.LibraryFiles} {
		for i := range paths {
			paths[i] = strings.Replace(paths[i], base, copied, 1)
		}
	}
	expectValue(t, design, "copied", 58, false)
	write(t, p.Root, "data/named.hex", "04\n")
	expectValue(t, design, "with new data in the copy", 62, true)
}

func TestSourcesAreSynthesisedAgainWhenAnOutsideFileChanges(t *testing.T) {
	t.Setenv("SLXS_CACHE", t.TempDir())
	dir := t.TempDir()
	header := write(t, dir, "out side.vh", "assign q = 1;\n")
	design := tiny(Design{})
	design.Sources = append(design.Sources, "value.v")
	design.Supplied["value.v"] = fmt.Appendf(nil, "module value(output [7:0] q);\n`include %q\nendmodule\n", header)
	expectValue(t, design, "at first", 1, true)
	expectValue(t, design, "unchanged", 1, false)
	write(t, dir, "out side.vh", "assign q = 2;\n")
	expectValue(t, design, "edited", 2, true)
}

func TestErrorsNameTheUsersFile(t *testing.T) {
	tooltest.Need(t, "verilator")
	t.Setenv("SLXS_CACHE", t.TempDir())
	hasSlang := findSlang(t.Context()) != ""
	for line, wantHint := range map[string]bool{
		"class c; endclass":             true,
		`string s = "x"; gone g();`:     true,
		"assign q = 1 assign":           false,
		"logic a = = 1; // not a class": false,
	} {
		if wantHint && hasSlang {
			continue
		}
		root := t.TempDir()
		file := write(t, root, "my core.sv", "module value(output [7:0] q);\n"+line+"\nendmodule\n")
		_, _, err := synthesiseTiny(t, tiny(Design{Root: root, Files: []string{file}}))
		if err == nil || !strings.Contains(err.Error(), file+":2") || errors.Is(err, ErrSystemVerilog) != wantHint {
			t.Errorf("%s: %v", line, err)
		}
	}
}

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
		s := &reading{designCopy: &designCopy{}, sources: []source{newSource("top.v")}}
		err := s.noteOutsideInputs(dir, dir)
		if c.known && (err != nil || !slices.Contains(s.inputs.Paths, header)) {
			t.Errorf("%s: got %q, %v; want %q among them", c.name, s.inputs.Paths, err, header)
		}
		if !c.known && !errors.Is(err, cache.ErrInputsUnknown) {
			t.Errorf("%s: got %v, want the inputs to be unknown", c.name, err)
		}
	}
}

func TestSourcesAreReadAsVerilatorReadsThem(t *testing.T) {
	t.Setenv("SLXS_CACHE", t.TempDir())
	root := t.TempDir()
	write(t, root, "src/beside.hex", "01")
	write(t, root, "src/named.hex", "02\n")
	write(t, root, "src/head.vh", "\ufeff`define FOUR 4\n")
	file := write(t, root, "src/value.sv", "\ufeff`include \"head.vh\"\n"+`
		module value #(parameter FILE = "named.hex") (output [7:0] q);
		reg [7:0] a[0:0], b[0:0];
		initial $readmemh("beside.hex", a);
		initial $readmemh(FILE, b);
		wire [7:0] logic = a[0] + b[0];
		assign q = logic + `+"`FOUR;\nendmodule\n")
	design := tiny(Design{Root: root, Files: []string{file}, Languages: map[string]string{"": "1364-2005"}})
	expectValue(t, design, "at first", 7, true)
	write(t, root, "beside.hex", "09")
	expectValue(t, design, "with data in the project's folder too", 15, true)
}
