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
	"slxs/internal/tool/tooltest"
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
		// A sleeping process has no new time on the processor, and is never switched in.
		last := ""
		for range 100 {
			time.Sleep(50 * time.Millisecond)
			stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", simulated.process.Process.Pid))
			if string(stat) == last && strings.Contains(last, ") S ") {
				return nil
			}
			last = string(stat)
		}
		return fmt.Errorf("still busy: %s", last)
	})
	if err != nil {
		t.Error(err)
	}
}

func TestVerilatorMissingOrTooOld(t *testing.T) {
	bin := t.TempDir()
	t.Setenv("SLXS_CACHE", t.TempDir())
	t.Setenv("PATH", bin)
	if _, err := Build(t.Context(), Options{}); err == nil || !strings.Contains(err.Error(), "sudo apt-get install verilator") {
		t.Error(err)
	}
	os.WriteFile(filepath.Join(bin, "verilator"), []byte("#!/bin/sh\necho Verilator 4.038 2020-07-11\n"), 0o777)
	if _, err := Build(t.Context(), Options{}); err == nil || !strings.Contains(err.Error(), "5.006 or later, and this is 4.038") {
		t.Error(err)
	}
}
