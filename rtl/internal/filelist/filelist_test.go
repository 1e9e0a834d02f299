package filelist

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func readList(t *testing.T, dir, source string) (List, error) {
	for name, data := range map[string]string{"top.f": source, "a b.sv": "", "c.v": "", "more.f": "c.v"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Read(filepath.Join(dir, "top.f"), dir)
}

func TestSpellings(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("HERE", dir)
	want := List{
		Files:       []string{filepath.Join(dir, "a b.sv"), filepath.Join(dir, "c.v")},
		IncludeDirs: []string{dir},
		SearchDirs:  []string{dir},
		WorkingDir:  dir,
		Languages:   map[string]string{},
		Defines:     []string{"A=1", "B"},
	}
	for _, source := range []string{
		"+incdir+.\n+define+A=1+B\na b.sv // why\n-f more.f\nc.v",
		"\ufeff# why\r\n-I. -DA=1 -D B -Wall\r\n\"a b.sv\" /* x\r\n*/ c.v\r\n",
		"-I$HERE +define+A=1+B ${HERE}/a\\ b.sv $(HERE)//c.v",
		"--Wno-fatal --quiet-exit -fno-inline --CFLAGS -O2 --trace-threads 2\n-I. +define+A=1+B\na b.sv\nc.v",
	} {
		got, err := readList(t, dir, source)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v, %v", source, got, err)
		}
	}
}

func TestFaults(t *testing.T) {
	for source, want := range map[string]string{
		"-f top.f": "includes itself", "gone.v": "does not exist", "-GN=1": "not supported",
		"/* c.v": "no end", `"c.v`: "no end", "-y": "needs a value", "$SLXS_UNSET/c.v": "not set",
		"--language vhdl": "no language", "--timescale 3ns": "no timescale", "--x-assign 2": "not supported",
		"-UVERILATOR": "not supported", "+vcs+initreg+0": "not supported", "--top-module": "needs a value",
	} {
		_, err := readList(t, t.TempDir(), "\n"+source)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "top.f:2: ") {
			t.Errorf("%q: got %v", source, err)
		}
	}
}
