//go:build unix

package cache

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// writeOld gives every file the same time, as some version control tools do.
func writeOld(path, text string) error {
	old := time.Unix(1e9, 0)
	return errors.Join(os.WriteFile(path, []byte(text), 0o666), os.Chtimes(path, old, old))
}

// copied returns what a build that copies input gives. The build ends by calling during.
func copied(t *testing.T, input string, during func() error) string {
	t.Helper()
	dir, err := Tracked(t.Context(), "test", nil, func(dir string) (Inputs, error) {
		data, _ := os.ReadFile(input)
		err := os.WriteFile(filepath.Join(dir, "copy"), data, 0o666)
		return Inputs{Paths: []string{input}}, errors.Join(err, during())
	})
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(filepath.Join(dir, "copy"))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func nothing() error { return nil }

func TestTrackedSeesEveryKindOfChange(t *testing.T) {
	changes := map[string]func() error{
		"same time and size": func() error { return writeOld("a/x", "new") },
		"renamed over":       func() error { return os.Rename("b/x", "a/x") },
		"link repointed":     func() error { return errors.Join(os.Remove("inner"), os.Symlink("b", "inner")) },
		"folder swapped":     func() error { return errors.Join(os.Rename("a", "c"), os.Rename("b", "a")) },
	}
	for name, change := range changes {
		for _, duringBuild := range []bool{false, true} {
			t.Run(fmt.Sprint(name, ", during the build ", duringBuild), func(t *testing.T) {
				t.Setenv("SLXS_CACHE", t.TempDir())
				dir := t.TempDir()
				t.Chdir(dir)
				err := errors.Join(os.Mkdir("a", 0o777), os.Mkdir("b", 0o777), writeOld("a/x", "old"),
					writeOld("b/x", "new"), os.Symlink("a", "inner"), os.Symlink("inner", "outer"))
				if err != nil {
					t.Fatal(err)
				}
				input := filepath.Join(dir, "outer", "x")
				if duringBuild {
					copied(t, input, func() error {
						time.Sleep(20 * time.Millisecond) // file times move in ticks
						return change()
					})
				} else {
					copied(t, input, nothing)
					err = change()
				}
				if got := copied(t, input, nothing); err != nil || got != "new" {
					t.Errorf("got %q, error %v", got, err)
				}
				copied(t, input, func() error { return errors.New("built again with no change") })
			})
		}
	}
}

func TestTrackedPrunesOnlyOldEntries(t *testing.T) {
	root := t.TempDir()
	t.Setenv("SLXS_CACHE", root)
	input := filepath.Join(t.TempDir(), "x")
	for version := range keptVersions + 4 {
		err := writeOld(input, fmt.Sprint(version))
		copied(t, input, nothing)
		if version < 2 {
			old := time.Now().Add(-2 * keptFor)
			err = errors.Join(err, os.Chtimes(filepath.Join(root, entryName("test", version)), old, old))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if got := versions(root, "test"); got[0] != 2 || len(got) != keptVersions+2 {
		t.Errorf("the entries left are %v", got)
	}
}

func TestEntriesAndLocksFollowTheUmask(t *testing.T) {
	fill := func(dir string) error { return os.WriteFile(filepath.Join(dir, "f"), nil, 0o666) }
	for _, umask := range []fs.FileMode{0o002, 0o022, 0o077} {
		t.Setenv("SLXS_CACHE", t.TempDir())
		before := syscall.Umask(int(umask))
		dir, err := Dir(t.Context(), "k", fill)
		syscall.Umask(before)
		if err != nil {
			t.Fatal(err)
		}
		for path, widest := range map[string]fs.FileMode{dir: 0o777, dir + ".lock": 0o666} {
			info, err := os.Stat(path)
			if err != nil {
				t.Fatal(err)
			}
			if got, want := info.Mode().Perm(), widest&^umask; got != want {
				t.Errorf("%s: got mode %o, want %o", path, got, want)
			}
		}
	}
}

func TestADamagedEntryIsBuiltAgain(t *testing.T) {
	fill := func(dir string) error { return os.WriteFile(filepath.Join(dir, "f"), []byte("whole"), 0o777) }
	for name, damage := range map[string]func() error{
		"cut short":        func() error { return os.Truncate("f", 2) },
		"altered":          func() error { return os.WriteFile("f", []byte("whale"), 0o777) },
		"removed":          func() error { return os.Remove("f") },
		"not executable":   func() error { return os.Chmod("f", 0o666) },
		"record cut short": func() error { return os.Truncate(recordFile, 9) },
	} {
		t.Setenv("SLXS_CACHE", t.TempDir())
		first, err := Dir(t.Context(), "k", fill)
		if err != nil {
			t.Fatal(err)
		}
		t.Chdir(first)
		if err := damage(); err != nil {
			t.Fatal(err)
		}
		if second, err := Dir(t.Context(), "k", fill); err != nil || second == first {
			t.Errorf("%s: got %s, %v; want a new entry", name, second, err)
		}
	}
}

func TestAnEntryServesACopyUnlessItIsPinnedOrDiffers(t *testing.T) {
	for _, c := range []struct {
		copied string
		pinned bool
		builds int
	}{{"old", false, 1}, {"old", true, 2}, {"new", false, 2}} {
		t.Setenv("SLXS_CACHE", t.TempDir())
		builds := 0
		for _, content := range []string{"old", c.copied} {
			places := Places{t.TempDir()}
			input := filepath.Join(places[0], "x")
			if err := writeOld(input, content); err != nil {
				t.Fatal(err)
			}
			_, err := Tracked(t.Context(), "k", places, func(dir string) (Inputs, error) {
				builds++
				return Inputs{Paths: []string{places.Alias(input)}, Pinned: c.pinned}, writeOld(dir+"/f", content)
			})
			if err != nil {
				t.Fatal(err)
			}
		}
		if builds != c.builds {
			t.Errorf("%+v: got %d builds", c, builds)
		}
	}
}

func TestAFullDiskIsNamed(t *testing.T) {
	root := t.TempDir()
	t.Setenv("SLXS_CACHE", root)
	_, err := Dir(t.Context(), "k", func(dir string) error {
		return &fs.PathError{Op: "write", Path: filepath.Join(dir, "f"), Err: syscall.ENOSPC}
	})
	if want := "the disk that holds " + root + " is full"; !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}
