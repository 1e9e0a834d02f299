package project_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"slxs/rtl"
)

type layout map[string]string

const (
	plainCore    = "module slxs_core; endmodule\n"
	plainTracker = "module slxs_tracker; endmodule\n"
	plainSystem  = "module slxs_system; slxs_core core(); endmodule\n"
)

// load writes the files, and loads top.f if there is one, or else their folder.
func (files layout) load(t *testing.T, defines ...string) (*rtl.Project, error) {
	root := filepath.Join(t.TempDir(), "my project")
	for name, content := range files {
		path := filepath.Join(root, name)
		err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666))
		if err != nil {
			t.Fatal(err)
		}
	}
	if files["top.f"] != "" {
		root = filepath.Join(root, "top.f")
	}
	return rtl.LoadProject(root, defines...)
}

func relative(p *rtl.Project, paths []string) string {
	return filepath.ToSlash(strings.ReplaceAll(strings.Join(paths, " "), p.Root+string(filepath.Separator), ""))
}

func TestProjectLayouts(t *testing.T) {
	all := len(rtl.Embedded().Design())
	for name, c := range map[string]struct {
		files         layout
		want, warning string
		builtIn       int
	}{
		"core under any name": {files: layout{"my cpu.sv": plainCore}, want: "my cpu.sv", builtIn: all - 1},
		"packages in any order": {files: layout{
			"rtl/src/core.sv": "module slxs_core import a::*; (); alu #(1) u(); endmodule",
			"rtl/src/alu.sv":  "module alu; endmodule",
			"pkg/a.sv":        "package a; import z::*; endpackage",
			"pkg/z.sv":        "package z; endpackage",
			"tb/core.sv":      plainCore, "obj_dir/core.sv": plainCore,
		}, want: "pkg/z.sv pkg/a.sv rtl/src/alu.sv rtl/src/core.sv", builtIn: all - 1},
		"macros first": {
			files: layout{"core.v": plainCore, "z.v": "`define SLXS_CLOCKS_PER_CYCLE 6\n"},
			want:  "z.v core.v", builtIn: all - 1,
		},
		"included source": {
			files: layout{"a.sv": "`include \"core.sv\"\n", "src/core.sv": plainCore},
			want:  "a.sv", builtIn: all - 1,
		},
		"bound assertions": {
			files: layout{"core.sv": plainCore, "sva.sv": "module sva; endmodule bind slxs_core sva u();"},
			want:  "core.sv sva.sv", builtIn: all - 1,
		},
		"testbench": {
			files: layout{"core.sv": plainCore, "core_tb.sv": "module tb; slxs_core dut(); endmodule"},
			want:  "core.sv", builtIn: all - 1, warning: "core_tb.sv",
		},
		"own system": {files: layout{"slxs_system.sv": plainSystem, "c.v": plainCore}, want: "c.v slxs_system.sv"},
		"stale copy": {
			files: layout{"slxs_system.v": plainSystem, "slxs_core.v": plainCore, "v1/slxs_core.v": plainCore},
			want:  "slxs_core.v slxs_system.v", warning: "declared twice",
		},
		"released twins": {
			files: layout{"slxs_system.v": plainSystem, "a.v": plainCore, "b.v": plainCore},
			want:  "a.v b.v slxs_system.v", warning: "declared twice",
		},
		"dead branch": {files: layout{
			"slxs_system.v": "module slxs_system;\n`ifdef XILINX\nBUFG b();\n`endif\nendmodule",
			"vendor/bufg.v": "module BUFG; endmodule",
		}, want: "slxs_system.v", warning: "bufg.v"},
		"VHDL beside": {
			files: layout{"core.v": plainCore, "core.vhd": "entity"},
			want:  "core.v", builtIn: all - 1, warning: "GHDL",
		},
		"list order": {
			files: layout{"top.f": "z.v a.v --top-module slxs_core -j 4", "a.v": plainCore, "z.v": plainTracker},
			want:  "z.v a.v", builtIn: all - 2,
		},
		"library folder": {
			files: layout{"top.f": "-y my lib\n+libext+.vl\nmain.cpp", "my lib/slxs_core.vl": plainCore},
			want:  "my lib/slxs_core.vl", builtIn: all - 1, warning: "top.f:3: main.cpp",
		},
		"library file": {files: layout{"top.f": "-v lib.v", "lib.v": plainCore}, builtIn: all - 1},
	} {
		t.Run(name, func(t *testing.T) {
			p, err := c.files.load(t)
			if err != nil {
				t.Fatal(err)
			}
			if got := relative(p, p.Files); got != c.want {
				t.Errorf("compiles %q, want %q", got, c.want)
			}
			if got := p.Sources.Design(); len(got) != c.builtIn || slices.Contains(got, "slxs_core.v") {
				t.Errorf("builds in %v, want %d modules and no core", got, c.builtIn)
			}
			if (len(p.Warnings) > 0) != (c.warning != "") || !strings.Contains(fmt.Sprint(p.Warnings), c.warning) {
				t.Errorf("warns %v, want %q", p.Warnings, c.warning)
			}
		})
	}
}

func TestProjectFaults(t *testing.T) {
	for _, c := range []struct {
		files layout
		want  string
	}{
		{layout{"a.v": "// module slxs_core\nmodule a; endmodule"}, "no module slxs_core or slxs_system"},
		{layout{"slxs_core.v": "module my_core; endmodule"}, "check the module's name"},
		{layout{"slxs_system.v": plainSystem}, "which its slxs_system needs"},
		{layout{"old/slxs_core.v": plainCore}, "leaves out"},
		{layout{"top.f": "-y lib", "lib/cpu.v": plainCore}, "no module slxs_core"},
		{layout{"c.v": plainCore, "slxs_tracker.v": "module trackr; endmodule"}, "not give the module slxs_tracker"},
		{layout{"a.v": plainCore, "src/b.v": "\n" + plainCore}, "b.v:2"},
		{layout{"top.f": "a.v b.v", "a.v": plainCore, "b.v": plainCore}, "declared twice"},
		{layout{"c.v": "`include \"d.vh\"\n" + plainCore, "a/d.vh": "", "b/d.vh": ""}, `c.v:1: "d.vh" could be`},
		{layout{"src/core.VHD": "entity"}, "GHDL"},
		{layout{"top.f": "core.vhdl", "core.vhdl": "entity"}, "GHDL"},
		{layout{"c.v": "`define SLXS_CLOCKS_PER_CYCLE 255\n" + plainCore}, "from 1 to 254"},
		{layout{"top.f": "c.v -DSLXS_CLOCKS_PER_CYCLE=0", "c.v": plainCore}, "from 1 to 254"},
		{layout{"top.f": "c.v -DSLXS_CLOCKS_PER_CYCLE=4", "c.v": "`define SLXS_CLOCKS_PER_CYCLE 6\n" + plainCore},
			"6 here, but 4 elsewhere"},
		{layout{"top.f": "+define+1X"}, "cannot define"},
	} {
		if _, err := c.files.load(t); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %q", c.files, err, c.want)
		}
	}
}

func TestProjectMacrosAndIncludes(t *testing.T) {
	files := layout{"top.f": "+define+A=1+B src/c.v", "src/c.v": "`include \"d.vh\"\n" + plainCore, "src/d.vh": "`A"}
	p, err := files.load(t, "A=2", "TYPO")
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(p.Defines, []string{"B", "A=2", "TYPO"}) || relative(p, p.IncludeDirs) != "src" {
		t.Errorf("defines %v, and includes from %v", p.Defines, p.IncludeDirs)
	}
	if len(p.Warnings) != 1 || !strings.Contains(p.Warnings[0].Error(), "TYPO") {
		t.Errorf("warns %v", p.Warnings)
	}
}

func TestExportedFolderIsWholeProject(t *testing.T) {
	p, err := rtl.LoadProject("../..")
	if err != nil {
		t.Fatal(err)
	}
	want := strings.Join(rtl.Embedded().Design(), " ")
	if got := relative(p, p.Files); got != want || len(p.Sources.Design())+len(p.Warnings) > 0 {
		t.Errorf("compiles %s and %v, and warns %v", got, p.Sources.Design(), p.Warnings)
	}
}
