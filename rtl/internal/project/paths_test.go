//go:build unix

package project_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"slxs/rtl"
)

// loadIn loads path from a working folder that holds the files, and the link lib to far/lib.
func loadIn(t *testing.T, files layout, path string) (p *rtl.Project, compiled, warnings string) {
	root, err := filepath.EvalSymlinks(t.TempDir())
	t.Chdir(root)
	err = errors.Join(err, os.MkdirAll("far/lib", 0o777), os.Symlink("far/lib", "lib"))
	for name, content := range files {
		err = errors.Join(err, os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(content), 0o666))
	}
	if err == nil {
		p, err = rtl.LoadProject(path)
	}
	if err != nil {
		t.Fatal(err)
	}
	short := strings.NewReplacer(root+"/", "")
	return p, short.Replace(strings.Join(p.Files, " ")), short.Replace(fmt.Sprint(p.Warnings))
}

func TestPathsMeanWhatTheyDoToVerilator(t *testing.T) {
	const includer = "`include \"d.vh\"\n" + plainCore
	for name, c := range map[string]struct {
		files               layout
		path, want, warning string
	}{
		"link in a list": {
			layout{"a.f": "lib/../c.v", "c.v": "", "far/c.v": plainCore}, "a.f", "far/c.v", "or c.v",
		},
		"link in the project's name": {layout{"c.v": "", "far/c.v": plainCore}, "lib/../c.v", "far/c.v", ""},
		"list behind a link": {
			layout{"far/lib/a.f": "../c.v", "far/c.v": plainCore}, "lib/a.f", "far/c.v", "",
		},
		"link in -y":     {layout{"a.f": "-y lib/..", "far/slxs_core.v": plainCore}, "a.f", "far/slxs_core.v", ""},
		"only as text":   {layout{"a.f": "gone/../c.v", "c.v": plainCore}, "a.f", "c.v", "as text"},
		"working folder": {layout{"sim/a.f": "rtl/c.v", "rtl/c.v": plainCore}, "sim/a.f", "rtl/c.v", ""},
		"bare name":      {layout{"a.f": "c.v -y rtl", "rtl/c.v": plainCore}, "a.f", "rtl/c.v", ""},
		"-f": {
			layout{"a.f": "-f ip/b.f", "ip/b.f": "c.v", "ip/c.v": plainCore, "c.v": ""},
			"a.f", "ip/c.v", "ip/c.v or c.v",
		},
		"-F": {layout{"a.f": "-F ip/b.f", "ip/b.f": "c.v", "ip/c.v": plainCore, "c.v": ""}, "a.f", "ip/c.v", ""},
		"order of folders": {
			layout{"a.f": "+incdir+i -y y", "i/slxs_core.v": plainCore, "y/slxs_core.v": plainCore},
			"a.f", "i/slxs_core.v", "or y/slxs_core.v",
		},
		"order of extensions": {
			layout{"a.f": "-y y +libext+.sv", "y/slxs_core.v": plainCore, "y/slxs_core.sv": plainCore},
			"a.f", "y/slxs_core.v", "or y/slxs_core.sv",
		},
		"two headers": {
			layout{"sim/a.f": "+incdir+. c.v", "c.v": includer, "d.vh": "", "sim/d.vh": ""},
			"sim/a.f", "c.v", "sim/d.vh or d.vh",
		},
		"another top": {layout{"a.f": "--top-module tb c.v", "c.v": plainCore}, "a.f", "c.v", "tb is not used"},
	} {
		t.Run(name, func(t *testing.T) {
			p, compiled, warnings := loadIn(t, c.files, c.path)
			warnsRight := (len(p.Warnings) > 0) == (c.warning != "") && strings.Contains(warnings, c.warning)
			if compiled != c.want || !warnsRight {
				t.Errorf("compiles %q and warns %s, want %q and %q", compiled, warnings, c.want, c.warning)
			}
		})
	}
}

func TestOptionsOfMeaningAreKept(t *testing.T) {
	const list = "c.v +1364-2005ext+v --language 1800-2012 -DA=1 -UA --no-assert -timescale=1ns/1ps -Werror-WIDTH"
	p, _, _ := loadIn(t, layout{"a.f": list, "c.v": plainCore}, "a.f")
	got := fmt.Sprintln(p.Language("c.v"), p.Language("d.sv"), p.Defines, p.VerilatorOptions)
	if want := "1364-2005 1800-2012 [] [--no-assert --timescale 1ns/1ps -Wwarn-WIDTH -Werror-WIDTH]\n"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
