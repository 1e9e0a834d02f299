//go:build unix

package tool

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestToolsGetAPlainTemporaryFolderThatIsRemoved(t *testing.T) {
	base := t.TempDir()
	t.Chdir(base)
	names := []string{"rel", "a b", "a#b", "a$b", "a:b", "a(b", "a'b"}
	for _, name := range names {
		if err := os.Mkdir(name, 0o777); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink("a b", "link"); err != nil {
		t.Fatal(err)
	}
	for _, name := range append(names, "link", filepath.Join(base, "link")) {
		t.Setenv("TMPDIR", name)
		output, err := Run(t.Context(), "", "printenv", "TMPDIR")
		dir := strings.TrimSpace(output)
		if err != nil || !filepath.IsAbs(dir) {
			t.Fatalf("%s: got %q, %v", name, dir, err)
		}
		parent, err := filepath.EvalSymlinks(filepath.Dir(dir))
		if err != nil || strings.ContainsAny(parent, " #$:('") {
			t.Errorf("%s: the tool's folder is in %q, %v", name, parent, err)
		}
		if _, err := os.Stat(dir); !errors.Is(err, os.ErrNotExist) {
			t.Errorf("%s: %s stays", name, dir)
		}
	}
}

func TestAToolThatRanOutOfRoomNamesTheDisk(t *testing.T) {
	_, err := Run(t.Context(), t.TempDir(), "sh", "-c", "echo 'as: No space left on device'; exit 1")
	if !IsDiskFull(err) || !strings.Contains(err.Error(), "set TMPDIR") {
		t.Errorf("got %v, want advice on the temporary folder", err)
	}
}
