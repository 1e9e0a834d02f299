//go:build unix

package virtual

import (
	"context"
	"errors"
	"fmt"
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

// talkativeProject writes a project whose list lies beside its sources' folder. Its core includes a file of the
// project and the one at outside, prints a word of data, draws a warning, and fails in its final block.
func talkativeProject(t *testing.T, dir, outside, data string) *rtl.Project {
	t.Helper()
	body := fmt.Sprintf("`include \"own.vh\"\n`include %q\n", outside) + `reg [7:0] rom[0:0];
		assign implicit = 0;
		initial begin $readmemh("rom.hex", rom); $display("data %x", rom[0]); end
		final $fatal;
		endmodule`
	err := atomicfile.WriteAll(dir, map[string][]byte{
		"sim/top.f":      []byte("+incdir+../include\n../src/core.sv"),
		"sim/rom.hex":    []byte(data + "\n"),
		"include/own.vh": nil, "include/outside.vh": nil,
		"src/core.sv": []byte(strings.Replace(string(rtl.Embedded()["slxs_core.v"]), "endmodule", body, 1)),
	})
	if err != nil {
		t.Fatal(err)
	}
	project, err := rtl.LoadProject(filepath.Join(dir, "sim", "top.f"))
	if err != nil {
		t.Fatal(err)
	}
	return project
}

// isCached stops short of a build.
func isCached(t *testing.T, project *rtl.Project) bool {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Build(ctx, Options{Project: project, Building: cancel})
	if err != nil && !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	return err == nil
}

func TestACopyUsesTheCachedModelWithItsOwnFiles(t *testing.T) {
	tooltest.Need(t, "verilator")
	first, second := t.TempDir(), filepath.Join(t.TempDir(), "my 100% copy")
	outside := filepath.Join(first, "include", "outside.vh")
	if _, err := Build(t.Context(), Options{Project: talkativeProject(t, first, outside, "11")}); err != nil {
		t.Fatal(err)
	}

	copied := talkativeProject(t, second, outside, "22")
	var heard []string
	hear := func(line string) { heard = append(heard, line) }
	model, err := Build(t.Context(), Options{Project: copied, Warn: hear, Building: func() { t.Error("built again") }})
	if err != nil {
		t.Fatal(err)
	}
	err = model.With(t.Context(), Power{Say: hear}, board.Options{}, func(*Board, *board.Board) error { return nil })
	var failure *Failure
	if !errors.As(err, &failure) || failure.File != copied.Files[0] {
		t.Errorf("got %v, want a failure in %s", err, copied.Files[0])
	}
	if !slices.Contains(heard, "data 22") || !strings.HasPrefix(heard[0], copied.Files[0]) {
		t.Errorf("got %q, want the copy's warning and data", heard)
	}

	for _, c := range []struct {
		edited string
		cached bool
	}{
		{filepath.Join(first, "include", "own.vh"), true},
		{filepath.Join(second, "include", "own.vh"), false},
		{outside, false}, // the copy still names it, though it has a twin
	} {
		if err := os.WriteFile(c.edited, []byte("// edited"), 0o666); err != nil {
			t.Fatal(err)
		}
		if got := isCached(t, copied); got != c.cached {
			t.Errorf("after an edit of %s: cached is %v", c.edited, got)
		}
		if err := os.Truncate(c.edited, 0); err != nil {
			t.Fatal(err)
		}
	}
}

func TestOnlyADesignThatSeesItsPathsIsPinned(t *testing.T) {
	tooltest.Need(t, "verilator")
	for header, want := range map[string]bool{"": false, "initial $display(`__FILE__);": true} {
		outside := filepath.Join(tooltest.Workspace(t, map[string][]byte{"a.vh": []byte(header)}), "a.vh")
		project, design := chooseDesign(Options{Project: talkativeProject(t, t.TempDir(), outside, "")})
		work, _, err := verilated(t.Context(), project, append(verilatorFlags(false, false), design...), reading{})
		if err != nil {
			t.Fatal(err)
		}
		os.RemoveAll(work.dir)
		if work.pinned != want {
			t.Errorf("with %q, pinned is %v", header, work.pinned)
		}
	}
}
