//go:build unix

package filelock

import (
	"os"
	"testing"
)

func TestSweepTakesOnlyWhatIsAbandoned(t *testing.T) {
	prefix := t.TempDir() + "/work-"
	mkdir := func(path string) error { return os.MkdirAll(path+"/inner", 0o777) }
	live, releaseLive, err := Temporary(prefix, mkdir)
	if err != nil {
		t.Fatal(err)
	}
	defer releaseLive()
	dead, die, err := Temporary(prefix, mkdir)
	if err != nil {
		t.Fatal(err)
	}
	die()
	users := prefix + "2024"
	if err := mkdir(users); err != nil {
		t.Fatal(err)
	}

	Sweep(prefix)
	for path, want := range map[string]bool{live: true, users: true, dead: false} {
		if exists(path) != want {
			t.Errorf("%s exists: %t, want %t", path, !want, want)
		}
	}
}

func TestReadersShutOutOnlyWriters(t *testing.T) {
	dir := t.TempDir()
	unlock, err := ForReading(dir)
	if err != nil {
		t.Fatal(err)
	}
	defer unlock()
	other, err := os.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	defer other.Close()
	if Try(other) || !tryShared(other) {
		t.Error("beside a reader, a writer must wait and a reader must not")
	}
}
