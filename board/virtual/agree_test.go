//go:build unix

package virtual

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"slxs/board"
	"slxs/internal/atomicfile"
	"slxs/internal/testkit/tooltest"
	"slxs/rtl"
)

// verilateTiny runs only Verilator on the files, whose top is "top", and returns its warnings or its error.
func verilateTiny(t *testing.T, files map[string]string, libraries ...string) (string, error) {
	t.Helper()
	tooltest.Need(t, "verilator")
	root := t.TempDir()
	project := &rtl.Project{Root: root, LibraryDirs: []string{root}, Sources: rtl.Sources{harnessFile: nil}}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(root, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if !slices.Contains(libraries, name) {
			project.Files = append(project.Files, filepath.Join(root, name))
		}
	}
	flags := append(verilatorFlags(false, false), "--top", "top")
	work, warnings, err := verilated(t.Context(), project, flags, reading{})
	if err == nil {
		os.RemoveAll(work.dir)
	}
	return warnings, err
}

func TestEachFileIsReadInItsOwnLanguage(t *testing.T) {
	files := map[string]string{
		"top.v":  "module top(input logic a, output logic q, r); old o(a, q); part p(a, r); endmodule\n",
		"old.v":  "module old(input a, output q);\nwire do = a;\nassign q = do;\nendmodule\n",
		"part.v": "module part(input bit, output q); assign q = bit; endmodule\n",
	}
	if _, err := verilateTiny(t, files, "part.v"); err != nil {
		t.Error(err)
	}
	for _, slip := range []string{"wire do;\nassign = 1;", "logic l;\nassign = 1;"} {
		_, err := verilateTiny(t, map[string]string{"top.v": "module top;\n" + slip + "\nendmodule\n"})
		if err == nil || !strings.Contains(err.Error(), "/top.v:3:") || strings.Contains(err.Error(), "/top.v:2:") {
			t.Errorf("%q: got %v, want only the slip in line 3", slip, err)
		}
	}
}

func TestWhatSynthesisWouldChangeDrawsAWarning(t *testing.T) {
	warnings, err := verilateTiny(t, map[string]string{"top.v": `module top(input c, input [1:0] a, output [1:0] q,
		output reg open, output reg preset, output reg clocked);
		wire [1:0] undriven;
		wire [1:0] loop = a + (loop >> a);
		assign q = undriven ^ loop;
		always @* case (a) 2'd0: open = 1; 2'd1: open = c; endcase
		always @* begin preset = 0; case (a) 2'd0: preset = c; endcase end
		always @(posedge c) case (a) 2'd0: clocked = 1; endcase
		endmodule`})
	if err != nil {
		t.Fatal(err)
	}
	warned := map[string]bool{"undriven": true, "loop": true, "open": true, "preset": false, "clocked": false}
	for name, want := range warned {
		if strings.Contains(warnings, name+"'") != want {
			t.Errorf("a warning of %s: want %v, got:\n%s", name, want, warnings)
		}
	}
}

func TestAnECP5CellHasAModel(t *testing.T) {
	tooltest.Need(t, "yosys")
	const top = "module top(input a, output q); LUT4 #(.INIT(1)) l(.A(a), .B(a), .C(a), .D(a), .Z(q)); endmodule"
	if _, err := verilateTiny(t, map[string]string{"top.v": top}); err != nil {
		t.Error(err)
	}
}

func TestCellsAndDataAreThoseOfSynthesis(t *testing.T) {
	tooltest.Need(t, "verilator", "yosys")
	const body = `reg [7:0] beside[0:1], marked[0:0];
		wire do, flopped;
		initial begin $readmemh("beside.hex", beside); $readmemh("marked.hex", marked); end
		SB_LUT4 #(.LUT_INIT(16'h0002)) lut(.O(do), .I0(1'b1));
		SB_DFFE flop(.Q(flopped), .C(clk_i), .D(1'b1));
		always @(negedge rst_i) $display("%x %x %x %b %b", beside[0], beside[1], marked[0], do, flopped);
		endmodule`
	core := strings.Replace(string(rtl.Embedded()["slxs_core.v"]), "endmodule", body, 1)
	dir := t.TempDir()
	err := atomicfile.WriteAll(dir, map[string][]byte{
		"src/core.v":     []byte(core),
		"src/beside.hex": []byte("12 34"),
		"marked.hex":     []byte("\ufeff56\n"),
		"src/marked.hex": []byte("78\n"),
	})
	if err != nil {
		t.Fatal(err)
	}
	project, err := rtl.LoadProject(dir)
	if err != nil {
		t.Fatal(err)
	}
	model, err := Build(t.Context(), Options{Project: project})
	if err != nil {
		t.Fatal(err)
	}
	var heard []string
	hear := func(line string) { heard = append(heard, line) }
	err = model.With(t.Context(), Power{Say: hear}, board.Options{}, func(*Board, *board.Board) error { return nil })
	if err != nil || !slices.Contains(heard, "12 34 56 1 1") {
		t.Errorf("got %q, %v", heard, err)
	}
}
