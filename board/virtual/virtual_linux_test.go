package virtual

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"slxs"
	"slxs/board"
	"slxs/internal/testkit/tooltest"
)

func TestIdleBoardSleeps(t *testing.T) {
	tooltest.Need(t, "verilator")
	model, err := Build(t.Context(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	err = model.With(t.Context(), Power{}, board.Options{}, func(simulated *Board, b *board.Board) error {
		if err := b.Flash(t.Context(), slxs.Image{1, 2, 3, 4}); err != nil {
			return err
		}
		return waitUntilAsleep(simulated.process.Process.Pid)
	})
	if err != nil {
		t.Error(err)
	}
}

// waitUntilAsleep samples a process until it sleeps, with no new time on the processor since the last sample.
func waitUntilAsleep(pid int) error {
	samples := time.NewTicker(50 * time.Millisecond)
	defer samples.Stop()
	giveUp := time.After(30 * time.Second)
	last := ""
	for {
		stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
		if err != nil {
			return err
		}
		if string(stat) == last && strings.Contains(last, ") S ") {
			return nil
		}
		last = string(stat)
		select {
		case <-samples.C:
		case <-giveUp:
			return fmt.Errorf("got %s, want state S and unchanging times", last)
		}
	}
}

func TestVerilatorMissingOrTooOld(t *testing.T) {
	bin := t.TempDir()
	t.Setenv("SLXS_CACHE", t.TempDir())
	t.Setenv("PATH", bin)
	wantBuildError(t, "sudo apt-get install verilator")

	oldVerilator := []byte("#!/bin/sh\necho Verilator 4.038 2020-07-11\n")
	if err := os.WriteFile(filepath.Join(bin, "verilator"), oldVerilator, 0o777); err != nil {
		t.Fatal(err)
	}
	wantBuildError(t, "5.006 or later, and this is 4.038")
}

func wantBuildError(t *testing.T, want string) {
	t.Helper()
	_, err := Build(t.Context(), Options{})
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}
