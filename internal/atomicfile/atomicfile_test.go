package atomicfile

import (
	"os"
	"path/filepath"
	"testing"
)

func TestFailureChangesNothing(t *testing.T) {
	dir := t.TempDir()
	os.WriteFile(filepath.Join(dir, "a"), []byte("old"), 0o666)
	os.Mkdir(filepath.Join(dir, "b"), 0o777)
	err := WriteAll(dir, map[string][]byte{"a": []byte("new"), "b": nil})
	kept, _ := os.ReadFile(filepath.Join(dir, "a"))
	if entries, _ := os.ReadDir(dir); err == nil || string(kept) != "old" || len(entries) != 2 {
		t.Errorf("%v, %q, %v", err, kept, entries)
	}
}

func TestLinksAndModesSurvive(t *testing.T) {
	real, link := filepath.Join(t.TempDir(), "real"), filepath.Join(t.TempDir(), "link")
	os.WriteFile(real, nil, 0o600)
	os.Symlink(real, link)
	err := Write(link, []byte("new"))
	if info, _ := os.Stat(real); err != nil || info.Size() != 3 || info.Mode().Perm() != 0o600 {
		t.Errorf("%v, %v", err, info)
	}
}
