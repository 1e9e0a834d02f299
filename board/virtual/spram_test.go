package virtual_test

import (
	"os"
	"path/filepath"
	"testing"

	"slxs"
	"slxs/board"
	"slxs/board/virtual"
	"slxs/internal/testkit/plant"
	"slxs/internal/testkit/tooltest"
	"slxs/rtl"
)

// The core is edited to report, as its value, what the banks give in the clock after its write.
func TestAnExportedBankGivesGarbageAfterAWrite(t *testing.T) {
	tooltest.Need(t, "verilator")
	files := rtl.Sources(plant.In(t, rtl.Embedded(),
		plant.Edit{File: "slxs_core.v", Old: "retire_value_o = value_q;", New: "retire_value_o = word0_i;"}))
	dir := t.TempDir()
	for _, name := range files.Design() {
		if err := os.WriteFile(filepath.Join(dir, name), files[name], 0o666); err != nil {
			t.Fatal(err)
		}
	}
	project, err := rtl.LoadProject(dir)
	if err != nil {
		t.Fatal(err)
	}
	warn := func(warning string) { t.Error(warning) }
	model, err := virtual.Build(t.Context(), virtual.Options{Project: project, Warn: warn})
	if err != nil {
		t.Fatal(err)
	}
	afterWritingZero := func(seed int32) (word slxs.Word) {
		power := virtual.Power{Seed: seed}
		err := model.With(t.Context(), power, board.Options{}, func(_ *virtual.Board, b *board.Board) error {
			if err := b.Flash(t.Context(), slxs.Image{8, 8, 8, 4}); err != nil {
				return err
			}
			state, err := b.Run(t.Context(), 1, nil)
			word = state.LastValue
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
		return word
	}
	first, again, other := afterWritingZero(1), afterWritingZero(1), afterWritingZero(2)
	if first == 0 || first != again || first == other {
		t.Errorf("got %#x and %#x from one seed and %#x from another, want garbage that follows from the seed",
			first, again, other)
	}
}
