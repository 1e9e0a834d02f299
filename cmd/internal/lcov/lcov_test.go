package lcov

import (
	"os"
	"path/filepath"
	"testing"

	"slxs/board/virtual"
)

func TestProjectsFilesKeepTheUsersSpelling(t *testing.T) {
	here := t.TempDir()
	t.Chdir(here)
	path := filepath.Join(here, "core", "a.v")
	blocks := []virtual.Block{
		{Path: path, Lines: []int{3, 4}, Count: 7},
		{Path: path, Lines: []int{4, 5}},
		{Path: "slxs_bank.v", BuiltIn: true, Lines: []int{1}},
	}
	const records = "\nBRDA:4,0,0,7\nBRDA:4,0,1,0\nBRF:2\nBRH:1\nDA:3,7\nDA:4,7\nDA:5,0\nLF:3\nLH:2\nend_of_record\n"
	for _, project := range []string{"core", filepath.Dir(path)} {
		sources, err := Sources(t.Context(), blocks, project)
		if err != nil {
			t.Fatal(err)
		}
		got, err := Format(sources)
		if want := "TN:\nSF:" + filepath.Join(project, "a.v") + records; err != nil || string(got) != want {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

func TestBuiltInFilesCanBeRead(t *testing.T) {
	t.Setenv("SLXS_CACHE", t.TempDir())
	sources, err := Sources(t.Context(), []virtual.Block{{Path: "slxs_core.v", BuiltIn: true, Lines: []int{1}}}, "")
	if err != nil || len(sources) != 1 {
		t.Fatal(sources, err)
	}
	if _, err := os.Stat(sources[0].Path); err != nil {
		t.Error(err)
	}
}

func TestLineBreakInPathIsRefused(t *testing.T) {
	if got, err := Format([]Source{{Path: "a\nDA:1,1"}}); err == nil {
		t.Errorf("got %q", got)
	}
}
